namespace EfcGen.Compiler.Tests.Frontend;

public class InterfaceTests
{
    public static TheoryData<string> Examples =>
        [.. Directory.GetFiles(Repository.PathOf("src", "EfcGen.Examples"), "*.cs").Select(path => Path.GetFileName(path))];

    [Theory]
    [MemberData(nameof(Examples))]
    public void An_example_reads_as_its_plain_CSharp_runs(string file) =>
        PlainCSharp.AssertGraphAgrees(
            File.ReadAllText(Repository.PathOf("src", "EfcGen.Examples", file)), steps: 100, tolerance: 1e-6);

    [Fact]
    public void The_tracker_has_the_ports_tunable_and_states_that_it_declares()
    {
        var design = PlainCSharp.AssertGraphAgrees("""
            [FixedPoint(SampleRate = 1 / Ts, Formats = Format.Q15 | Format.Float32)]
            public partial class Tracker
            {
                const double Ts = 100e-6;
                [Tunable(50, 500, Unit = "rad/s")] public double Bandwidth = 200;
                Angle angle;
                double speed;

                public (Angle Theta, double Speed) Step(Angle measured)
                {
                    var error = (measured - angle).Radians;
                    speed = Math.Clamp(speed + Ts * Bandwidth * Bandwidth * error, -2000, 2000);
                    angle += Angle.FromRadians(Ts * (speed + 2 * Bandwidth * error));
                    return (angle, speed);
                }
            }
            """);

        Assert.Equal(10_000, design.SampleRate);
        Assert.Equal([Graph.NumberFormat.Q15, Graph.NumberFormat.Float32], design.Formats);
        Assert.Equal([("measured", true)], design.Inputs.Select(each => (each.Signal.Name, each.Signal.IsAngle)));
        Assert.Equal(
            [("Bandwidth", "rad/s", 200.0)], design.Tunables.Select(each => (each.Signal.Name, each.Signal.Unit!, each.Initial)));
        Assert.Equal(["angle", "speed"], design.States.Select(each => each.Signal.Name));
        Assert.Equal(["Theta", "Speed"], design.Outputs.Select(each => each.Signal.Name));
        Assert.Equal(["error", "speed", "angle"], design.Equations.Select(each => each.Name));
        Assert.Equal("error = (measured - angle).Radians", design.Equations[0].Text);
    }

    [Fact]
    public void Inputs_are_flattened_in_order_and_the_nearest_range_applies()
    {
        var design = PlainCSharp.AssertGraphAgrees(Designs.Class(
            """
            public double Step([Input(2, Unit = "A")] in Sensors s, [Input(0.5, 3.5)] (int N, float @event) t, Plain ψ, Gear g = Gear.Low) =>
                s.I.Beta + s.Bus * s.Theta.Sin + t.N * t.@event + (ψ.On ? ψ.X : ψ.Y) + (int)g;
            """,
            """
            public enum Gear { Reverse = -1, Low = 1, High }
            public record Sensors(AlphaBeta I, [Input(0, 60, Unit = "V")] double Bus, Angle Theta);
            public struct Plain { [Input(5)] public double X; [field: Input(6)] public double Y { get; init; } public bool On; }
            """), tolerance: 1e-6); // The plain C# rounds its float.

        Assert.Equal(
            [
                ("s.I.Alpha", -2, 2, "A"), ("s.I.Beta", -2, 2, "A"), ("s.Bus", 0, 60, "V"), ("s.Theta", -Math.PI, Math.PI, "rad"),
                ("t.N", 1, 3, null), ("t.event", 0.5, 3.5, null), ("ψ.X", -5, 5, null), ("ψ.Y", -6, 6, null), ("ψ.On", 0, 1, null),
                ("g", -1, 2, null),
            ],
            design.Inputs.Select(input => (input.Signal.Name, input.Range.Lo, input.Range.Hi, input.Signal.Unit)));
    }

    [Theory]
    [InlineData("double", "x", "result")]
    [InlineData("[return: Output(\"v\", Unit = \"V\")] AlphaBeta", "new(x, 1)", "v.Alpha V, v.Beta V")]
    [InlineData("Dq", "new(x, 1)", "D, Q")]
    [InlineData("(double, bool)", "(x, x > 0)", "Item1, Item2")]
    [InlineData("[return: Output(\"I\", Unit = \"A\", Tolerance = 2)] (Dq I, Angle T)", "default", "I.D A 2, I.Q A 2, T rad")]
    [InlineData("[return: Output(Unit = \"V\")] Pair<double>", "new(x, -x)", "First V, Other A")]
    [InlineData("static double[]", "[x, 2]", "result.0, result.1")]
    public void Outputs_take_their_names_units_and_tolerances(string head, string result, string expected)
    {
        var signature = head.Insert(head.StartsWith('[') ? head.IndexOf(']', StringComparison.Ordinal) + 1 : 0, " public ");
        var design = PlainCSharp.AssertGraphAgrees(Designs.Class(
            $"{signature} Step([Input(1)] double x) => {result};",
            "public record Pair<T>(T First, [property: Output(\"Other\", Unit = \"A\")] T Second);"));

        var described = design.Outputs.Select(each => $"{each.Signal.Name} {each.Signal.Unit} {each.Tolerance}".Trim());
        Assert.Equal(expected, string.Join(", ", described));
    }

    [Fact]
    public void A_design_may_be_nested_inherit_its_step_hold_tunables_in_its_parts_and_mention_its_twins()
    {
        var design = PlainCSharp.AssertGraphAgrees("""
            namespace Plant.@internal;
            public class Loop { [Tunable(0, 1)] public double Gain { get; set; } = 0.5; }
            public abstract class Base
            {
                protected readonly Loop[] loops = [new(), new()];
                public double Step([Input(1)] double x) => Shape(x) * loops[0].Gain + loops[1].Gain;
                protected abstract double Shape(double x);
            }
            public static partial class Outer
            {
                [FixedPoint] public sealed partial class Inner : Base
                {
                    [Tunable(-2, 2)] readonly double[] weights = [1, 2];
                    [Tunable(0, 1)] bool invert;
                    [Tunable(1, 4)] int order = 2;
                }
                partial class Inner
                {
                    protected override double Shape(double x) => (invert ? -order : order) * x * weights[0] + weights[1];
                }
            }
            """);
        var withTwin = Designs.Read(Designs.Class("readonly Q15 twin = new(); public static Q31 Make() => new(); public int Step() => 1;"));

        Assert.Equal(
            ["loops.0.Gain", "loops.1.Gain", "weights.0", "weights.1", "invert", "order"], design.Tunables.Select(each => each.Signal.Name));
        Assert.Equal(1, withTwin.Outputs[0].Value.Value);
    }
}
