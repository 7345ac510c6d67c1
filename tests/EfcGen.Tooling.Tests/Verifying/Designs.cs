using System.Text.Json.Nodes;

namespace EfcGen.Tooling.Tests.Verifying;

static class Designs
{
    public static readonly string Pump = Repository.PathOf("src", "EfcGen.Examples", "Pump.cs");

    /// <summary>A lag with a tunable, a flag and two outputs, one of which has a budget.</summary>
    public static string Lag(string tolerance = "0.01", string unit = "V") => $$"""
        using EfcGen;

        [FixedPoint(SampleRate = 1000)]
        public partial class Lag
        {
            [Tunable(0.05, 0.5)] public double Rate = 0.1;
            double level;

            [return: Output("Level", Unit = "{{unit}}", Tolerance = {{tolerance}})]
            public (double Level, double Square) Step([Input(10, Unit = "V")] double x, bool enable)
            {
                level = Math.Clamp(level + Rate * ((enable ? x : 0) - level), -10, 10);
                return (level, x * x);
            }
        }
        """;

    public static JsonNode Verify(params string[] arguments) =>
        JsonNode.Parse(CommandLine.Succeed(["verify", .. arguments, "--json"]))!;

    public static JsonNode Output(this JsonNode findings, int format, int output = 0) =>
        findings["formats"]![format]!["outputs"]![output]!;

    public static double Number(this JsonNode node, string key) => (double)node[key]!;
}
