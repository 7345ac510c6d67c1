using EfcGen.Verification;

namespace EfcGen.Tooling.Verifying;

/// <summary>All that <c>efcgen verify</c> found. As it stands, it is what <c>--json</c> prints.</summary>
internal sealed record Findings(
    string Design,
    bool Passed,
    string Stimulus,
    bool ClosedLoop,
    long Samples,
    long Skipped,
    double? SampleRate,
    IReadOnlyList<FormatFindings> Formats,
    IReadOnlyList<RangeUse> Inputs,
    IReadOnlyList<string> Conversions,
    IReadOnlyList<string> Warnings)
{
    const int SourcesKept = 8;

    public static Findings Of(ComparisonResult result, IEnumerable<Attribution> attributions, bool closedLoop) => new(
        result.Design,
        result.Passed,
        result.Stimulus,
        closedLoop,
        result.Samples,
        result.Skipped,
        result.SampleRate,
        [
            .. result.Formats.Zip(attributions, (format, attribution) => new FormatFindings(
                format.Format,
                [.. format.Outputs.Select((output, index) =>
                    OutputFindings.Of(output, [.. attribution.Sources(index).Take(SourcesKept)]))],
                [.. format.States.Select(state =>
                    new StateFindings(state.Name, state.Min, state.Max, state.Lowest, state.Highest, state.Used))],
                attribution.Samples)),
        ],
        result.Inputs,
        result.Conversions,
        result.Warnings);

    /// <summary>Each output in turn, in every format.</summary>
    public IEnumerable<(string Format, OutputFindings Output)> ByOutput() =>
        Formats[0].Outputs.SelectMany((_, index) => Formats.Select(format => (format.Format, format.Outputs[index])));
}

internal sealed record FormatFindings(
    string Format, IReadOnlyList<OutputFindings> Outputs, IReadOnlyList<StateFindings> States, long SourceSamples);

internal sealed record StateFindings(string Name, double Min, double Max, double Lowest, double Highest, double Used);

internal sealed record OutputFindings(
    string Name,
    string? Unit,
    double Rms,
    double Max,
    double Mean,
    double Lsb,
    double RmsLsb,
    double MaxLsb,
    double MeanLsb,
    long MaxAtSample,
    double? ErrorBound,
    double? Tolerance,
    bool Passed,
    double Span,
    double ShareOfSpan,
    bool IsOff,
    IReadOnlyList<ErrorSource> Sources)
{
    public static OutputFindings Of(OutputError e, IReadOnlyList<ErrorSource> sources) => new(
        e.Name, e.Unit, e.Rms, e.Max, e.Mean, e.Lsb, e.Rms / e.Lsb, e.Max / e.Lsb, e.Mean / e.Lsb,
        e.MaxAtSample, e.ErrorBound, e.Tolerance, e.Passed, e.Span, e.ShareOfSpan, e.IsOff, sources);
}
