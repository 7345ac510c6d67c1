using System.Globalization;

namespace EfcGen.Simulation.Tests;

public class PmsmTests
{
    const double Ts = 1e-4;

    static readonly Machine Salient = Machine.Interior;

    [Theory]
    [InlineData(0, 36e-3)]
    [InlineData(Math.PI / 2, 51e-3)]
    public void A_locked_rotor_charges_with_the_time_constant_of_the_axis_that_is_fed(double theta, double inductance)
    {
        var motor = new Pmsm(Salient, Angle.FromRadians(theta), 0);
        for (var k = 1; k <= 200; k++)
        {
            motor.Conduct(Ts, _ => new(18, 0));
            Assert.Equal(18 / 3.6 * (1 - Math.Exp(-k * Ts * 3.6 / inductance)), motor.Current.Alpha, 1e-5);
        }
    }

    [Theory]
    [InlineData(30)]
    [InlineData(-300)]
    [InlineData(9000)]
    public void A_short_circuit_settles_at_the_closed_form_and_brakes_with_its_copper_loss(double speed)
    {
        var motor = new Pmsm(Salient, default, speed);
        for (var k = 0; k < 3000; k++)
        {
            motor.Conduct(Ts, _ => default);
        }

        var determinant = 3.6 * 3.6 + speed * speed * 36e-3 * 51e-3;
        var expected = new Dq(-speed * speed * 51e-3 * 0.545, -speed * 3.6 * 0.545) / determinant;
        Assert.InRange((motor.Current.ToDq(motor.Theta) - expected).Norm, 0, 1e-4 * expected.Norm);
        Assert.Equal(1, -motor.Torque * speed / 3 / (1.5 * 3.6 * expected.NormSquared), 1e-3);
    }

    [Fact]
    public void A_load_slows_a_coasting_rotor_by_Newtons_law_and_never_turns_it_back()
    {
        var motor = new Pmsm(Machine.Paper, default, 400);
        var speeds = Enumerable.Range(0, 1000).Select(_ =>
        {
            motor.Accelerate(Ts, load: 4);
            return motor.Speed;
        }).ToList();

        Assert.Equal(400 - 4 * 4 / 2e-3 * 0.01, speeds[99], 1e-9);
        Assert.All(speeds[501..], speed => Assert.Equal(0, speed));
    }

    public static TheoryData<string> Logs() =>
    [
        "own",
        .. "spmsm_load_step spmsm_acceleration ipmsm_load_step".Split(' ').Where(name => Recordings.Named(name).Any()),
    ];

    [Theory]
    [MemberData(nameof(Logs))]
    public void The_voltages_of_another_simulator_give_its_currents(string name)
    {
        var machine = name.StartsWith("spmsm", StringComparison.Ordinal) ? Machine.Paper : Salient;
        var rows = name == "own"
            ? RotorFrameModel().ToList()
            : File.ReadLines(Recordings.Named(name).Single()).Skip(1).Select(Parse).ToList();
        var motor = new Pmsm(machine, rows[0].Theta, 0);
        var misses = rows.Skip(1).Select(row =>
        {
            motor.Speed = (row.Theta - motor.Theta).Radians / Ts;
            motor.Conduct(Ts, _ => row.V);
            return (motor.Current - row.I).Norm;
        }).ToList();

        // A recording may start with current flowing, which the winding forgets in a few time constants.
        Assert.InRange(misses.Skip(1500).Max(), 0, 0.01);
        Assert.True(rows.Max(row => row.I.Norm) > 3);
    }

    static (AlphaBeta I, AlphaBeta V, Angle Theta) Parse(string line)
    {
        var cells = Array.ConvertAll(line.Split(','), cell => double.Parse(cell, CultureInfo.InvariantCulture));
        return (new(cells[1], cells[2]), new(cells[3], cells[4]), Angle.FromRadians(cells[5]));
    }

    // The textbook equations in the rotor's frame, by Euler's rule in tiny steps, with a swinging speed and voltage.
    static IEnumerable<(AlphaBeta I, AlphaBeta V, Angle Theta)> RotorFrameModel()
    {
        const double H = Ts / 200;
        var (i, v, theta) = (default(Dq), default(AlphaBeta), default(Angle));
        for (var k = 0; k < 2500; k++)
        {
            yield return (i.ToAlphaBeta(theta), v, theta);
            var speed = 200 + 100 * Math.Sin(k / 300.0);
            v = new Dq(-60 * Math.Sin(k / 100.0), 0.6 * speed).ToAlphaBeta(theta);
            for (var n = 0; n < 200; n++)
            {
                var drive = v.ToDq(theta) - 3.6 * i;
                i += H * new Dq((drive.D + speed * 51e-3 * i.Q) / 36e-3, (drive.Q - speed * (36e-3 * i.D + 0.545)) / 51e-3);
                theta += Angle.FromRadians(H * speed);
            }
        }
    }
}
