using EfcGen.Twins;

namespace EfcGen.Compiler.Tests;

/// <summary>
/// Arithmetic faults that were reported against other fixed-point code. Each test takes the reported case, then its whole kind.
/// Values are raw Q15, within 2 counts.
/// </summary>
public class FieldCaseTests
{
    static readonly IReadOnlyList<TestDesign> Cases = TestDesign.CompileAll("""
        [FixedPoint] public partial class Sine { public double Step(Angle a) => a.Sin; }
        [FixedPoint] public partial class Direction { public Angle Step([Input(1)] AlphaBeta v) => v.Angle; }
        [FixedPoint] public partial class Command { public double Step([Input(-300, 1000)] double x) => x; }
        [FixedPoint] public partial class Length { public double Step([Input(1)] AlphaBeta v) => Math.Min(v.Norm, 1); }
        [FixedPoint] public partial class Root { public double Step([Input(0, 1)] double x) => Math.Sqrt(x); }
        [FixedPoint] public partial class Sum { public double Step([Input(1)] double a, [Input(1)] double b) => Math.Clamp(a + b, -1, 1); }
        [FixedPoint] public partial class Ratio { public double Step([Input(0, 1)] double a, [Input(0.25, 1)] double b) => a / b; }
        [FixedPoint] public partial class Ramp { Angle a; public Angle Step([Input(2000)] double speed) => a += Angle.FromRadians(speed / 20_000); }
        [FixedPoint] public partial class Integrator
        {
            [Tunable(0.001, 30)] public double Gain = 1;
            double sum;
            public double Step([Input(1)] double error) => sum = Math.Clamp(sum + Gain * error, -10, 10);
        }
        [FixedPoint] public partial class Standstill
        {
            readonly Efc observer = new(new Motor(1.38, 3.21e-3, 0.148), 10_000);
            public Angle Step([Input(16)] AlphaBeta i, [Input(300)] AlphaBeta v) => observer.Step(i, v);
        }
        """);

    static readonly int[] Corners = [-32768, -32767, -16384, -2896, -256, -1, 0, 1, 2, 256, 2896, 16384, 32767];

    static IEnumerable<(int X, int Y)> Pairs => Corners.SelectMany(_ => Corners, (x, y) => (x, y));

    [Fact] // SimpleFOC, report 415
    public void A_sine_keeps_its_sign_at_a_quarter_turn_and_is_right_at_every_angle()
    {
        var sine = Twin("Sine");
        AssertNear(32767, Step(sine, 16384));
        Assert.All(Enumerable.Range(-32768, 65536), raw => AssertNear(32768 * Math.Sin(raw * Math.PI / 32768), Step(sine, raw)));
    }

    [Fact] // c2000-inverter, pull request 4
    public void An_arctangent_does_not_overflow_for_any_length_or_direction()
    {
        var direction = Twin("Direction");
        AssertNear(8192, Step(direction, 2896, 2896));
        AssertNear(-10922, Step(direction, 2048, -3547));
        Assert.All(
            Pairs,
            v => AssertNear(0, Math.IEEERemainder(Step(direction, v.X, v.Y) - Math.Atan2(v.Y, v.X) * 32768 / Math.PI, 65536)));
    }

    [Fact] // hoverboard FOC, report 8
    public void A_command_past_its_range_acts_as_the_limit()
    {
        var command = Twin("Command");
        Assert.All(Enumerable.Range(-32768, 65536), raw => AssertNear(Math.Max(raw, -0.3 * 32768), Step(command, raw)));
    }

    [Fact] // CMSIS_5, report 566
    public void A_small_vector_has_its_length()
    {
        var length = Twin("Length");
        var counts = Manifest.Parse(length.Manifest).Outputs[0].Lsb * 32768;
        Assert.All(Pairs, v => AssertNear(Math.Min(double.Hypot(v.X, v.Y), 32768), Step(length, v.X, v.Y) * counts));
        AssertNear(362, Step(length, 256, 256) * counts);
    }

    [Fact] // CMSIS-DSP, report 164
    public void The_root_of_zero_is_zero_and_every_other_root_is_right()
    {
        var root = Twin("Root");
        Assert.Equal(0, Step(root, 0));
        Assert.All(Enumerable.Range(0, 32768), raw => AssertNear(Math.Sqrt(raw * 32768.0), Step(root, raw)));
    }

    [Fact] // libfixmath, report 53
    public void A_sum_with_the_least_value_does_not_become_the_greatest()
    {
        var sum = Twin("Sum");
        Assert.Equal(-32768, Step(sum, 0, -32768));
        Assert.All(Pairs, pair => Assert.Equal(Math.Clamp(pair.X + pair.Y, -32768, 32767), Step(sum, pair.X, pair.Y)));
    }

    [Fact] // xmos lib_dsp, report 80
    public void A_quotient_just_under_one_is_near_one()
    {
        var ratio = Twin("Ratio");
        var port = Manifest.Parse(ratio.Manifest).Outputs[0];
        var allowed = Math.Min(2 * port.Lsb, Assert.NotNull(port.ErrorBound));
        Assert.All(Enumerable.Range(8192, 32768 - 8192), b => Assert.Equal((b - 1.0) / b, Step(ratio, b - 1, b) * port.Lsb, allowed));
    }

    [Theory] // SimpleFOC, pull request 37
    [InlineData(0.5)]
    [InlineData(-0.0625)]
    public void A_slow_angle_keeps_advancing(double speed)
    {
        var ramp = Twin("Ramp");
        var raw = (int)Math.Round(speed / 2000 * 32768);
        var last = Enumerable.Range(0, 20_000).Select(_ => Step(ramp, raw)).ToList()[^1];

        // One second at the speed that the port can say.
        AssertNear(raw * 2000 / Math.PI, last);
    }

    [Fact] // paparazzi, report 1983
    public void An_integrator_at_its_limit_does_not_wrap_whatever_its_gain_becomes()
    {
        foreach (var (error, limit) in new[] { (32767, 32767), (-32768, -32768) })
        {
            var integrator = Twin("Integrator");
            integrator.TuneRaw(0, 32767);
            Step(integrator, error);
            foreach (var gain in Corners)
            {
                integrator.TuneRaw(0, gain);
                AssertNear(limit, Step(integrator, error));
            }
        }
    }

    [Fact] // ODrive, report 511
    public void An_observer_rests_at_standstill_and_the_angle_of_nothing_is_zero()
    {
        var observer = Twin("Standstill");
        var states = Manifest.Parse(observer.Manifest).States;
        var (before, after) = (new long[states.Count], new long[states.Count]);
        observer.ReadStates(before);
        Assert.InRange(Enumerable.Range(0, 1_000_000).Max(_ => Math.Abs(Step(observer, 0, 0, 0, 0))), 0, 2);
        observer.ReadStates(after);

        Assert.All(
            states.Zip(before, after).Where(each => each.First.Role == "state"),
            each => Assert.Equal(each.Second * each.First.Lsb, each.Third * each.First.Lsb, tolerance: 0.01 * 0.148));
        Assert.Equal(0, Step(Twin("Direction"), 0, 0));
    }

    static ITwin Twin(string name) => Cases.Single(design => design.ToString() == name).Twin(Format.Q15);

    static int Step(ITwin twin, params int[] inputs)
    {
        Span<int> output = [0];
        twin.RunRaw(inputs, output);
        return output[0];
    }

    static void AssertNear(double expected, double actual) => Assert.Equal(expected, actual, tolerance: 2);
}
