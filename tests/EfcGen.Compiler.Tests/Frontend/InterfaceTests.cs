namespace EfcGen.Compiler.Tests.Frontend;

public class InterfaceTests
{
    public static TheoryData<string> Examples => [.. Directory.GetFiles(Repository.PathOf("src", "EfcGen.Examples"), "*.cs").Select(path => Path.GetFileName(path))];

    [Theory]
    [MemberData(nameof(Examples))]
    public void An_example_reads_as_its_plain_CSharp_runs(string file) =>
        PlainCSharp.AssertGraphAgrees(File.ReadAllText(Repository.PathOf("src", "EfcGen.Examples", file)), steps: 100, tolerance: 1e-6);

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
        Assert.Equal([("Bandwidth", "rad/s", 200.0)], design.Tunables.Select(each => (each.Signal.Name, each.Signal.Unit!, each.Initial)));
        Assert.Equal(["angle", "speed"], design.States.Select(each => each.Signal.Name));
        Assert.Equal(["Theta", "Speed"], design.Outputs.Select(each => each.Signal.Name));
        Assert.Equal(["error", "speed", "angle"], design.Equations.Select(each => each.Name));
        Assert.Equal("error = (measured - angle).Radians", design.Equations[0].Text);
    }
}
