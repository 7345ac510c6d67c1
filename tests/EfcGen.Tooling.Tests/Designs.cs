namespace EfcGen.Tooling.Tests;

/// <summary>Sources for tests in which the design itself does not matter.</summary>
static class Designs
{
    /// <summary>A design that returns <paramref name="result"/>, an expression in x, on its sixth line.</summary>
    public static string Scaler(string name = "Scaler", string result = "0.5 * x", string formats = "Format.Q15") => $$"""
        using EfcGen;

        [FixedPoint(Formats = {{formats}})]
        public partial class {{name}}
        {
            public double Step([Input(1)] double x) => {{result}};
        }

        """;
}
