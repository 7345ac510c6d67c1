using System.Runtime.CompilerServices;
using static System.Math;

namespace EfcGen.Compiler.Tests.Lowering;

/// <summary>An expression of x and y, as source for the compiler and as plain C#.</summary>
/// <param name="Inputs">The arguments of each input's attribute, parted by a semicolon.</param>
/// <param name="Exact">The expression.</param>
/// <param name="Lambda">Its source.</param>
internal sealed record MathCase(
    string Inputs, Func<double, double, double> Exact, [CallerArgumentExpression(nameof(Exact))] string Lambda = "")
{
    public string Expression => Lambda[(Lambda.IndexOf("=>", StringComparison.Ordinal) + 3)..];

    /// <summary>The type of its inputs.</summary>
    public string Type { get; init; } = "double";

    public string Members =>
        $"public double Step({string.Join(", ", Inputs.Split(';').Select((range, at) => $"[Input({range})] {Type} {"xy"[at]}"))}) => {Expression};";
}

internal static class MathCases
{
    /// <summary>Each over a domain that one table spans, and over one that takes its reduction.</summary>
    public static readonly MathCase[] Smooth =
    [
        new("1, 2", (x, _) => Log(x)),
        new("0.999, 1.001", (x, _) => Log(x)),
        new("1e-4, 1", (x, _) => Log(x)),
        new("1, 1e6", (x, _) => Log10(x)),
        new("0.01, 300", (x, _) => Log2(x)),
        new("0.01, 300", (x, _) => Log(x, 0.5)),
        new("1", (x, _) => 20 * Log10(Abs(x) + 0.01)),
        new("0.02, 0.98", (x, _) => 1 / (1 / 298.15 + Log(x / (1 - x)) / 3950)),
        new("30000, 110000", (x, _) => Pow(x / 101325, 0.1903)),
        new("0, 1", (x, _) => Pow(x, 2.2)),
        new("0, 1000", (x, _) => Pow(x, 0.19)),
        new("0.01, 50", (x, _) => Pow(x, -0.7)),
        new("3", (x, _) => Pow(x, 5)),
        new("0.5, 9", (x, _) => Pow(x, -3)),
        new("20", (x, _) => Pow(2, x)),
        new("0, 90", (x, _) => Pow(0.3, x)),
        new("60", (x, _) => Pow(10, x / 20)),
        new("0.5, 2; 2", (x, y) => Pow(x, y)),
        new("0, 1; 1, 3", (x, y) => Pow(x, y)),
        new("1000", (x, _) => Cbrt(x)),
        new("2, 5", (x, _) => Cbrt(x)),
        new("1", (x, _) => Tan(x)),
        new("1.55", (x, _) => Tan(x)),
        new("1.6, 4.6", (x, _) => Tan(x)),
        new("0.6", (x, _) => Asin(x)),
        new("1", (x, _) => Asin(x)),
        new("1", (x, _) => Acos(x)),
        new("0.99, 1", (x, _) => Acos(x)),
        new("0.01", (x, _) => Sinh(x)),
        new("30", (x, _) => Sinh(x)),
        new("2", (x, _) => Cosh(x)),
        new("30", (x, _) => Cosh(x)),
        new("5", (x, _) => Asinh(x)),
        new("0.9", (x, _) => Atanh(x)),
        new("3; 1", (x, y) => CopySign(x, y + 0.25)),
        new("3; 0, 1", (x, y) => double.Lerp(x, 7, y)),
        new("2", (x, _) => double.SinPi(x)),
        new("0, 8", (x, _) => double.Exp2(-x)),
    ];

    /// <summary>Those that <see cref="FunctionTests"/> covers in the integer formats.</summary>
    public static readonly MathCase[] Common =
    [
        new("0, 3000", (x, _) => Sqrt(x)),
        new("PI", (x, _) => Sin(x)),
        new("0.01", (x, _) => Sin(x)),
        new("0, 2 * PI", (x, _) => Cos(x)),
        new("1000", (x, _) => Cos(x)),
        new("0.5", (x, _) => Atan(x)),
        new("5000", (x, _) => Atan(x)),
        new("300; 7", (x, y) => Atan2(y + 0.0, x + 0.0)),
        new("1, 10; 0.05", (x, y) => Atan2(y, x)),
        new("2; 2", (x, y) => Atan2(y + 0.0, x + 0.0) + double.Hypot(x, y)),
        new("0.4", (x, _) => Tanh(x)),
        new("900", (x, _) => Tanh(x)),
        new("1", (x, _) => Exp(x)),
        new("80", (x, _) => Exp(x)),
        new("0, 800", (x, _) => Exp(-x)),
    ];

    /// <summary>Those whose every result is a whole number.</summary>
    public static readonly MathCase[] Whole =
    [
        new("8", (x, _) => Floor(x)),
        new("10", (x, _) => Floor(x)),
        new("3.3", (x, _) => Ceiling(x)),
        new("0.7", (x, _) => Floor(x)),
        new("0.4", (x, _) => Ceiling(x)),
        new("1e5", (x, _) => Floor(x)),
        new("8", (x, _) => Round(x)),
        new("10", (x, _) => Round(x)),
        new("3.3", (x, _) => Round(1000.3 * x)),
        new("10", (x, _) => Floor(0.25 - 3 * x)),
        new("10", (x, _) => Truncate(x)),
        new("700", (x, _) => Truncate(x / 3.701)),
        new("10", (x, _) => Round(x, MidpointRounding.AwayFromZero)),
        new("10", (x, _) => Round(x, MidpointRounding.ToZero)),
        new("10", (x, _) => Round(x, MidpointRounding.ToNegativeInfinity)),
        new("10", (x, _) => Round(x, 0, MidpointRounding.ToPositiveInfinity)),
        new("10", (x, _) => Convert.ToInt32(x)),
        new("30000", (x, _) => Round(x / 10.0)) { Type = "int" },
        new("30000", (x, _) => Ceiling(x / 7.0)) { Type = "int" },
        new("30000; 1, 300", (x, y) => (int)x / (int)y) { Type = "int" },
        new("30000; -300, -7", (x, y) => (int)x % (int)y) { Type = "int" },
        new("0, 14", (x, _) => (int)Pow(2, x)) { Type = "int" },
        new("0, 9", (x, _) => Round(Pow(-2, x))) { Type = "int" },
    ];

    /// <summary>Those that jump, and are fractions between their jumps.</summary>
    public static readonly MathCase[] Stepped =
    [
        new("10", (x, _) => Round(x, 1)),
        new("10", (x, _) => x % 0.75),
        new("10; 1, 3", (x, y) => x % y),
        new("0, 100; -4, -1", (x, y) => x % y),
        new("1; 0.5, 16", (x, y) => x % y),
        new("20", (x, _) => IEEERemainder(x, 2)),
        new("720", (x, _) => IEEERemainder(x, 360)),
        new("8; 1, 4", (x, y) => IEEERemainder(x, y)),
    ];
}
