using EfcGen.Compiler.Ranges;

namespace EfcGen.Compiler.Tests.Ranges;

public class CorrelationTests
{
    [Theory]
    [InlineData("return u + v;", -2, 2)]
    [InlineData("return (u + v) - (u - v);", -2, 2)]
    [InlineData("return 1 / (1 + (u + v) - u - v);", 1, 1)]
    [InlineData("return Sin(7 * u);", -1, 1)]
    [InlineData("return p * (1 - p);", 0, 0.25)]
    [InlineData("return 9 * u / (1 + Abs(9 * u));", -0.9, 0.9)]
    [InlineData("return (p + 1) / (p + 2);", 0.5, 2.0 / 3)]
    [InlineData("return (p + 0.1) / (p + 0.1 + Limit);", 0.1 / 5.1, 1.1 / 2.1)]
    [InlineData("return p * u + (1 - p) * v;", -1, 1)]
    [InlineData("return u - Clamp(u, -0.25, 0.25);", -0.75, 0.75)]
    [InlineData("return 8 * p - (int)(8 * p);", 0, 1)]
    [InlineData("return Sqrt(1 - u * u);", 0, 1)]
    [InlineData("var d = Clamp(9 * u, -Limit, Limit); return Sqrt(Limit * Limit - d * d);", 0, 5)]
    [InlineData("var m = 2 + p; var d = Max(-9 * p, -m); return Sqrt(m * m - d * d) > 0 ? 1 : 0;", 0, 1)]
    [InlineData("return Abs(u) < p ? Sqrt(p * p - u * u) : 0;", 0, 1)]
    [InlineData("return Clamp(9 * u, -Limit, Limit) / Limit;", -1, 1)]
    public void Simple_cases_are_exact(string body, double lo, double hi) => Ranged.Of(body).AssertResult(lo, hi);

    [Theory]
    [InlineData("return u - u * u * u;", 0.38490017945975047)]
    [InlineData("return u / Sqrt(u * u + v * v + 1e-6);", 0.9999995)]
    [InlineData("return u * Cos(7 * p) + v * Sin(7 * p);", 1.4142135623730951)]
    [InlineData("return u + 0.5 * (p - Sqrt(u * u + v * v)) * (p + Sqrt(u * u + v * v)) * u;", 1)]
    public void Others_come_within_a_tenth(string body, double peak) => Ranged.Of(body).AssertResult(-peak, peak, 0.1);

    // Each extreme is the expression's value at a corner of its box.
    [Theory]
    [InlineData("[Input(100)] double u, [Input(20, 20000)] double v, [Input(-30, 50)] double T",
        "-(331.4 + 0.6 * T) * v / ((331.4 + 0.6 * T + u) * (331.4 + 0.6 * T + u))",
        -313.4 * 20000 / (213.4 * 213.4), -361.4 * 20 / (461.4 * 461.4))]
    [InlineData("[Input(15)] double a, [Input(15)] double b, [Input(15)] double c", "-a * b - 2 * b * c - a - c", -705, 705)]
    [InlineData("[Input(-4.5, -0.3)] double v, [Input(0.4, 0.9)] double w, [Input(3.8, 7.8)] double r",
        "3 + 2 / (r * r) - 0.125 * (3 - 2 * v) * (w * w * r * r) / (1 - v) - 4.5",
        2 / 60.84 - 1.5 - 0.125 * 3.6 / 1.3 * 0.81 * 60.84, 2 / 14.44 - 1.5 - 0.125 * 12 / 5.5 * 0.16 * 14.44)]
    [InlineData("[Input(0, 1)] double u", "(1 - u) * (1 - u) * (1 - u) / 6", 0, 1.0 / 6)]
    public void Daisys_benchmarks_get_their_true_ranges(string inputs, string expression, double lo, double hi)
    {
        var ranged = RangeAnalysis.Run(Designs.Read(Designs.Class($"public double Step({inputs}) => {expression};")));
        Ranged.AssertSound(ranged);
        ranged.AssertResult(lo, hi, 0.005);
    }
}
