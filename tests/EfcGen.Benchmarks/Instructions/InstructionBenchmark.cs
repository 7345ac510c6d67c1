using System.CommandLine;
using System.Text.RegularExpressions;
using EfcGen.Compiler.Graph;
using EfcGen.Testing;
using EfcGen.Tooling.Benchmarking;
using EfcGen.Tooling.Emulation;
using EfcGen.Tooling.Loading;
using EfcGen.Tooling.Shell;

namespace EfcGen.Benchmarks.Instructions;

/// <summary>Executed instructions per step for every example, under QEMU. docs/benchmarks.md gives the method.</summary>
static partial class InstructionBenchmark
{
    const int Steady = 5000, Hostile = 20_000;

    static readonly (NumberFormat Format, Target Target)[] Cases =
    [
        (NumberFormat.Q15, Target.Named("cortex-m0")),
        (NumberFormat.Q15, Target.Named("cortex-m3")),
        (NumberFormat.Q31, Target.Named("cortex-m3")),
    ];

    public static Command Command()
    {
        var design = new Option<string?>("--design") { Description = "Only this example" };
        var keep = new Option<string?>("--keep") { Description = "Leave each build and its disassembly in this folder" };
        var check = new Option<bool>("--check") { Description = "Fail if a count is above the committed baseline" };
        var update = new Option<bool>("--update") { Description = "Rewrite the baseline and the table in docs/benchmarks.md" };
        var command = new Command("instructions", "Executed instructions per step of every example") { design, keep, check, update };
        command.SetAction(arguments =>
        {
            try
            {
                return Run(arguments.GetValue(design), arguments.GetValue(keep), arguments.GetValue(check), arguments.GetValue(update));
            }
            catch (Exception failure) when (failure.GetBaseException() is DesignException or UsageException or RunFailureException)
            {
                Console.Error.WriteLine(failure.GetBaseException().Message);
                return 1;
            }
        });
        return command;
    }

    static int Run(string? name, string? keep, bool check, bool update)
    {
        if (update && (check || name is not null))
        {
            throw new UsageException("--update measures every example, and goes with neither --design nor --check.");
        }

        var examples = DesignSources.Open(Repository.PathOf("src", "EfcGen.Examples"))
            with
        { ExtraFormats = Enum.GetValues<NumberFormat>() };
        var counts = DesignLoader.Load(examples, name)
            .OrderBy(design => design.Name, StringComparer.Ordinal)
            .SelectMany(design => Measure(design, keep))
            .ToList();
        var ours = counts.FindAll(count => count.Design != Yardstick.Name);
        var compiler = ExternalProgram.Run(Cases[0].Target.Family.Compiler.Program, ["--version"], ".", TimeSpan.FromMinutes(1))
            .Out.Split('\n')[0].Trim();
        var table = Table(counts, compiler);
        Console.Write(table);
        if (update)
        {
            new Baseline(compiler, ours).Write();
            var page = Repository.PathOf("docs", "benchmarks.md");
            File.WriteAllText(page, TableInPage().Replace(File.ReadAllText(page), _ => table));
        }

        return check ? Check(ours, compiler) : 0;
    }

    static List<Count> Measure(LoadedDesign design, string? keep)
    {
        Console.Error.WriteLine($"{design.Name}...");
        var bench = new Bench(new(TimeSpan.FromMinutes(5), keep), Workload.Of(design, Steady, Hostile));
        var steadyOnly = bench with { Workload = bench.Workload with { Hostile = 0 } };
        var floats = Passed(steadyOnly.Run(design, Cases.Select(each => each.Target).Distinct(), [NumberFormat.Float32]).Results);
        var rows = Passed(Cases.AsParallel().AsOrdered().Select(each => bench.Run(design, each.Target, each.Format)));
        List<Count> counts = [.. rows.Select(row => CountOf(design.Name, row, floats.Single(each => each.Target == row.Target).Mean))];
        if (design.Name == Yardstick.Example && Yardstick.IsPresent)
        {
            var apart =
                bench with { Emulator = bench.Emulator with { Keep = keep is null ? null : Path.Combine(keep, Yardstick.Name) } };
            var theirs = Passed(Cases.AsParallel().AsOrdered()
                .Select(each => apart.Run(Yardstick.InPlaceOf(Subject.Of(design, each.Format), each.Target), each.Target, twin: null)));
            counts.AddRange(theirs.Select(row => CountOf(Yardstick.Name, row, null)));
        }

        return counts;
    }

    static List<BenchRow> Passed(IEnumerable<BenchRow> rows) =>
        [.. rows.Select(row => row.Status == BenchRow.Fine
            ? row
            : throw new RunFailureException($"{row.Target} {row.Format}: {row.Message}"))];

    static Count CountOf(string design, BenchRow row, double? floatMean) =>
        new(design, row.Format, row.Target, row.Mean!.Value, row.Worst!.Value, row.Flash!.Value, floatMean);

    static int Check(List<Count> counts, string compiler)
    {
        var baseline = Baseline.Read();
        if (baseline.Compiler != compiler)
        {
            Console.Error.WriteLine($"Not compared: the baseline holds for {baseline.Compiler}, and this is {compiler}.");
            return 0;
        }

        var rises = baseline.Rises(counts).ToList();
        rises.ForEach(Console.Error.WriteLine);
        Console.Error.WriteLine(rises.Count == 0 ? "No count is above the baseline." : "If that is intended, run with --update.");
        return rises.Count == 0 ? 0 : 1;
    }

    static string Table(List<Count> counts, string compiler)
    {
        using var text = new StringWriter { NewLine = "\n" };
        new Terminal(text, text).WriteTable(
            [
                "Design",
                .. Cases.SelectMany(each => new[] { $"{each.Format} on {each.Target.Name[^2..].ToUpperInvariant()}", "Flash", "To float" }),
            ],
            counts.GroupBy(count => count.Design).Select(row => row
                .SelectMany(count => new[] { $"{count.Mean:0} / {count.Worst}", $"{count.Flash}", $"{count.Mean / count.Float:0.000}" })
                .Prepend(row.Key)));
        return $"{text}\nMean / worst emulated instructions per step, and bytes of flash, with {compiler}.\n";
    }

    [GeneratedRegex(@"(?<=<!-- instructions -->\n).*?(?=<!-- /instructions -->)", RegexOptions.Singleline)]
    private static partial Regex TableInPage();
}
