using System.Text.Json;

namespace EfcGen.Twins;

/// <summary>The interface of a design in one format, as its JSON manifest describes it.</summary>
public sealed record Manifest
{
    const int LatestSchema = 2;

    static readonly JsonSerializerOptions Options = new() { PropertyNamingPolicy = JsonNamingPolicy.CamelCase };

    /// <summary>The version of the manifest's layout: 2 if a port carries counts, and otherwise 1.</summary>
    public required int Schema { get; init; }

    /// <summary>The name of the design's class.</summary>
    public required string Design { get; init; }

    /// <summary><c>q15</c>, <c>q31</c> or <c>float32</c>.</summary>
    public required string Format { get; init; }

    /// <summary>How often the step runs, in Hz, where the design says.</summary>
    public double? SampleRate { get; init; }

    /// <summary>The inputs, in declaration order.</summary>
    public required IReadOnlyList<ManifestPort> Inputs { get; init; }

    /// <summary>The outputs, in declaration order.</summary>
    public required IReadOnlyList<ManifestPort> Outputs { get; init; }

    /// <summary>The tunables, in declaration order.</summary>
    public required IReadOnlyList<ManifestPort> Tunables { get; init; }

    /// <summary>The members of the instance's struct, in order.</summary>
    public required IReadOnlyList<ManifestState> States { get; init; }

    /// <summary>The other methods that firmware calls, in declaration order.</summary>
    public IReadOnlyList<ManifestEntry> Entries { get; init; } = [];

    /// <summary>Reads a manifest, such as <see cref="ITwin.Manifest"/> or the text of <c>pump_q15.json</c>.</summary>
    /// <exception cref="FormatException">The text is not a manifest, or has a schema that this version does not know.</exception>
    public static Manifest Parse(string json)
    {
        try
        {
            var manifest = JsonSerializer.Deserialize<Manifest>(json, Options) ?? throw new JsonException("It is null.");
            return manifest.Schema is >= 1 and <= LatestSchema
                ? manifest
                : throw new FormatException($"The manifest has schema {manifest.Schema}, and this version reads up to {LatestSchema}.");
        }
        catch (JsonException error)
        {
            throw new FormatException($"This is not a manifest. {error.Message}", error);
        }
    }
}
