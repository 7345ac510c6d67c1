using System.Globalization;
using EfcGen.Blocks;

namespace EfcGen.Simulation.Tests.Robust;

/// <summary>The block in double precision, built with wrong parameters as a user's would be, on the inverter rig.</summary>
public class RobustEfcTests
{
    static readonly Scenario Bench = new(Machine.Paper, Rig.Inverter);

    [Theory]
    [InlineData(1000, 0.5, 0.5, 0.5, 0.01)]
    [InlineData(-1000, 1.5, 0.5, 1.5, 0.01)]
    [InlineData(200, 0.5, 1.5, 0.5, 0.015)]
    [InlineData(-200, 1.5, 1.5, 1.5, 0.015)]
    public void It_finds_the_angle_the_speed_and_L_with_every_parameter_wrong(
        double rpm, double r, double l, double flux, double bound)
    {
        var scenario = Bench with { Rpm = _ => rpm, Duration = 1 };
        var observer = Observer(scenario, r, l, flux);

        var figures = Figures.Of(Run(scenario, observer), from: 0.7);

        Assert.InRange(figures.Rmse!.Value, 0, bound);
        Assert.Equal(Machine.Paper.Lq, observer.Inductance, 0.03 * Machine.Paper.Lq);
        Assert.Equal(scenario.SpeedAt(0), observer.Speed, 2.0);
        Assert.True(observer.Trusted);
    }

    [Theory]
    [InlineData(50, 1.0)]
    [InlineData(-120, 1.0)]
    [InlineData(200, 1.5)]
    [InlineData(1000, 1.5)]
    public void It_locks_within_three_turns_with_no_encoder_and_is_trusted_only_then(double rpm, double rAndFlux)
    {
        var turn = Math.Abs(Math.Tau / Machine.Paper.SpeedOf(rpm));
        for (var angle = -3.0; angle <= 3; angle++)
        {
            var scenario = Bench with { Rpm = _ => rpm, Duration = 4 * turn, StartAngle = angle, Handover = 0, Dynamometer = true };

            var frames = Run(scenario, Observer(scenario, r: rAndFlux, flux: rAndFlux)).ToList();

            Assert.InRange(Figures.Of(frames, from: 3 * turn).Max!.Value, 0, 0.05);
            Assert.InRange(frames.Where(IsTrusted).Max(frame => Math.Abs(frame.Error!.Value)), 0, 0.25);
        }
    }

    [Theory]
    [InlineData(1000, 0.05)]
    [InlineData(200, Math.PI / 2)] // The step to full load stalls the rotor for a while, with an encoder too.
    public void It_stays_locked_at_no_load_and_through_load_steps(double rpm, double bound)
    {
        static double Load(double time) => time switch { < 1 => 0, < 1.4 => 1, < 1.8 => 0.5, _ => 0 };
        var scenario = Bench with { Rpm = _ => rpm, Load = Load, Duration = 2.2 };

        var frames = Run(scenario, Observer(scenario)).ToList();

        Assert.InRange(Figures.Of(frames, from: 0.3).Max!.Value, 0, bound);
        Assert.InRange(Figures.Of(frames, from: 2.1).Rmse!.Value, 0, 0.05);
    }

    [Fact]
    public void A_rotor_that_stops_is_no_longer_trusted()
    {
        var scenario = Bench with { Rpm = t => Math.Clamp(2000 * (0.5 - t), 0, 400), Duration = 1, Dynamometer = true };

        var frames = Run(scenario, Observer(scenario)).ToList();

        Assert.All(frames.Where(frame => frame.Time is > 0.1 and < 0.45), frame => Assert.True(IsTrusted(frame)));
        Assert.DoesNotContain(frames.Where(frame => frame.Time > 0.51), IsTrusted);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(5)]
    public void On_recordings_without_a_dither_it_is_no_worse_than_Efc(double dither)
    {
        var own = Simulation.Bench.Record(new(Machine.Drone, Rig.Inverter with { Delay = 0, DeadTime = 0, Noise = 0.2 })
        {
            SampleRate = 4500,
            Duration = 1,
            Rpm = t => 1500 * Math.Cos(Math.Tau * t),
            Dynamometer = true,
        });
        var hardware = Recordings.Named("drone_steps").Concat(Recordings.Named("drone_reversals"));

        var logs = hardware.Select(Read).Append([.. own.Select(frame => (frame.Sample.Current, frame.Sample.Voltage, frame.Theta))]);

        Assert.All(logs, log =>
        {
            double Rms(Func<AlphaBeta, AlphaBeta, Angle> step) =>
                Math.Sqrt(log.Select(row => Math.Pow((step(row.I, row.V) - row.Theta).Radians, 2)).ToList().Skip(900).Average());

            var motor = Machine.Drone.Motor;
            Assert.InRange(Rms(new RobustEfc(motor, 4500, dither).Step), 0, Rms(new Efc(motor, 4500).Step));
        });
    }

    static List<(AlphaBeta I, AlphaBeta V, Angle Theta)> Read(string path) =>
    [
        .. File.ReadLines(path).Skip(1)
            .Select(line => Array.ConvertAll(line.Split(','), cell => double.Parse(cell, CultureInfo.InvariantCulture)))
            .Select(row => (new AlphaBeta(row[1], row[2]), new AlphaBeta(row[3], row[4]), Angle.FromRadians(row[5]))),
    ];

    static bool IsTrusted(Frame frame) => frame.Estimate!.Value.Locked == true;

    static RobustEfc Observer(Scenario scenario, double r = 1, double l = 1, double flux = 1)
    {
        var (machine, rate) = (scenario.Machine, scenario.SampleRate);
        var deadTimeVoltage = 1.1 * scenario.Rig.DeadTime * rate * machine.Bus;
        var believed = new Motor(r * machine.R, l * machine.Lq, flux * machine.Flux);
        return new(believed, rate, machine.FullLoadCurrent / 4, deadTimeVoltage, delay: 1);
    }

    static IEnumerable<Frame> Run(Scenario scenario, RobustEfc observer) => Simulation.Bench.Observe(
        scenario, sample => new(observer.Step(sample.Current, sample.Voltage), observer.Dither, observer.Flux, observer.Trusted));
}
