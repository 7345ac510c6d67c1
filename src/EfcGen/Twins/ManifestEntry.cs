namespace EfcGen.Twins;

/// <summary>A method marked <c>[Entry]</c>.</summary>
public sealed record ManifestEntry
{
    /// <summary>What follows the prefix in its C name.</summary>
    public required string Name { get; init; }

    /// <summary>Its inputs, in declaration order.</summary>
    public required IReadOnlyList<ManifestPort> Inputs { get; init; }

    /// <summary>Its outputs, in declaration order.</summary>
    public required IReadOnlyList<ManifestPort> Outputs { get; init; }
}
