using System.Text.Json;
using System.Text.Json.Serialization;
using EfcGen.Tooling.Shell;
using EfcGen.Tooling.Timing;

namespace EfcGen.Tooling.Emulation;

/// <param name="Program">Its name on the PATH.</param>
/// <param name="Package">The Debian packages that bring it.</param>
internal sealed record Installable([property: JsonRequired] string Program, [property: JsonRequired] string Package);

/// <summary>One entry of a family's <c>chips</c>. Its flags come before the family's.</summary>
internal sealed record Chip
{
    public required string Name { get; init; }

    public IReadOnlyList<string> Compile { get; init; } = [];

    public IReadOnlyList<string> Run { get; init; } = [];

    public required int Flash { get; init; }

    public required int Ram { get; init; }

    /// <summary>How far the timer of <c>board_measure</c> moves in one instruction or cycle.</summary>
    public double TicksPerUnit { get; init; } = 1;

    /// <summary>The timing model that turns its instructions into cycles.</summary>
    public Core? Core { get; init; }

    /// <summary>A longer run is checked whole, but only this many of its steps are counted.</summary>
    public int MostCounted { get; init; } = int.MaxValue;

    public int? StackAlignment { get; init; }
}

/// <summary>A folder under targets/, as its family.json describes it. targets/README.md explains each key.</summary>
internal sealed record Family
{
    public const string FileName = "family.json";

    static readonly JsonSerializerOptions Json = new()
    {
        PropertyNamingPolicy = JsonNamingPolicy.CamelCase,
        UnmappedMemberHandling = JsonUnmappedMemberHandling.Disallow,
        Converters = { new JsonStringEnumConverter<Core>(allowIntegerValues: false) },
    };

    public required Installable Compiler { get; init; }

    public required Installable Emulator { get; init; }

    public required IReadOnlyList<string> Compile { get; init; }

    public required IReadOnlyList<string> Link { get; init; }

    public required IReadOnlyList<string> Run { get; init; }

    public required string Unit { get; init; }

    public int ReturnCost { get; init; }

    public string? Trace { get; init; }

    public IReadOnlyList<string> TraceOptions { get; init; } = [];

    public int StackAlignment { get; init; } = 1;

    /// <summary>Accepted so that stored families open. No format needs a library.</summary>
    public bool HasMathLibrary { get; init; } = true;

    public required IReadOnlyList<Chip> Chips { get; init; }

    public static Family Parse(string json, string folder)
    {
        try
        {
            return JsonSerializer.Deserialize<Family>(json, Json) is { Chips.Count: > 0, StackAlignment: > 0 } family
                && family.Chips.All(chip => chip is { TicksPerUnit: > 0, MostCounted: > 0, StackAlignment: null or > 0, Name: [not '.', ..] }
                    && Path.GetFileName(chip.Name) == chip.Name)
                ? family
                : throw new JsonException("It needs a chip, plain names, and a stackAlignment, ticksPerUnit and mostCounted above 0.");
        }
        catch (JsonException error)
        {
            throw new UsageException($"{Path.Combine(folder, FileName)}: {error.Message}");
        }
    }
}
