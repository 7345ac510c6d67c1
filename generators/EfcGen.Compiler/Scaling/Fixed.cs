using EfcGen.Compiler.Graph;

namespace EfcGen.Compiler.Scaling;

/// <summary>A real value held as <paramref name="Raw"/> × <paramref name="Lsb"/>.</summary>
/// <param name="Raw">The integer.</param>
/// <param name="Lsb">The value of one count: any positive number, so that a constant factor often costs nothing.</param>
/// <param name="Error">The most that it differs from the exact value, in a step where that value matters.</param>
internal sealed record Fixed(Raw Raw, double Lsb, double Error = 0)
{
    readonly double error = Error;
    readonly double? turnError;

    /// <summary>Infinite where nothing is known. An unknown error that met a zero must not read as none.</summary>
    public double Error
    {
        get => double.IsNaN(error) ? double.PositiveInfinity : error;
        init => error = value;
    }

    /// <summary>The error up to whole turns. An angle that may just have wrapped has a small one, though its error is 2π.</summary>
    public double TurnError
    {
        get => turnError is >= 0 ? turnError.Value : Error;
        init => turnError = value;
    }

    /// <summary>A bound on the exact value's magnitude, where one is known beyond the integer's.</summary>
    public double Ceiling { get; init; } = double.PositiveInfinity;

    /// <summary>Whether it is the error signal of a loop, and so mostly far smaller than its range.</summary>
    public bool IsResidual { get; init; }

    /// <summary>The values that the integer can stand for.</summary>
    public Interval Span => new(Raw.Lo * Lsb, Raw.Hi * Lsb);

    /// <summary>A bound on its magnitude in a step where it matters.</summary>
    public double Magnitude => Math.Min(Raw.Magnitude * Lsb, Ceiling + Error);

    /// <summary>An angle in [−π, π) that is off by at most <paramref name="turnError"/> up to whole turns.</summary>
    public static Fixed Angle(Raw raw, double turnError) =>
        new(raw, Scales.Phase, turnError != 0 && !(raw.Magnitude * Scales.Phase + turnError < Math.PI) ? 2 * Math.PI : turnError)
        {
            TurnError = turnError,
        };

    /// <summary>The same value with a further error.</summary>
    public Fixed Off(double more) => this with { Error = Error + more, TurnError = TurnError + more };

    /// <summary>A product of bounds, in which an exact zero outweighs an unknown error.</summary>
    public static double Times(double a, double b) => a == 0 || b == 0 ? 0 : a * b;
}
