namespace EfcGen.Compiler.Tests.Lowering;

internal static class Formats
{
    /// <summary>What a well-conditioned design may be off by when running free, as a share of its output's peak.</summary>
    public static double Allowed(Format format) => format == Format.Q15 ? 2e-3 : 2e-6;

    public static void InBothFormats(Action<Format> check) => Assert.Multiple(() => check(Format.Q15), () => check(Format.Q31));
}
