namespace EfcGen.Compiler.Tests.Ranges;

public class SaturationTests
{
    [Theory]
    [InlineData("return Clamp(0.5 + u / p, 0, 1);", "u / p", 0, 1)]
    [InlineData("return Atan(u / v);", "u / v", -Math.PI / 2, Math.PI / 2)]
    [InlineData("return Sqrt(4 * u);", "Sqrt(4 * u)", 0, 2)]
    [InlineData("return Asin(2 * u);", "Asin(2 * u)", -Math.PI / 2, Math.PI / 2)]
    [InlineData("return Max(Log(p), -9);", "Log(p)", -9, 0)]
    [InlineData("return Clamp(Tan(2 * u), -5, 5);", "Tan(2 * u)", -5, 5)]
    [InlineData("return 1 / (1 + Exp(1000 * u));", "Exp(1000 * u)", 0, 1)]
    [InlineData("return (int)(100 * p) / (int)(9 * A);", "(int)(100 * p) / (int)(9 * A)", 0, 100)]
    [InlineData("var r = Sqrt(u * u + v * v + p * p); return u / r - v / r;", "u / r", -2, 2)]
    public void An_unbounded_value_between_bounded_ports_saturates_with_one_warning(string body, string at, double lo, double hi)
    {
        var ranged = Ranged.Of(body);

        var warning = Assert.Single(ranged.Warnings);
        Assert.Equal(("EFC0510", at), (warning.Rule.Id, Ranged.Source(body).Substring(warning.Place!.Start, warning.Place.Length)));
        Assert.Equal([lo, hi], [ranged.PortRanges[0].Lo, ranged.PortRanges[0].Hi], (a, b) => Math.Abs(a - b) < 1e-9);
    }

    [Fact]
    public void The_guard_of_a_determinant_leaves_its_small_values_alone()
    {
        var ranged = Ranged.Of("double a = 1e3 * u, b = 1e3 * v; return Clamp(1e-6 * p / (a * a - b * b), -9, 9);");

        Assert.Equal(1, new Graph.Evaluator(ranged.Design).Step([1e-6, 0, 1, 0, 0])[0], 1e-9);
    }

    [Fact]
    public void Firmware_gives_the_limit_for_a_divisor_of_0_and_0_for_the_root_of_a_negative_number()
    {
        var design = TestDesign.Compile(Designs.Class("""
            public (double, double) Step([Input(4)] double v, [Input(0, 8)] double bus) => (System.Math.Clamp(v / bus, -1, 1), System.Math.Sqrt(v));
            """));

        foreach (var twin in design.Twins)
        {
            var outputs = new double[2];
            twin.Run([-3, 0], outputs);
            Assert.Equal([-1, 0], outputs, (a, b) => Math.Abs(a - b) < 1e-3);
        }
    }

    [Fact]
    public void A_pragma_silences_the_warning_on_its_own_lines_only()
    {
        var design = TestDesign.Compile(Designs.Class("""
            public double Step([Input(4)] double u, [Input(4)] double v) =>
            #pragma warning disable EFC0510
                System.Math.Sqrt(u)
            #pragma warning restore EFC0510
                + System.Math.Sqrt(v);
            """));

        Assert.StartsWith("Design.cs(5,7): warning EFC0510: ",
            Assert.Single(design.Loaded.Warnings, line => line.Contains("EFC0510", StringComparison.Ordinal)), StringComparison.Ordinal);
    }
}
