namespace EfcGen.Verification;

/// <summary>How much of its range an input or a state used.</summary>
public sealed class RangeUse
{
    internal RangeUse()
    {
    }

    /// <summary>Its name in the manifest.</summary>
    public required string Name { get; init; }

    /// <summary>The lower end of its range: declared for an input, proven for a state.</summary>
    public required double Min { get; init; }

    /// <summary>The upper end.</summary>
    public required double Max { get; init; }

    /// <summary>The least value that it took.</summary>
    public required double Lowest { get; init; }

    /// <summary>The greatest value that it took.</summary>
    public required double Highest { get; init; }

    /// <summary>Its largest magnitude as a share of the range's. Each halving leaves one more bit idle.</summary>
    public double Used => Math.Max(-Min, Max) is > 0 and var scale ? Math.Max(-Lowest, Highest) / scale : 0;

    /// <summary>Of an input: the samples that lay outside the range, and were clamped to it.</summary>
    public long Clipped { get; init; }
}
