using EfcGen.Compiler.Graph;
using EfcGen.Tooling.Emulation;
using EfcGen.Tooling.Loading;
using EfcGen.Tooling.Shell;

namespace EfcGen.Tooling.Benchmarking;

/// <summary><c>efcgen bench</c>. An empty list of targets or formats means all that can be run.</summary>
internal sealed record BenchJob(IReadOnlyList<Target> Targets, IReadOnlyList<string> Formats, int Samples, Emulator Emulator, bool Json)
{
    public const int DefaultSamples = 8000, MostSamples = 1_000_000;

    /// <summary>In hertz.</summary>
    public double? Clock { get; init; }

    /// <summary>Further options for the compiler of the generated C, with spaces between them.</summary>
    public string Flags { get; init; } = "";

    public ExitStatus Run(DesignSources sources, string? name, Terminal terminal)
    {
        NumberFormat[] asked = [.. Formats.Select(format => Enum.Parse<NumberFormat>(format, ignoreCase: true))];
        var design = DesignLoader.LoadOne(sources with { ExtraFormats = asked }, name).Warn(terminal);
        var formats = asked.Length == 0 ? design.Design.Formats : asked;
        var targets = Targets.Count == 0 ? Target.BuiltIn : Targets;
        terminal.Error.WriteLine($"Running {design.Name} on {string.Join(", ", targets.Select(target => target.Name))}...");
        var steady = (Samples + 1) / 2;
        var workload = Workload.Of(design, steady, Samples - steady);
        var bench = new Bench(Emulator, workload) { Clock = Clock, Flags = Flags.Split(' ', StringSplitOptions.RemoveEmptyEntries) };
        var result = bench.Run(design, targets, formats);
        if (Json)
        {
            terminal.WriteJson(result);
        }
        else
        {
            WriteTable(result, terminal);
        }

        var remarks = result.Results.SelectMany(row => Remarks(row).Select(remark => (Row: $"{row.Target} {row.Format}", Remark: remark)));
        foreach (var rows in remarks.GroupBy(each => each.Remark, each => each.Row))
        {
            terminal.Error.WriteLine($"{string.Join(", ", rows)}: {rows.Key}");
        }

        return StatusOf(result.Results);
    }

    IEnumerable<string> Remarks(BenchRow row)
    {
        if (row.Message is not null)
        {
            yield return row.Message;
        }

        if (row is { Status: BenchRow.Fine, MeanCycles: null }
            && Targets.Concat(Target.BuiltIn).First(each => each.Name == row.Target).Chip.Core is not null)
        {
            yield return "There are no cycles, since this emulator's trace is in a form that efcgen cannot read.";
        }

        if (row.WhyUnbounded is not null)
        {
            yield return $"There is no bound on its cycles, since {row.WhyUnbounded}.";
        }

        if (row.Load > 1)
        {
            yield return $"warning: A step does not fit the sample period at {Clock / 1e6:0.###} MHz: it takes {100 * row.Load:0} % of it. "
                + "Use a faster clock, a lower SampleRate, or Optimize.Speed.";
        }
    }

    // A row that cannot run is only a remark, unless it was asked for by name or leaves nothing to show.
    ExitStatus StatusOf(IReadOnlyList<BenchRow> rows)
    {
        var unserved = rows.GroupBy(row => Targets.Count > 0 ? row.Target : "")
            .Where(group => group.All(row => row.Status != BenchRow.Fine))
            .SelectMany(group => group)
            .ToList();
        return rows.Any(row => row.Status is BenchRow.Mismatched or BenchRow.Failed) ? ExitStatus.Failed
            : unserved.Any(row => row.Status == BenchRow.ToolMissing) ? ExitStatus.Usage
            : unserved.Count > 0 ? ExitStatus.Failed
            : ExitStatus.Fine;
    }

    void WriteTable(BenchResult result, Terminal terminal)
    {
        terminal.Out.WriteLine(
            $"{result.Design}, emulated. The mean is over the first {result.SteadySamples} steps of {result.Stimulus}.");
        terminal.Out.WriteLine($"The worst case and the comparison add {result.Samples - result.SteadySamples} hostile steps.");
        terminal.Out.WriteLine("Cycles on a Cortex-M are modelled, at zero wait states. The bound is the longest path through the code.");
        terminal.Out.WriteLine();
        string[] share = Clock is null ? [] : ["Of the period"];
        terminal.WriteTable(
            [
                "Target", "Format", "Equals twin", "Per step", "Mean", "Worst", "Flash (B)", "RAM (B)", "Stack (B)",
                "Mean cycles", "Worst cycles", "Bound", .. share,
            ],
            result.Results.Select(row => new[]
            {
                row.Target,
                row.Block is null ? $"{row.Format} {row.Entry}".TrimEnd() : $"{row.Format}, blocks of {row.Block}",
                row.BitExact switch { true => "yes", false => "NO", null => row.Status == BenchRow.Fine ? "no twin" : row.Status },
                row.Unit,
                $"{row.Mean:0.0}",
                $"{row.Worst}",
                $"{row.Flash}",
                $"{row.Ram}",
                $"{row.Stack}",
                $"{row.MeanCycles:0.0}",
                $"{row.WorstCycles}",
                $"{row.BoundCycles}",
            }.Concat(Clock is null ? [] : [Share(row)])),
            labels: 4);
    }

    // Without cycles the share is of instructions, each of which takes at least one.
    static string Share(BenchRow row) => row switch
    {
        { Load: null } => "",
        { WorstCycles: null } => $"over {100 * row.Load:0.0} %",
        _ => $"{100 * row.Load:0.0} %",
    };
}
