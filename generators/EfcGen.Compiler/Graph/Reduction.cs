namespace EfcGen.Compiler.Graph;

/// <summary>
/// A range reduction (Muller, Elementary Functions): the rule that brings any argument of a function to a small domain.
/// The integer formats and Float32 each carry out every kind.
/// </summary>
internal abstract record Reduction
{
    /// <summary>The function has a bounded slope and is flat far out, so what is left of the domain is small already.</summary>
    /// <param name="InFloats">The reduction for Float32, if one polynomial cannot span what a table does.</param>
    public sealed record None(Reduction? InFloats = null) : Reduction;

    /// <summary>The sine, or the sine a quarter of a turn on.</summary>
    public sealed record Periodic(bool IsCosine) : Reduction;

    /// <summary>The angle of the vector (1, x).</summary>
    public sealed record Angle : Reduction;

    /// <summary>e^(<paramref name="Rate"/>·x) = 2ᵏ·eʳ.</summary>
    public sealed record Exponential(double Rate) : Reduction;

    /// <summary><paramref name="Factor"/>·ln(2ᵏ·m) = <paramref name="Factor"/>·(k·ln 2 + ln m).</summary>
    public sealed record Logarithmic(double Factor) : Reduction;

    /// <summary>(2ᵏ·m)ᵖ = 2ᵏᵖ·mᵖ.</summary>
    public sealed record Homogeneous(double Exponent) : Reduction;

    /// <summary>The same function, written in terms of others.</summary>
    /// <param name="Curve">The identity.</param>
    /// <param name="CancelsBelow">Nearer to 0 than this it is a small difference of large terms, which floating point avoids.</param>
    public sealed record Identity(Curve Curve, double CancelsBelow = 0) : Reduction;

    /// <summary>f(−x) = −f(x), and <paramref name="Positive"/> serves for the magnitude.</summary>
    public sealed record Odd(Reduction Positive) : Reduction;
}
