namespace EfcGen.Compiler.Scaling;

/// <summary>A real value held as <paramref name="Mantissa"/> × 2^<paramref name="Exponent"/>, for one that spans many decades.</summary>
/// <param name="Mantissa">Its scale is fixed at build time, like any other value's. Its error is not tracked.</param>
/// <param name="Exponent">Worked out at run time.</param>
internal sealed record Floating(Fixed Mantissa, Raw Exponent)
{
    /// <summary>Whether the mantissa is 0 or has a magnitude of at least 2³⁰ counts.</summary>
    public bool IsNormal { get; init; }

    public bool IsZero => Mantissa.Raw.Magnitude == 0;

    /// <summary>The same value with another integer in its mantissa.</summary>
    public Floating With(Raw raw) => new(new(raw, Mantissa.Lsb), Exponent);
}

/// <summary>Coefficient·A, or Coefficient·A·B.</summary>
internal sealed record FloatingTerm(double Coefficient, Floating A, Floating? B = null);
