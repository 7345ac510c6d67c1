using System.Globalization;
using EfcGen.Twins;

namespace EfcGen.Tooling.Verifying;

/// <summary>A table of text, whose first <paramref name="Labels"/> columns are words and the rest figures.</summary>
internal sealed record TextTable(IReadOnlyList<string> Header, IReadOnlyList<string[]> Rows, int Labels);

/// <summary>The findings in words and tables, which the terminal and the report share.</summary>
internal sealed class Wording(Findings findings)
{
    public string Method => "The error is the generated code less the design run as plain C#, "
        + (findings.ClosedLoop
            ? "each feeding a motor of its own, on one shaft that the plain C# drives. It includes what the loops make of a rounding, "
                + "such as a decision that falls one step later. "
            : "both running freely on the same quantised inputs. ")
        + "An output's span is its highest value in the run less its lowest."
        + (HasBound ? " The proven bound is for one step from the same state; errors that build up in the states can exceed it." : "");

    public long SourceSamples => findings.Formats.Min(format => format.SourceSamples);

    bool HasBudget => findings.ByOutput().Any(each => each.Output.Tolerance is not null);

    bool HasBound => findings.ByOutput().Any(each => each.Output.ErrorBound is not null);

    public string Length => $"{findings.Samples}"
        + (findings.SampleRate is { } rate ? $" at {rate:0.###} Hz ({findings.Samples / rate:G4} s)" : "")
        + (findings.Skipped > 0 ? $", of which the first {findings.Skipped} are left out of the errors" : "");

    public TextTable Errors => new(
        [
            "Output", "Format", "Largest", "Of span", "RMS", "Mean", "Largest LSB", "RMS LSB",
            .. HasBound ? ["Proven bound"] : (string[])[],
            .. HasBudget ? ["Budget"] : (string[])[],
        ],
        [
            .. findings.ByOutput().Select(each => (string[])
            [
                WithUnit(each.Output.Name, each.Output.Unit), each.Format,
                Figure(each.Output.Max), Share(each.Output.ShareOfSpan), Figure(each.Output.Rms), Figure(each.Output.Mean),
                Counts(each.Output.MaxLsb), Counts(each.Output.RmsLsb),
                .. HasBound ? [Figure(each.Output.ErrorBound)] : (string[])[],
                .. HasBudget ? [Budget(each.Output)] : (string[])[],
            ]),
        ],
        2);

    /// <summary>The inputs, and the states of the first format: the others differ only by their errors.</summary>
    public TextTable Ranges => new(
        ["Signal", "Kind", "Range", "Reached", "Used", "Clipped"],
        [
            .. findings.Inputs.Select(use =>
                new[] { use.Name, "input", Span(use.Min, use.Max), Span(use.Lowest, use.Highest), Percent(use.Used), $"{use.Clipped}" }),
            .. findings.Formats[0].States.GroupBy(use => Whole(use.Name), (name, uses) => new[]
            {
                name, "state", Span(uses.Min(use => use.Min), uses.Max(use => use.Max)),
                Span(uses.Min(use => use.Lowest), uses.Max(use => use.Highest)), Percent(uses.Max(use => use.Used)), "-",
            }),
        ],
        2);

    public static string WithUnit(string name, string? unit) => string.IsNullOrEmpty(unit) ? name : $"{name} ({unit})";

    /// <summary>Every port and member of the instance, with its type and scale in each format.</summary>
    public static TextTable Formats(IReadOnlyList<Manifest> manifests)
    {
        static IEnumerable<(string Name, string Kind, string Range, string Type, double Lsb)> Signals(Manifest manifest) =>
            new[] { ("input", manifest.Inputs), ("output", manifest.Outputs), ("tunable", manifest.Tunables) }
                .SelectMany(group => group.Item2.Select(port =>
                    (WithUnit(port.Name, port.Unit), group.Item1, Span(port.Min, port.Max), port.Type, port.Lsb)))
                .Concat(manifest.States.Where(state => state.Role is "state" or "watch")
                    .DistinctBy(state => Whole(state.Name))
                    .Select(state => (Whole(state.Name), "state", Span(state.Min, state.Max), state.Type, state.Lsb)));
        var all = manifests.Select(manifest => Signals(manifest).ToList()).ToList();
        IEnumerable<string> Scales(int row) => all
            .Select(signals => signals.Find(signal => (signal.Name, signal.Kind) == (all[0][row].Name, all[0][row].Kind)))
            .SelectMany(signal => new[] { signal.Type ?? "-", signal.Type is null or "float" ? "-" : Figure(signal.Lsb) });
        return new(
            ["Signal", "Kind", "Range", .. manifests.SelectMany(each => new[] { $"{each.Format} type", $"{each.Format} LSB" })],
            [.. all[0].Select((signal, i) => (string[])[signal.Name, signal.Kind, signal.Range, .. Scales(i)])],
            2);
    }

    /// <summary>For each output and format, the largest sources that have at least a fiftieth of its error.</summary>
    public TextTable Sources(int most, int width = int.MaxValue) => new(
        ["Output", "Format", "Expression", "RMS alone", "Share"],
        [
            .. findings.ByOutput().SelectMany(each => each.Output.Sources.Take(most)
                .Where(source => source.Share >= 0.02 && each.Output.Max > 0)
                .Select((source, rank) => new[]
                {
                    rank == 0 ? each.Output.Name : "", rank == 0 ? each.Format : "",
                    source.Expression.Length > width ? source.Expression[..(width - 3)] + "..." : source.Expression,
                    Figure(source.Rms), Percent(source.Share),
                })),
        ],
        3);

    /// <summary>In percent, to two digits.</summary>
    public static string Share(double share) => share switch
    {
        0 => "0%",
        < 1e-8 => "under 0.000001%",
        >= 0.1 => $"{100 * share:0}%",
        _ => $"{Math.Round(100 * share, 1 - (int)Math.Floor(Math.Log10(100 * share))):0.#######}%",
    };

    public static string Figure(double? value, string? unit) => $"{Figure(value)} {unit}".TrimEnd();

    static string Figure(double? value) => Math.Abs(value ?? 0) switch
    {
        _ when value is null => "none",
        0 => "0",
        < 0.01 or >= 1e6 => $"{value:0.00e0}",
        >= 999.5 => $"{value:0}",
        _ => $"{value:G3}",
    };

    // An array's elements share one row.
    static string Whole(string state) => state.Split('[') is [var array, _] ? array + "[]" : state;

    static string Budget(OutputFindings output) =>
        output.Tolerance is null ? "none" : $"{Figure(output.Tolerance)} {(output.Passed ? "met" : "MISSED")}";

    static string Counts(double lsbs) =>
        (Math.Round(lsbs, 2) + 0.0).ToString(Math.Abs(lsbs) < 100 ? "0.00" : "0", CultureInfo.InvariantCulture);

    static string Span(double from, double to) => $"{Figure(from)} to {Figure(to)}";

    static string Percent(double share) => share is > 0 and < 0.01 ? $"{100 * share:G1}%" : $"{100 * share:0}%";
}
