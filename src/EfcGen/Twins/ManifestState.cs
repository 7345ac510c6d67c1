namespace EfcGen.Twins;

/// <summary>A member of the instance's struct. Its value is raw × <see cref="Lsb"/>.</summary>
public sealed record ManifestState
{
    /// <summary>Its name in the C.</summary>
    public required string Name { get; init; }

    /// <summary>Its C type.</summary>
    public required string Type { get; init; }

    /// <summary>The value of one count, which may be negative.</summary>
    public required double Lsb { get; init; }

    /// <summary>Its unit, where the design gives one.</summary>
    public string? Unit { get; init; }

    /// <summary>The least value that it can reach.</summary>
    public double Min { get; init; }

    /// <summary>The greatest value that it can reach.</summary>
    public double Max { get; init; }

    /// <summary>Whether it is an angle, whose raw value wraps.</summary>
    public bool Wraps { get; init; }

    /// <summary>
    /// <c>state</c> for a state of the design, <c>watch</c> for one that is marked <c>[Watch]</c>,
    /// <c>remainder</c> for the bits that a state's update carries over,
    /// <c>tunable</c> for a tunable's value, and <c>derived</c> for what the setters work out from tunables.
    /// </summary>
    public required string Role { get; init; }
}
