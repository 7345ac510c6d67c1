namespace EfcGen.Compiler.Graph;

/// <summary>How a port that carries a converter's or a timer's counts maps them: value = count × Lsb + Offset.</summary>
/// <param name="Range">The port's range.</param>
/// <param name="AtMin">The count at the range's minimum.</param>
/// <param name="AtMax">The count at its maximum, which may be the smaller.</param>
internal sealed record Counts(Interval Range, int AtMin, int AtMax)
{
    /// <summary>Negative where the count falls as the value rises.</summary>
    public double Lsb => Range.Width / ((double)AtMax - AtMin);

    public double Offset => (Range.Lo * AtMax - Range.Hi * AtMin) / ((double)AtMax - AtMin);

    /// <summary>The count that stands for 0, which need be neither whole nor within the range.</summary>
    public double Zero => -Offset / Lsb;

    public int Least => Math.Min(AtMin, AtMax);

    public int Most => Math.Max(AtMin, AtMax);

    public bool FitsShort => Least >= short.MinValue && Most <= short.MaxValue;
}
