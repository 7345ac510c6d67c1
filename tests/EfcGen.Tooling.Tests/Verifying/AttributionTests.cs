using System.Text.Json.Nodes;

namespace EfcGen.Tooling.Tests.Verifying;

public class AttributionTests
{
    // Two like equations, one of which is amplified a hundred times more on its way to each output.
    const string Mixer = """
        using EfcGen;

        [FixedPoint(SampleRate = 1000, Formats = Format.Q15)]
        public partial class Mixer
        {
            public (double First, double Second) Step([Input(1)] double x, [Input(1)] double y)
            {
                var left = Math.Tanh(3 * x);
                var right = Math.Tanh(3 * y);
                var first = Math.Clamp(100 * left + right, -20, 20);
                var second = Math.Clamp(left + 100 * right, -20, 20);
                return (first, second);
            }
        }
        """;

    [Fact]
    public void An_equation_s_effect_follows_its_gain_to_each_output_and_all_effects_explain_the_error()
    {
        using var folder = new TempFolder();
        var rows = Enumerable.Range(0, 2000)
            .Select(k => FormattableString.Invariant($"{0.06 * Math.Sin(k)},{0.06 * Math.Cos(1.7 * k)}\n"));
        var findings = Designs.Verify(
            folder.Write("Mixer.cs", Mixer), "--trace", folder.Write("run.csv", "x,y\n" + string.Concat(rows)), "--skip", "0.5");
        Assert.Equal(1500, findings["formats"]![0]!.Number("sourceSamples"));
        foreach (var (output, loud, quiet) in new[] { (0, "left =", "right ="), (1, "right =", "left =") })
        {
            var measured = findings.Output(0, output);
            var sources = measured["sources"]!.AsArray();
            double Effect(JsonArray of, string equation) =>
                of.Where(source => ((string)source!["expression"]!).StartsWith(equation, StringComparison.Ordinal))
                    .Sum(source => source!.Number("rms"));
            Assert.Equal(100, Effect(sources, loud) / Effect(findings.Output(0, 1 - output)["sources"]!.AsArray(), loud), 1e-3);
            Assert.True(Effect(sources, loud) > Effect(sources, quiet));

            // Independent roundings add in squares, to what the twin itself showed.
            Assert.InRange(Math.Sqrt(sources.Sum(source => Math.Pow(source!.Number("rms"), 2))) / measured.Number("rms"), 0.8, 1.25);
        }
    }
}
