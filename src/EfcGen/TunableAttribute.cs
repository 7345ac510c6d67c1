namespace EfcGen;

/// <summary>A field that firmware may change while running. The proofs cover its whole range.</summary>
/// <param name="min">The least value; the setter clamps to it.</param>
/// <param name="max">The greatest value; the setter clamps to it.</param>
[AttributeUsage(AttributeTargets.Field | AttributeTargets.Property)]
public sealed class TunableAttribute(double min, double max) : Attribute
{
    /// <summary>The least value.</summary>
    public double Min { get; } = min;

    /// <summary>The greatest value.</summary>
    public double Max { get; } = max;

    /// <summary>The unit, for the header, the manifest and reports.</summary>
    public string? Unit { get; set; }
}
