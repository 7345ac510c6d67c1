using System.CommandLine;
using EfcGen.Compiler.Graph;
using EfcGen.Testing;
using EfcGen.Tooling.Benchmarking;
using EfcGen.Tooling.Emulation;
using EfcGen.Tooling.Loading;
using EfcGen.Tooling.Shell;

namespace EfcGen.Benchmarks.Instructions;

/// <summary>The cost of a step of every example and kernel, under emulators. docs/benchmarks.md gives the method.</summary>
static class InstructionBenchmark
{
    const int Steady = 5000, Hostile = 5000;

    static readonly (NumberFormat Format, Target Target)[] Cases =
    [
        (NumberFormat.Q15, Target.Named("cortex-m0")),
        (NumberFormat.Q15, Target.Named("cortex-m3")),
        (NumberFormat.Q15, Target.Named("cortex-m4f")),
        (NumberFormat.Q31, Target.Named("cortex-m3")),
        (NumberFormat.Q31, Target.Named("cortex-m4f")),
        (NumberFormat.Float32, Target.Named("cortex-m4f")),
    ];

    // Their emulators are slow, so only the README's example runs on them.
    static readonly (NumberFormat Format, Target Target)[] SmallCores =
        [(NumberFormat.Q15, Target.Named("rv32ec")), (NumberFormat.Q15, Target.Named("atmega328p"))];

    public static Command Command()
    {
        var design = new Option<string?>("--design") { Description = "Only this example" };
        var keep = new Option<string?>("--keep") { Description = "Leave each build and its disassembly in this folder" };
        var check = new Option<bool>("--check") { Description = "Fail if a count is above the committed baseline" };
        var update = new Option<bool>("--update") { Description = "Rewrite the baseline and the tables in the manual" };
        var command = new Command("instructions", "Instructions and cycles per step of every example") { design, keep, check, update };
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

        DesignSources[] sources =
        [
            DesignSources.Open(Repository.PathOf("src", "EfcGen.Examples")),
            DesignSources.Open(Repository.PathOf("tests", "EfcGen.Benchmarks", "Instructions", "Kernels.cs")),
        ];
        var counts = sources
            .Where(each => name is null || DesignClasses.In(each.Trees).Any(type => type.Identifier.ValueText == name))
            .SelectMany(each => DesignLoader.Load(each with { ExtraFormats = Enum.GetValues<NumberFormat>() }, name)
                .OrderBy(design => design.Name, StringComparer.Ordinal))
            .SelectMany(design => Measure(design, keep))
            .ToList();
        if (counts.Count == 0)
        {
            throw new UsageException($"There is no example or kernel '{name}'.");
        }

        var compiler = ExternalProgram.Run(Cases[0].Target.Family.Compiler.Program, ["--version"], ".", TimeSpan.FromMinutes(1))
            .Out.Split('\n')[0].Trim();
        var tables = new CountTables(counts, compiler);
        Console.Write(tables.All());
        if (update)
        {
            new Baseline(compiler, counts).Write();
            tables.WriteIntoManual();
        }

        return check ? Check(counts, compiler) : 0;
    }

    static List<Count> Measure(LoadedDesign design, string? keep)
    {
        Console.Error.WriteLine($"{design.Name}...");
        var bench = new Bench(new(TimeSpan.FromMinutes(5), keep), Workload.Of(design, Steady, Hostile));
        var cases = design.Name == CountTables.Featured ? [.. Cases, .. SmallCores] : Cases;
        return [.. cases.AsParallel().AsOrdered()
            .SelectMany(each => bench.Run(design, [each.Target], [each.Format]).Results)
            .Select(row => CountOf(row.Block is null ? design.Name : $"{design.Name}, blocks of {row.Block}", row))];
    }

    static Count CountOf(string design, BenchRow row) => row.Status == BenchRow.Fine
        ? new(design, row.Format, row.Target, row.Mean!.Value, row.Worst!.Value, row.MeanCycles, row.BoundCycles, row.Flash!.Value)
        : throw new RunFailureException($"{design}, {row.Format} on {row.Target}: {row.Message}");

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
}
