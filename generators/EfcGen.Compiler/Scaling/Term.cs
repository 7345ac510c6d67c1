using EfcGen.Compiler.Graph;

namespace EfcGen.Compiler.Scaling;

/// <summary>Coefficient·A, or Coefficient·A·B.</summary>
internal sealed record Term(double Coefficient, Fixed A, Fixed? B = null)
{
    /// <summary>Whether other products use A too, so that a constant factor is best applied to A, once.</summary>
    public bool SharesA { get; init; }

    /// <summary>What one count of A, or of the integer product, adds to the sum. Positive.</summary>
    public double Lsb => Math.Abs(Coefficient) * A.Lsb * (B?.Lsb ?? 1);

    /// <summary>The values that the integers can give it.</summary>
    public Interval Span => Coefficient * (B is null ? A.Span : A.Raw == B.Raw ? B.Lsb / A.Lsb * A.Span.Square() : A.Span * B.Span);

    /// <summary>What the errors of its operands add to the sum, which may be an angle.</summary>
    public double InheritedError(bool wraps) => Math.Abs(Coefficient) * (
        B is not null ? Fixed.Times(A.Magnitude, B.Error) + Fixed.Times(B.Magnitude + B.Error, A.Error)
        : wraps && Coefficient == Math.Round(Coefficient) ? A.TurnError
        : A.Error);
}
