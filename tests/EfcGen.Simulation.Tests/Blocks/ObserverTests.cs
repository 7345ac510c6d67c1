using EfcGen.Blocks;

namespace EfcGen.Simulation.Tests;

public class ObserverTests
{
    static Func<AlphaBeta, AlphaBeta, Angle> Make(string name, Machine machine, double rate) => name switch
    {
        nameof(Efc) => new Efc(machine.Motor, rate).Step,
        nameof(LinearEfc) => new LinearEfc(machine.Motor, rate).Step,
        nameof(Ortega) => new Ortega(machine.Motor, rate).Step,
        nameof(Kalman) => new Kalman(machine.Motor, rate, 3 * machine.SpeedOf(machine.RatedRpm)).Step,
        _ => new ActiveFlux(machine.Motor, rate, ld: machine.Ld).Step,
    };

    static Figures Run(string name, Scenario scenario, double dither = 0)
    {
        var step = Make(name, scenario.Machine, scenario.SampleRate);
        return Figures.Of(
            Bench.Observe(scenario, sample => new(step(sample.Current, sample.Voltage), dither)),
            0.9 * scenario.Duration);
    }

    [Theory]
    [InlineData(nameof(Efc))]
    [InlineData(nameof(LinearEfc))]
    [InlineData(nameof(Ortega))]
    [InlineData(nameof(Kalman))]
    [InlineData(nameof(ActiveFlux))]
    public void An_observer_finds_a_spinning_rotor_from_any_angle_in_either_direction_at_any_scale(string name)
    {
        var small = new Machine(0.07, 40e-6, 40e-6, 2.7e-3, 7, 1e-4, 16, 0.5, 80, 1500);
        foreach (var (machine, rate) in new[] { (Machine.Paper, 10_000), (small, 20_000) })
        {
            foreach (var (angle, sign) in new[] { (3.14, 1), (-2, 1), (2, 1), (3.14, -1), (1, -1) })
            {
                var scenario = new Scenario(machine, Rig.Ideal)
                {
                    SampleRate = rate,
                    Duration = name == nameof(ActiveFlux) ? 1.5 : 0.3,
                    Handover = 0,
                    Dynamometer = true,
                    StartAngle = angle,
                    Rpm = _ => sign * machine.RatedRpm,
                };
                Assert.InRange(Run(name, scenario).Max!.Value, 0, 0.002);
            }
        }
    }

    [Fact]
    public void The_active_flux_observer_holds_interior_magnets_with_d_current_where_Ortega_does_not()
    {
        var scenario = new Scenario(Machine.Interior, Rig.Ideal) { Duration = 1 };

        Assert.InRange(Run(nameof(ActiveFlux), scenario, dither: -3).Max!.Value, 0, 0.002);
        Assert.True(Run(nameof(Ortega), scenario, dither: -3).Rms > 0.05);
    }

    [Fact]
    public void The_Kalman_filter_equals_the_textbook_form_with_its_matrix_inverse()
    {
        const double Ts = 1e-4;
        var filter = new Kalman(Machine.Paper.Motor, 1 / Ts, maxSpeed: 1200);
        var (theta, speed, previous) = (0.0, 0.0, default(AlphaBeta));
        var p = new Matrix(0, 0, 0, 0);
        foreach (var frame in Bench.Record(new(Machine.Paper, Rig.Inverter) { Duration = 0.2, StartAngle = 0.3 }))
        {
            var (i, v) = (frame.Sample.Current, frame.Sample.Voltage);
            var emf = (v - 1.38 / 2 * (i + previous) - 3.21e-3 / Ts * (i - previous)).ToDq(Angle.FromRadians(theta + Ts / 2 * speed));
            var (f, h) = (new Matrix(1, Ts, 0, 1), new Matrix(-speed, 0, 0, 1));
            p = f * p * f.Transpose + new Matrix(Ts * Ts, 0, 0, 200 * 200 * Ts * Ts);
            var gain = p * h.Transpose * (h * p * h.Transpose + new Matrix(1, 0, 0, 1)).Inverse;
            var (missD, missQ) = (emf.D / 0.148, emf.Q / 0.148 - speed);
            (theta, speed) = (theta + Ts * speed + gain.A * missD + gain.B * missQ, speed + gain.C * missD + gain.D * missQ);
            (p, previous) = (p + new Matrix(-1, 0, 0, -1) * gain * h * p, i);

            Assert.Equal(0, (filter.Step(i, v) - Angle.FromRadians(theta)).Radians, 1e-9);
        }
    }

    readonly record struct Matrix(double A, double B, double C, double D)
    {
        public Matrix Transpose => new(A, C, B, D);

        public Matrix Inverse => new Matrix(D, -B, -C, A) * new Matrix(1 / (A * D - B * C), 0, 0, 1 / (A * D - B * C));

        public static Matrix operator +(Matrix x, Matrix y) => new(x.A + y.A, x.B + y.B, x.C + y.C, x.D + y.D);

        public static Matrix operator *(Matrix x, Matrix y) =>
            new(x.A * y.A + x.B * y.C, x.A * y.B + x.B * y.D, x.C * y.A + x.D * y.C, x.C * y.B + x.D * y.D);
    }
}
