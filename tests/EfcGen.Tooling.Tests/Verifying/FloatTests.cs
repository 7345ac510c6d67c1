namespace EfcGen.Tooling.Tests.Verifying;

public sealed class FloatTests : IDisposable
{
    const int Steps = 40_000;
    const double B = 9.865e-8, A1 = -1.9991114, A2 = 0.9991117946;

    readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void A_slow_biquad_that_single_precision_cannot_hold_is_measured_as_far_off_as_floats_put_it()
    {
        // A low-pass at 2 Hz, run at 20 kHz: its poles lie 6e-4 from 1.
        var design = folder.Write("Smooth.cs", FormattableString.Invariant($$"""
            using EfcGen;
            [FixedPoint(Formats = Format.Q31 | Format.Float32)] public partial class Smooth
            {
                double last, before;
                [return: Output(Tolerance = 0.01)] public double Step([Input(1)] double x)
                {
                    (last, before) = ({{4 * B}} * x - {{A1}} * last - {{A2}} * before, last);
                    return last;
                }
            }
            """));
        var (single, exact, largest) = ((Last: 0f, Before: 0f), (Last: 0.0, Before: 0.0), 0.0);
        for (var k = 0; k < Steps; k++)
        {
            single = ((float)(4 * B) * 0.5f - (float)A1 * single.Last - (float)A2 * single.Before, single.Last);
            exact = (4 * B * 0.5 - A1 * exact.Last - A2 * exact.Before, exact.Last);
            largest = Math.Max(largest, Math.Abs(single.Last - exact.Last));
        }

        var result = CommandLine.Run("verify", design, "--set", "x=0.5", "--samples", $"{Steps}", "--json");

        var findings = System.Text.Json.Nodes.JsonNode.Parse(result.Output)!;
        Assert.Equal((1, true, false), (result.ExitCode, (bool)findings.Output(0)["passed"]!, (bool)findings.Output(1)["passed"]!));
        Assert.StartsWith("float32 result: the error reaches", result.Errors);

        // The order of the sum is the compiler's choice, and moves the point at which the filter sticks.
        Assert.InRange(findings.Output(1).Number("max"), largest / 4, 4 * largest);
    }

    [Fact]
    public void A_design_in_Float32_alone_is_measured_with_its_tunables_and_entries()
    {
        var design = folder.Write("Leak.cs", """
            using EfcGen;
            [FixedPoint(Formats = Format.Float32)] public partial class Leak
            {
                [Tunable(0.05, 0.5)] public double Rate = 0.1;
                double level;
                public double Step([Input(10)] double x) => level = System.Math.Clamp(level + Rate * (x - level), -10, 10);
                [Entry] public double Preset([Input(5)] double start) => (level = start) / 3;
            }
            """);

        var findings = Designs.Verify(design, "--samples", "2000");

        // A float's last bit at 10 is 1e-6.
        Assert.InRange(findings.Output(0).Number("max"), 1e-7, 2e-5);
        Assert.InRange(findings.Output(0, 1).Number("max"), 1e-9, 2e-7);
        Assert.InRange(findings["formats"]![0]!["states"]![0]!.Number("highest"), 9.9, 10);
        Assert.Contains("needs Q15 or Q31", CommandLine.Run("verify", design, "--vectors", folder.Path).Errors);
    }
}
