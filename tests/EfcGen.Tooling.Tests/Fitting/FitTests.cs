using System.Text;
using System.Text.Json.Nodes;
using EfcGen.Compiler.Graph;
using EfcGen.Tooling.Fitting;
using static System.FormattableString;

namespace EfcGen.Tooling.Tests.Fitting;

public sealed class FitTests : IDisposable
{
    // Neither the total nor the energy has a bound, and the energy is a sum of squares.
    const string Meter = """
        using EfcGen;

        // Größen in SI
        [FixedPoint(SampleRate = 100, Formats = Format.Q15)]
        public partial class Meter
        {
            double last, total = 1, /* J */ energy;

            [return: Output("Change", Unit = "V")]
            public (double Total, double Energy, double Change) Step([Input(1000)] double x)
            {
                total += x / 100;
                energy += x * x / 100;
                (var change, last) = (x - last, x);
                return (total, energy, change);
            }
        }

        """;

    readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData(-3, 7, -9, 9, double.NegativeInfinity, double.PositiveInfinity, "-15 seen to 15 seen")]
    [InlineData(1, 7, -9, 9, double.NegativeInfinity, double.PositiveInfinity, "-15 seen to 15 seen")]
    [InlineData(1, 7, 0, 9, double.NegativeInfinity, double.PositiveInfinity, "0 seen to 15 seen")]
    [InlineData(-7000, -1, -9, 0, double.NegativeInfinity, 0, "-15_000 seen to 0 proven")]
    [InlineData(0, 0.9, -1, 1, -1.0000000001, 1.234, "-1 proven to 1.3 proven")]
    [InlineData(0, 1.1e-5, -1, 1, -1, 1, "-2.5e-5 seen to 2.5e-5 seen")]
    public void A_range_is_round_has_its_margin_and_keeps_a_sign_only_where_no_input_changes_it(
        double seenLo, double seenHi, double probedLo, double probedHi, double provenLo, double provenHi, string expected)
    {
        var (min, max) = Bound.Around(new Interval(seenLo, seenHi), new(probedLo, probedHi), new(provenLo, provenHi), 2, isWhole: false);
        Assert.Equal(expected, string.Join(" to ", new[] { min, max }.Select(end => $"{end} {(end.IsProven ? "proven" : "seen")}")));
    }

    [Fact]
    public void Only_write_changes_the_file_and_only_by_the_attributes()
    {
        var encoding = new UTF8Encoding(encoderShouldEmitUTF8Identifier: true);
        byte[] Bytes(string text) => [.. encoding.Preamble, .. encoding.GetBytes(text.ReplaceLineEndings("\r\n"))];
        var design = folder.PathOf("Meter.cs");
        File.WriteAllBytes(design, Bytes(Meter));

        // Ten periods of 10·sin(2πt): the total swings from 1 to 1 + 10/π, the energy ends at 500, and a step changes x by up to 0.63.
        var log = folder.Write(
            "run.csv", string.Concat(Enumerable.Range(0, 1000).Select(k => Invariant($"{10 * Math.Sin(Math.Tau * k / 100)}\n"))));
        var shown = CommandLine.Run("fit", design, "--trace", log);
        Assert.Equal(0, shown.ExitCode);
        Assert.Contains("+    [Limit(-10, 10)] double total = 1;", shown.Output);
        Assert.Contains("'energy' still grows", shown.Errors);
        Assert.DoesNotContain("'total' still grows", shown.Errors);
        Assert.Equal(Bytes(Meter), File.ReadAllBytes(design));

        CommandLine.Succeed("fit", design, "--trace", log, "--margin", "1.9", "--write");
        var expected = Meter
            .Replace("last, total = 1, /* J */ energy;",
                "last;\n    [Limit(-8, 8)] double total = 1; /* J */\n    [Limit(0, 1000)] double energy;")
            .Replace("\"V\")", "\"V\", Min = -1.2, Max = 1.2)");
        Assert.Equal(Encoding.UTF8.GetString(Bytes(expected)), Encoding.UTF8.GetString(File.ReadAllBytes(design)));
        Assert.Empty(JsonNode.Parse(CommandLine.Succeed("fit", design, "--trace", log, "--json"))!["proposals"]!.AsArray());
    }

    [Theory]
    [InlineData("x\n1\nwhat\n2\n", "", 2, "line 3")]
    [InlineData("1,2\n3,4\n", "", 2, "no column for x")]
    [InlineData("x\n1\n", "--margin=0.5", 2, "--margin")]
    [InlineData("x\n1\n0\n", "", 1, "infinite or NaN from sample 1")]
    public void On_bad_input_nothing_is_written(string log, string option, int status, string cause)
    {
        var source = Meter.Replace("total += x / 100", "total += 1 / x");
        var design = folder.Write("Meter.cs", source);
        var result = CommandLine.Run(
            ["fit", design, "--trace", folder.Write("run.csv", log), "--write", .. option.Split(' ', StringSplitOptions.RemoveEmptyEntries)]);
        Assert.Equal(status, result.ExitCode);
        Assert.Contains(cause, result.Errors);
        Assert.Equal(source, File.ReadAllText(design));
    }

    [Fact]
    public void Without_a_log_it_says_so_and_reaches_properties_arrays_and_records_in_a_file_without_usings()
    {
        var design = folder.Write("Parts.cs", """
            [EfcGen.FixedPoint(Formats = EfcGen.Format.Q15)]
            public partial class Parts
            {
                record struct Pair(double Sum, double Last);
                readonly double[] sums = new double[2];
                Pair pair;
                int Count { get; set; }

                public double Step([EfcGen.Input(1)] double x)
                {
                    (sums[0], sums[1], pair) = (sums[0] + x, sums[1] - x / 2, new(pair.Sum + pair.Last, x));
                    return sums[0] + sums[1] + pair.Sum + ++Count;
                }
            }
            """);
        Assert.Contains("No log was given", CommandLine.Succeed("fit", design, "--write"));
        Assert.Matches(
            @"(?s)Pair\(\[property: EfcGen.Limit\([^)]*\)\] double Sum, double Last\);\s*\[EfcGen.Limit\([^)]*\)\] readonly double\[\] sums",
            File.ReadAllText(design));
    }
}
