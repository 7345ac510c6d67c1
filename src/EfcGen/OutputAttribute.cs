namespace EfcGen;

/// <summary>
/// Describes what <c>Step</c> returns. On a single result it gives the name. Where the result has several
/// members, repeat it with a member's name, or put it on the member; with no name it covers them all.
/// </summary>
/// <param name="name">The name of the single result, or of the member that is meant.</param>
[AttributeUsage(AttributeTargets.ReturnValue | AttributeTargets.Parameter | AttributeTargets.Property | AttributeTargets.Field, AllowMultiple = true)]
public sealed class OutputAttribute(string? name = null) : Attribute
{
    /// <summary>The name of the single result, or of the member that is meant.</summary>
    public string? Name { get; } = name;

    /// <summary>The unit, for the header, the manifest and reports.</summary>
    public string? Unit { get; set; }

    /// <summary>The largest error against the reference that verification accepts, in the port's unit.</summary>
    public double Tolerance { get; set; } = double.PositiveInfinity;

    /// <summary>The least value. With <see cref="Max"/>, it fixes the port's scale and type, and firmware saturates there.</summary>
    public double Min { get; set; } = double.NegativeInfinity;

    /// <summary>The greatest value. The larger end of the range is the port's full scale.</summary>
    public double Max { get; set; } = double.PositiveInfinity;

    /// <summary>The ADC or timer count at the range's minimum. With <see cref="RawMax"/>, it makes the port carry those counts.</summary>
    public int RawMin { get; set; }

    /// <summary>The count at the range's maximum. It may be less than <see cref="RawMin"/>, as behind an inverting amplifier.</summary>
    public int RawMax { get; set; }
}
