using EfcGen.Compiler.Graph;
using EfcGen.Tooling.Emulation;
using EfcGen.Tooling.Loading;
using EfcGen.Tooling.Shell;

namespace EfcGen.Tooling.Benchmarking;

/// <summary><c>efcgen bench</c>. An empty list of targets or formats means all that can be run.</summary>
internal sealed record BenchJob(IReadOnlyList<Target> Targets, IReadOnlyList<string> Formats, int Samples, Emulator Emulator, bool Json)
{
    public const int DefaultSamples = 8000, MostSamples = 1_000_000;

    public ExitStatus Run(DesignSources sources, string? name, Terminal terminal)
    {
        NumberFormat[] asked = [.. Formats.Select(format => Enum.Parse<NumberFormat>(format, ignoreCase: true))];
        var design = DesignLoader.LoadOne(sources with { ExtraFormats = asked }, name).Warn(terminal);
        var formats = asked.Length == 0 ? design.Design.Formats : asked;
        var targets = Targets.Count == 0 ? Target.BuiltIn : Targets;
        terminal.Error.WriteLine($"Running {design.Name} on {string.Join(", ", targets.Select(target => target.Name))}...");
        var steady = (Samples + 1) / 2;
        var workload = Workload.Of(design, steady, Samples - steady);
        var result = new Bench(Emulator, workload).Run(design, targets, formats);
        if (Json)
        {
            terminal.WriteJson(result);
        }
        else
        {
            WriteTable(result, terminal);
        }

        foreach (var rows in result.Results.Where(row => row.Message is not null).GroupBy(row => row.Message))
        {
            terminal.Error.WriteLine($"{string.Join(", ", rows.Select(row => $"{row.Target} {row.Format}"))}: {rows.Key}");
        }

        return StatusOf(result.Results);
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

    static void WriteTable(BenchResult result, Terminal terminal)
    {
        terminal.Out.WriteLine(
            $"{result.Design}, emulated. The mean is over the first {result.SteadySamples} steps of {result.Stimulus}.");
        terminal.Out.WriteLine($"The worst case and the comparison add {result.Samples - result.SteadySamples} hostile steps.");
        terminal.Out.WriteLine();
        terminal.WriteTable(
            ["Target", "Format", "Equals twin", "Per step", "Mean", "Worst", "Flash (B)", "RAM (B)", "Stack (B)"],
            result.Results.Select(row => new[]
            {
                row.Target,
                row.Format,
                row.BitExact switch { true => "yes", false => "NO", null => row.Status == BenchRow.Fine ? "no twin" : row.Status },
                row.Unit,
                $"{row.Mean:0.0}",
                $"{row.Worst}",
                $"{row.Flash}",
                $"{row.Ram}",
                $"{row.Stack}",
            }),
            labels: 4);
    }
}
