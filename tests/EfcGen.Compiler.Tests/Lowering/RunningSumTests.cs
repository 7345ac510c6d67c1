using EfcGen.Compiler.Diagnostics;
using static System.Math;
using static EfcGen.Compiler.Tests.Lowering.Formats;

namespace EfcGen.Compiler.Tests.Lowering;

/// <summary><c>sum += f(entering) - f(leaving)</c>, against the sum of f over the last twelve samples.</summary>
public class RunningSumTests
{
    const string Ring = "a[k] = u; b[k] = v; k = (k + 1) % N;";
    const string Line = "for (var j = N - 1; j > 0; j--) (a[j], b[j]) = (a[j - 1], b[j - 1]); (a[0], b[0]) = (u, v);";

    static readonly Dictionary<string, (string Body, Func<double, double, double> F)> Cases = new()
    {
        ["squares"] = ($"sum += u * u - a[k] * a[k]; {Ring}", (u, _) => u * u),
        ["products of two rings"] = ($"sum -= b[k] * a[k] / 3; sum += u / 3 * v; {Ring}", (u, v) => u * v / 3),
        ["a scaled input"] = ("var x = 0.37 * u - v; sum += x * x - a[k] * a[k]; a[k] = x; k = (k + 1) % N;", (u, v) => Pow(0.37 * u - v, 2)),
        ["functions"] = ($"sum += Abs(u) + Tanh(v) - Tanh(b[k]) - Abs(a[k]); {Ring}", (u, v) => Abs(u) + Tanh(v)),
        ["a choice"] = ($"sum += (u > 1 ? v : 0) - (a[k] > 1 ? b[k] : 0); {Ring}", (u, v) => u > 1 ? v : 0),
        ["a count"] = ($"n += (u > 1 ? 1 : 0) - (a[k] > 1 ? 1 : 0); sum = n; {Ring}", (u, _) => u > 1 ? 1 : 0),
        ["two delay lines"] = ($"sum += u * v - a[N - 1] * b[N - 1]; {Line}", (u, v) => u * v),
        ["an idle floor"] = ($"sum = Max(sum + u * u - a[k] * a[k], 0); {Ring}", (u, _) => u * u),
        ["an idle clamp"] = ($"sum = Clamp(sum + u * v - a[k] * b[k], -200, 200); {Ring}", (u, v) => u * v),
        ["a clamp that these inputs do not meet"] = ($"sum = Clamp(sum + u * v - a[k] * b[k], -90, 100); {Ring}", (u, v) => u * v),
        ["a condition"] = ($"if (u < 6) {{ sum += u * u - a[k] * a[k]; {Ring} }}", (u, _) => u * u),
    };

    public static TheoryData<string> Names => [.. Cases.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public void It_follows_its_window_and_returns_to_exactly_zero(string name) => InBothFormats(format =>
    {
        var (machine, window, random) = (Of(Cases[name].Body, format), new Queue<double>(new double[12]), new Random(1));
        for (var n = 0; n < 3000; n++)
        {
            var inputs = machine.Quantise(10 * random.NextDouble() - 5, 4 * random.NextDouble() - 2);
            window.Enqueue(Cases[name].F(inputs[0], inputs[1]));
            window.Dequeue();
            Assert.Equal(window.Sum(), machine.Step(inputs), machine.FullScale * Allowed(format) / 10);
        }

        Assert.Equal(0, Enumerable.Range(0, 12).Select(_ => machine.Step(0, 0)).ToList()[^1]);
        Assert.InRange(machine.FullScale, 12, 600);
    });

    [Fact]
    public void It_takes_away_the_function_of_what_the_buffer_starts_with() => InBothFormats(format =>
    {
        var machine = new Machine(
            "double[] b = [1, 2, 3, 0.5]; double sum = 20; int k; "
                + "public double Step([Input(5)] double u) { sum += u * u - b[k] * b[k]; b[k] = u; k = (k + 1) % 4; return sum; }",
            format);

        double[] expected = [25.25, 27.5, 24.75, 30.75, 30.75];

        Assert.All(expected, sum => Assert.Equal(sum, machine.Step(2.5), machine.FullScale * Allowed(format) / 20));
    });

    [Fact]
    public void A_clamp_that_acts_is_kept() => InBothFormats(format =>
    {
        var machine = Of($"sum = Clamp(sum + u * u - a[k] * a[k], -100, 30); {Ring}", format);

        var sums = Enumerable.Range(0, 24).Select(n => machine.Step(n < 12 ? 2.5 : 0, 0)).ToList();

        Assert.Equal(30, sums[11], 0.01);
        Assert.Equal(30 - 12 * 6.25, sums[23], 0.01);
    });

    [Theory]
    [InlineData("sum += u * u - 0.999 * a[k] * a[k];")]
    [InlineData("sum += u * u - a[k] * b[k];")]
    [InlineData("sum += u * v - a[k] * b[(k + 1) % N];")]
    [InlineData("sum += Min(u, 4.999) - Min(a[k], 4.998);")]
    [InlineData("sum += T * u * u - T * a[k] * a[k];")]
    [InlineData("if (v > 0) sum += u * u - a[k] * a[k];")]
    public void A_sum_that_can_creep_is_refused(string update)
    {
        var refusal = Assert.Throws<RefusalException>(() => Of(update + Ring, Format.Q15));

        Assert.Contains("'sum' can grow without limit", refusal.Problems.Single().Message, StringComparison.Ordinal);
    }

    static Machine Of(string body, Format format) => new(
        "const int N = 12; double[] a = new double[N], b = new double[N]; int k, n; double sum; [Tunable(1, 2)] public double T = 1; "
            + $"public double Step([Input(5)] double u, [Input(2)] double v) {{ {body} return sum; }}",
        format);
}
