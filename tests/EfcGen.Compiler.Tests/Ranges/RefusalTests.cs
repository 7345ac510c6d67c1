using EfcGen.Compiler.Diagnostics;
using EfcGen.Compiler.Ranges;

namespace EfcGen.Compiler.Tests.Ranges;

public class RefusalTests
{
    [Fact]
    public void A_search_that_starts_from_the_largest_double_is_told_so()
    {
        var source = Designs.Class("double least = double.MaxValue; public double Step([Input(5)] double u) => least = Math.Min(least, u);");

        var refusal = Assert.Throws<RefusalException>(() => RangeAnalysis.Run(Designs.Read(source)));

        Assert.StartsWith("'least' starts at 1.798E+308", refusal.Problems.Single().Message, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("x += 12.6 * u; return x;", "EFC0201", "x += 12.6 * u", "'x' can grow without limit: each step adds up to 12.6.")]
    [InlineData("x += 1e-9 * p; y += 0.1 * (x - y); return 1 / y;", "EFC0201", "x += 1e-9 * p", "each step adds up to 1E-09")]
    [InlineData("x = Min(x + u, 5); return x;", "EFC0201", "Min(x + u, 5)", "Math.Clamp")]
    [InlineData("n++; return n;", "EFC0201", "n++", "adds up to 1.")]
    [InlineData("x = A * x + u; return x;", "EFC0201", "A * x + u", "'x' can grow")]
    [InlineData("x += 2.1 * A * (u - x); return x;", "EFC0201", "x += 2.1 * A * (u - x)", "'x' can grow")]
    [InlineData("x += u; if (on && ++n == 9) (x, n) = (0, 0); return x;", "EFC0201", "if", "'x' can grow")]
    [InlineData("x += 0.02 * y; y -= 0.02 * (u + Limit * x + 0.1 * y); return x;", "EFC0201", "0.02", "can grow")]
    [InlineData("if (u < 0) x -= 1; else x = 0.5 * x + 1; return x;", "EFC0201", "if", "'x' can grow")]
    [InlineData("if (u < 0) x -= 1e-6; else x = 0.5 * x - 1000; return x;", "EFC0201", "if", "'x' can grow")]
    [InlineData("x += 1e-6 * ((on ? x + 1 : 0.5 * x) - x); return x;", "EFC0201", "1e-6", "'x' can grow")]
    [InlineData("x = 1.01 * x + u; return x;", "EFC0202", "1.01 * x + u", "pole of magnitude 1.01,")]
    [InlineData("(x, y) = (u + 1.9 * x - 1.0201 * y, x); return x;", "EFC0202", "u + 1.9 * x - 1.0201 * y", "magnitude 1.01,")]
    [InlineData("(x, y) = (u + 1.9 * x - y, x); return x;", "EFC0202", "u + 1.9 * x - y", "magnitude 1,")]
    [InlineData("return 2 * (v / u);", "EFC0203", "v / u", "can be 0: it ranges from -1 to 1")]
    [InlineData("return u != 0 ? v / u : 0;", "EFC0203", "v / u", "as near 0 as it likes")]
    [InlineData("return v > 0.1 ? v / u : 0;", "EFC0203", "v / u", "can be 0")]
    [InlineData("x = 0.5 * x + v / p; return x;", "EFC0203", "v / p", "from 0 to 1")]
    [InlineData("var q = 1 / u; return u > 0.5 ? q : on ? 2 * q : 0;", "EFC0203", "1 / u", "can be 0")]
    [InlineData("return Sqrt(p - 0.001);", "EFC0204", "Sqrt(p - 0.001)", "from -0.001 to 0.999")]
    [InlineData("double[] t = [1, 2, 4]; return t[(int)(3 * p)];", "EFC0205", "(int)(3 * p)", "from 0 to 3")]
    [InlineData("return Exp(1000 * u);", "EFC0206", "Exp(1000 * u)", "no format can hold")]
    [InlineData("var k = (int)(1e5 * u); return k * k;", "EFC0207", "k * k", "does not fit an int")]
    public void A_design_is_refused_once_at_the_cause(string body, string id, string at, string saying)
    {
        var source = Ranged.Source(body);
        var problem = Assert.Single(Refusals(source));
        Assert.Equal(id, problem.Rule.Id);
        Assert.Contains(at, source.Substring(problem.Place!.Start, problem.Place.Length));
        Assert.Contains(saying, problem.Message);
    }

    [Fact]
    public void An_arrays_entry_is_named_as_the_source_does() =>
        Assert.Contains("s[2] = Math.Clamp(s[2] +", Refusals(Ranged.Source("return s[2] += u;", "double[] s = new double[3];"))[0].Message);

    [Fact]
    public void Unrelated_faults_are_all_reported() =>
        Assert.Equal(
            ["EFC0201", "EFC0203", "EFC0204"],
            Refusals(Ranged.Source("x += u; return x + 1 / v + Sqrt(u);")).Select(problem => problem.Rule.Id));

    static IReadOnlyList<Problem> Refusals(string source) =>
        Assert.Throws<RefusalException>(() => RangeAnalysis.Run(Designs.Read(source))).Problems;
}
