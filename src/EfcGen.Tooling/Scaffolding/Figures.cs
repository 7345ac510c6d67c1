using System.Globalization;
using EfcGen.Tooling.Shell;

namespace EfcGen.Tooling.Scaffolding;

internal static class Figures
{
    const double Least = 1e-12, Most = 1e12;

    public static double Round(double value, int digits) =>
        double.Parse(value.ToString($"G{digits}", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);

    public static double Positive(string option, double value) => value is >= Least and <= Most
        ? value
        : throw new UsageException($"{option} must be positive, from {Least:0e0} to {Most:0e0}, and is {value}.");

    /// <summary>A literal of two digits.</summary>
    public static string Brief(double value) => Literal(Round(value, 2));

    /// <summary>A C# literal as an engineer would type it: 3.21e-3, 0.148, 16_000.</summary>
    public static string Literal(double value)
    {
        if (value is > 0 and < 0.05)
        {
            var exponent = 3 * (int)Math.Floor(Math.Log10(value) / 3);
            return FormattableString.Invariant($"{Round(value / Math.Pow(10, exponent), 14)}e{exponent}");
        }

        return value >= 10_000 && double.IsInteger(value)
            ? value.ToString("N0", CultureInfo.InvariantCulture).Replace(',', '_')
            : value.ToString(CultureInfo.InvariantCulture);
    }
}
