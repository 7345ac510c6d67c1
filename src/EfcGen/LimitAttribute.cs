namespace EfcGen;

/// <summary>
/// The range of a state: a field, an automatic property, an array or a vector. Firmware saturates what it stores there.
/// The design run as plain C# does not, and verification reports when it leaves the limit.
/// </summary>
/// <param name="min">The least value that firmware stores.</param>
/// <param name="max">The greatest value that firmware stores.</param>
[AttributeUsage(AttributeTargets.Field | AttributeTargets.Property)]
public sealed class LimitAttribute(double min, double max) : Attribute
{
    /// <summary>A range from −<paramref name="max"/> to <paramref name="max"/>.</summary>
    public LimitAttribute(double max) : this(-max, max)
    {
    }

    /// <summary>The least value.</summary>
    public double Min { get; } = min;

    /// <summary>The greatest value.</summary>
    public double Max { get; } = max;

    /// <summary>The unit, for the header, the manifest and reports.</summary>
    public string? Unit { get; set; }
}
