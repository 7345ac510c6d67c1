using static System.FormattableString;

namespace EfcGen.Verification;

/// <summary>What a comparison found.</summary>
public sealed class ComparisonResult
{
    internal ComparisonResult()
    {
    }

    /// <summary>The design's name.</summary>
    public required string Design { get; init; }

    /// <summary>Where the inputs came from.</summary>
    public required string Stimulus { get; init; }

    /// <summary>The steps that were run, the skipped ones included.</summary>
    public required long Samples { get; init; }

    /// <summary>The steps at the start that the errors leave out.</summary>
    public required long Skipped { get; init; }

    /// <summary>In Hz: the design's, or else the log's, where there is one.</summary>
    public required double? SampleRate { get; init; }

    /// <summary>The inputs as the stimulus gave them, before they were clamped and quantised.</summary>
    public required IReadOnlyList<RangeUse> Inputs { get; init; }

    /// <summary>One for each twin, in the order given.</summary>
    public required IReadOnlyList<FormatResult> Formats { get; init; }

    /// <summary>How each input was made from a log's columns, where it is not simply the column of its name.</summary>
    public required IReadOnlyList<string> Conversions { get; init; }

    /// <summary>Gaps in time, clipped inputs, and whatever was assumed about a log.</summary>
    public required IReadOnlyList<string> Warnings { get; init; }

    /// <summary>Whether every output that has a <c>Tolerance</c> stayed within it, in every format.</summary>
    public bool Passed => Formats.All(format => format.Outputs.All(output => output.Passed));

    /// <summary>An output's error, by its name in the manifest or in C#.</summary>
    /// <param name="name">The output.</param>
    /// <param name="format">The twin, where several were compared.</param>
    /// <exception cref="ArgumentException">There is no such output, or not exactly one such twin.</exception>
    public OutputError Output(string name, Format? format = null)
    {
        var twins = Formats.Where(
            twin => format is null || twin.Format.Equals(format.ToString(), StringComparison.OrdinalIgnoreCase)).ToList();
        if (twins is not [{ Outputs: var outputs }])
        {
            throw new ArgumentException(
                $"Name one of the formats {string.Join(", ", Formats.Select(twin => twin.Format))}.", nameof(format));
        }

        return Measuring.PortNames.IndexOf(name, outputs.Select(output => output.Name)) is >= 0 and var index
            ? outputs[index]
            : throw new ArgumentException(
                $"{Design} has no output '{name}', only {string.Join(", ", outputs.Select(o => o.Name))}.", nameof(name));
    }

    /// <summary>A line for each output and each warning, made for the message of an assertion.</summary>
    public override string ToString() => string.Join('\n', Formats
        .SelectMany(format => format.Outputs.Select(output => $"{format.Format} {output}"))
        .Prepend(Invariant($"{Design} on {Stimulus}, {Samples} samples:"))
        .Concat(Warnings));
}
