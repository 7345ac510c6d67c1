namespace EfcGen.Tooling.Benchmarking;

/// <summary>What <c>efcgen bench --json</c> prints.</summary>
/// <param name="Design">The class's name.</param>
/// <param name="Stimulus">Where the steady samples come from.</param>
/// <param name="Samples">Steady and hostile together.</param>
/// <param name="SteadySamples">Those at the start, over which the mean is taken.</param>
/// <param name="Results">One for each target and format.</param>
internal sealed record BenchResult(string Design, string Stimulus, int Samples, int SteadySamples, IReadOnlyList<BenchRow> Results);

/// <summary>One format on one target. The figures are null where it did not run.</summary>
/// <param name="Target">The chip.</param>
/// <param name="Format">As in the manifest.</param>
/// <param name="Status">One of the constants below.</param>
/// <param name="Unit">Of the mean and the worst: instructions or cycles.</param>
internal sealed record BenchRow(string Target, string Format, string Status, string Unit)
{
    public const string Fine = "ok", Mismatched = "mismatch", Failed = "failed",
        ToolMissing = "missing-tool", Unsupported = "unsupported";

    /// <summary>The samples in a call, where the row is of the block function. Its counts are still per sample.</summary>
    public int? Block { get; init; }

    /// <summary>The entry whose calls the row counts in place of the step's.</summary>
    public string? Entry { get; init; }

    /// <summary>Whether every output equalled the twin's. Float32 has no twin.</summary>
    public bool? BitExact { get; init; }

    public double? Mean { get; init; }

    public int? Worst { get; init; }

    /// <summary>Modelled on a Cortex-M, counted on an AVR, and null elsewhere.</summary>
    public double? MeanCycles { get; init; }

    public int? WorstCycles { get; init; }

    /// <summary>The longest path through the disassembly, on a Cortex-M.</summary>
    public int? BoundCycles { get; init; }

    public string? WhyUnbounded { get; init; }

    /// <summary>The share of the sample period at <c>--clock</c>: of the bound, or else of the worst step seen.</summary>
    public double? Load { get; init; }

    public int? Flash { get; init; }

    public int? Ram { get; init; }

    public int? Stack { get; init; }

    public Mismatch? Mismatch { get; init; }

    public string? Message { get; init; }
}

/// <summary>The first raw output that differs from the twin's. Samples count from 0.</summary>
internal sealed record Mismatch(int Sample, string Output, int Expected, int Actual, IReadOnlyList<int> Inputs);
