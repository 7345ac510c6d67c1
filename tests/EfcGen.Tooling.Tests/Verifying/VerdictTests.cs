using System.Text.Json.Nodes;

namespace EfcGen.Tooling.Tests.Verifying;

public sealed class VerdictTests : IDisposable
{
    readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void The_reference_gets_the_tunable_that_was_asked_for_and_an_output_far_off_fails_only_under_strict()
    {
        // Q15 holds a gain of 0.0011 in a range of 20 as two counts, which is 11 % more.
        var design = folder.Write("Gain.cs", """
            using EfcGen;
            [FixedPoint] public partial class Gain
            {
                [Tunable(0, 20)] public double K = 10;
                [return: Output(Min = -0.01, Max = 0.01)] public double Step([Input(1)] double x) => K * x;
            }
            """);
        var result = CommandLine.Run("verify", design, "--set", "k=0.0011", "--samples", "500", "--json");
        var output = JsonNode.Parse(result.Output)!.Output(0);
        Assert.Equal(0, result.ExitCode);
        Assert.Equal((2 * 20.0 / 32768 - 0.0011) / (2 * 0.0011), output.Number("shareOfSpan"), 1e-3);
        Assert.Equal("rounding the tunables", (string)output["sources"]![0]!["expression"]!);
        Assert.Matches(@"warning: In q15, result is off by 5\.\d% of the span", result.Errors);

        var strict = CommandLine.Run("verify", design, "--set", "k=0.0011", "--samples", "500", "--strict");
        Assert.Equal(1, strict.ExitCode);
        Assert.Contains("FAIL: Gain does not follow its C#. In q15", strict.Output);
    }

    [Fact]
    public void The_elements_of_an_array_share_one_row_of_the_ranges()
    {
        var design = folder.Write("Delay.cs", """
            using EfcGen;
            [FixedPoint(Formats = Format.Q15)] public partial class Delay
            {
                readonly double[] past = new double[16];
                int head;
                public double Step([Input(2)] double x)
                {
                    (var oldest, past[head], head) = (past[head], x, (head + 1) % 16);
                    return oldest;
                }
            }
            """);
        var rows = CommandLine.Succeed("verify", design, "--set", "x=0.5", "--samples", "3").Split('\n')
            .Where(row => row.StartsWith("| past", StringComparison.Ordinal));
        Assert.Matches(@"past\[\] .* 0 to 0\.5 \| +25%", Assert.Single(rows));
    }

    [Fact]
    public void A_limit_that_plain_CSharp_leaves_is_reported_with_how_far_it_went()
    {
        var design = folder.Write("Sum.cs", """
            using EfcGen;
            [FixedPoint(SampleRate = 1, Formats = Format.Q31)] public partial class Sum
            {
                [Limit(-2, 2)] double total;
                public double Step([Input(1)] double x) => total += x;
            }
            """);
        string Log(int rows) => folder.Write("run.csv", "t,x\n" + string.Concat(Enumerable.Range(0, rows).Select(k => $"{k},0.5\n")));
        Assert.Contains("PASS: Sum follows its C#", CommandLine.Succeed("verify", design, "--trace", Log(4), "--scale", "t=1", "--strict"));
        Assert.Contains(
            "'total' spans 0 to 5 and so leaves its [Limit] of -2 to 2", CommandLine.Run("verify", design, "--trace", Log(10)).Errors);
    }
}
