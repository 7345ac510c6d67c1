using EfcGen.Compiler.Diagnostics;
using EfcGen.Compiler.Ranges;

namespace EfcGen.Compiler.Tests.Ranges;

public class RefusalTests
{
    [Fact]
    public void A_search_that_starts_from_the_largest_double_is_told_so()
    {
        var source =
            Designs.Class("double least = double.MaxValue; public double Step([Input(5)] double u) => least = Math.Min(least, u);");

        var refusal = Assert.Throws<RefusalException>(() => RangeAnalysis.Run(Designs.Read(source)));

        Assert.StartsWith("'least' starts at 1.798E+308", refusal.Problems.Single().Message, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("x += 12.6 * u; return x;", "EFC0201", "x += 12.6 * u", "'x' can grow without limit: each step adds up to 12.6.")]
    [InlineData("x += 1e-9 * p; y += 0.1 * (x - y); return y;", "EFC0201", "x += 1e-9 * p", "each step adds up to 1E-09")]
    [InlineData("x = Min(x + u, 5); return x;", "EFC0201", "Min(x + u, 5)", "Math.Clamp")]
    [InlineData("n++; return 1 / (n + 0.5);", "EFC0201", "n++", "If it is meant to wrap")]
    [InlineData("x += 0.01 * p; return Sin(314 * x) + Sin(A * x);", "EFC0201", "x += 0.01 * p", "can grow")]
    [InlineData("x = A * x + u; return x;", "EFC0201", "A * x + u", "'x' can grow")]
    [InlineData("x += 2.1 * A * (u - x); return x;", "EFC0201", "x += 2.1 * A * (u - x)", "'x' can grow")]
    [InlineData("x += u; if (on && ++n == 9) (x, n) = (0, 0); return x;", "EFC0201", "x += u", "'x' can grow")]
    [InlineData("x += 0.02 * y; y -= 0.02 * (u + Limit * x + 0.1 * y); return x;", "EFC0201", "0.02", "can grow")]
    [InlineData("if (u < 0) x -= 1; else x = 0.5 * x + 1; return x;", "EFC0201", "x -= 1", "'x' can grow")]
    [InlineData("if (u < 0) x -= 1e-6; else x = 0.5 * x - 1000; return x;", "EFC0201", "x -= 1e-6", "'x' can grow")]
    [InlineData("x += 1e-6 * ((on ? x + 1 : 0.5 * x) - x); return x;", "EFC0201", "1e-6", "'x' can grow")]
    [InlineData("x = 1.01 * x + u; return x;", "EFC0202", "1.01 * x + u", "pole of magnitude 1.01,")]
    [InlineData("(x, y) = (u + 1.9 * x - 1.0201 * y, x); return x;", "EFC0202", "u + 1.9 * x - 1.0201 * y", "magnitude 1.01,")]
    [InlineData("(x, y) = (u + 1.9 * x - y, x); return x;", "EFC0202", "u + 1.9 * x - y", "magnitude 1,")]
    [InlineData("return 2 * (v / u);", "EFC0203", "v / u", "can be 0: it ranges from -1 to 1")]
    [InlineData("return u != 0 ? v / u : 0;", "EFC0203", "v / u", "as near 0 as it likes")]
    [InlineData("return v > 0.1 ? v / u : 0;", "EFC0203", "v / u", "can be 0")]
    [InlineData("x = 0.5 * x + v / p; return x;", "EFC0203", "v / p", "from 0 to 1")]
    [InlineData("var q = 1 / u; return u > 0.5 ? q : on ? 2 * q : 0;", "EFC0203", "1 / u", "can be 0")]
    [InlineData("return Log(p);", "EFC0204", "Log(p)", "has a pole")]
    [InlineData("double[] t = [1, 2, 4]; return t[(int)(3 * p)];", "EFC0205", "(int)(3 * p)", "from 0 to 3")]
    [InlineData("return Exp(1000 * u);", "EFC0206", "Exp(1000 * u)", "no format can hold")]
    [InlineData("var k = (int)(1e5 * u); return checked(k * k);", "EFC0207", "k * k", "since it is checked")]
    [InlineData("long k = (int)(1e5 * u); return k * k;", "EFC0207", "k * k", "in 32 bits")]
    public void A_design_is_refused_once_at_the_cause(string body, string id, string at, string saying)
    {
        var source = Ranged.Source(body);
        var problem = Assert.Single(Refusals(source));
        Assert.Equal(id, problem.Rule.Id);
        Assert.Contains(at, source.Substring(problem.Place!.Start, problem.Place.Length));
        Assert.Contains(saying, problem.Message);
    }

    [Fact]
    public void A_count_that_needs_a_limit_does_not_hide_that_its_sum_needs_one() => Assert.Equal(
        ["'n'", "'x'"],
        Refusals(Ranged.Source("if (reset) (n, x) = (0, 0); n++; x += u; return x / (n + 0.5);")).Select(problem => problem.Message[..3]));

    [Fact]
    public void An_arrays_entry_is_named_as_the_source_does() =>
        Assert.Contains("'s[2]' can grow", Refusals(Ranged.Source("return s[2] += u;", "double[] s = new double[3];"))[0].Message);

    [Fact]
    public void Unrelated_faults_are_all_reported() =>
        Assert.Equal(
            ["EFC0201", "EFC0203", "EFC0204"],
            Refusals(Ranged.Source("x += u; return x + 1 / v + Log(p);")).Select(problem => problem.Rule.Id));

    [Fact]
    public void Every_state_that_needs_a_limit_is_named_at_once_and_those_limits_suffice()
    {
        const string Kalman = """
            double last;
            public double Step([Input(3)] double z)
            {
                angle += 0.01 * rate;
                (p00, p01, p11) = (p00 + 0.02 * p01 + 1e-5, p01 + 0.01 * p11, p11 + 1e-4);
                double k0 = p00 / (p00 + 0.03), k1 = p01 / (p00 + 0.03), miss = z - angle;
                (angle, rate) = (angle + k0 * miss, rate + k1 * miss);
                (p00, p01, p11) = (p00 - k0 * p00, p01 - k0 * p01, p11 - k1 * p01);
                return last += 0.5 * (angle - last);
            }
            """;
        var source = Designs.Class("double angle, rate, p00, p01, p11;" + Kalman);
        var design = Designs.Read(source);

        var named = Refusals(source).Select(problem => source.Substring(problem.Fix!.Declaration.Start, problem.Fix.Declaration.Length));
        var surveyed = Pipeline.Survey(design).NeedLimits.Select(index => design.States[index].Signal.Name);

        Assert.Equal(["angle", "p00", "p01", "p11", "rate"], named.Order(StringComparer.Ordinal));
        Assert.Equal(named.Order(StringComparer.Ordinal), surveyed.Order(StringComparer.Ordinal));
        RangeAnalysis.Run(Designs.Read(Designs.Class("[Limit(-9, 9)] double angle, rate, p00, p01, p11;" + Kalman)));
    }

    [Fact]
    public void A_survey_keeps_a_proven_sign_and_names_the_outputs_that_no_limit_bounds()
    {
        var survey = Pipeline.Survey(Designs.Read(Designs.Class(
            "double sum; public (double, double, double) Step([Input(0, 2)] double u) => (sum += u, 1 / u, 3 * u);")));

        Assert.Equal(new(0, double.PositiveInfinity), Assert.Single(survey.States));
        Assert.Equal([1], survey.NeedRanges);
        Assert.Equal(new(0, 6), survey.Outputs[2]);
    }

    static IReadOnlyList<Problem> Refusals(string source) =>
        Assert.Throws<RefusalException>(() => RangeAnalysis.Run(Designs.Read(source))).Problems;
}
