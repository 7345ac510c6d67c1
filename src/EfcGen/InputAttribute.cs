namespace EfcGen;

/// <summary>The range of an input, per component. Its larger end is the port's full scale.</summary>
/// <param name="min">The least value; a raw input below it is clamped.</param>
/// <param name="max">The greatest value; a raw input above it is clamped.</param>
[AttributeUsage(AttributeTargets.Parameter | AttributeTargets.Property | AttributeTargets.Field)]
public sealed class InputAttribute(double min, double max) : Attribute
{
    /// <summary>A range from −<paramref name="max"/> to <paramref name="max"/>.</summary>
    public InputAttribute(double max) : this(-max, max)
    {
    }

    /// <summary>The least value.</summary>
    public double Min { get; } = min;

    /// <summary>The greatest value.</summary>
    public double Max { get; } = max;

    /// <summary>The unit, for the header, the manifest and reports.</summary>
    public string? Unit { get; set; }

    /// <summary>The length of an array parameter.</summary>
    public int Length { get; set; }

    /// <summary>The ADC or timer count at the range's minimum. With <see cref="RawMax"/>, it makes the port carry those counts.</summary>
    public int RawMin { get; set; }

    /// <summary>The count at the range's maximum. It may be less than <see cref="RawMin"/>, as behind an inverting amplifier.</summary>
    public int RawMax { get; set; }
}
