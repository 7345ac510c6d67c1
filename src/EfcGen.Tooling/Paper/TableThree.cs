using System.Text.RegularExpressions;
using EfcGen.Compiler.Graph;
using EfcGen.Simulation;
using EfcGen.Simulation.Paper;
using EfcGen.Tooling.Benchmarking;
using EfcGen.Tooling.Emulation;
using EfcGen.Tooling.Loading;
using EfcGen.Tooling.Shell;
using Microsoft.CodeAnalysis.Text;

namespace EfcGen.Tooling.Paper;

/// <summary>
/// The paper's Table III: the current's distortion, and in place of time the instructions of a step on an emulated chip.
/// </summary>
internal static partial class TableThree
{
    const int Steps = 500;

    static readonly Dictionary<string, (NumberFormat Format, Target Target)> Chips = new()
    {
        ["q15"] = (NumberFormat.Q15, Target.Named("cortex-m0")),
        ["q31"] = (NumberFormat.Q31, Target.Named("cortex-m3")),
    };

    /// <summary>Why instructions cannot be counted here, or null.</summary>
    public static string? Missing => Chips.Values.Select(chip => chip.Target.Missing).FirstOrDefault(missing => missing is not null);

    public static IEnumerable<Func<TableThreeCell>> Jobs(IReadOnlyList<Contender> contenders) =>
        from contender in contenders
        let design = new Lazy<LoadedDesign>(() => Frozen(contender))
        from format in Contender.Formats
        select new Func<TableThreeCell>(() => Measure(contender, format, design));

    static TableThreeCell Measure(Contender contender, string format, Lazy<LoadedDesign> design)
    {
        var figures = TableTwo.Measure(Rig.Paper, contender, format, new("nominal"));
        var (thd, published) = (figures.Locked ? 100 * figures.Thd : (double?)null, contender.Published);
        var cell = new TableThreeCell(contender.Name, format, thd, null, null, published?.ThdPercent, published?.Microseconds);
        if (!Chips.TryGetValue(format, out var chip) || Missing is not null)
        {
            return cell;
        }

        var inputs = contender.Run(format, new(Machine.Paper, Rig.Paper)).Select(frame => contender.Wiring.Inputs(frame.Sample));
        var workload = new Workload("the paper's rig", _ => inputs, Steps, Hostile: 0);
        var row = new Benchmarking.Bench(Emulator.Default, workload).Run(design.Value, chip.Target, chip.Format);
        return row.Status == BenchRow.Fine
            ? cell with { Target = chip.Target.Name, Instructions = row.Mean }
            : throw new DesignException([$"{contender.Name} in {format} on {chip.Target.Name}: {row.Message}"]);
    }

    // Firmware would not pay for the experiments' tunables. Without the attribute, each is a constant.
    static LoadedDesign Frozen(Contender contender)
    {
        var files = Resources.Files("designs")
            .Select(file => DesignSources.FromText(SourceText.From(Tunable().Replace(file.Value, "")), file.Key))
            .ToList();
        var all = files[0] with { Trees = [.. files.SelectMany(file => file.Trees).DistinctBy(tree => tree.FilePath)] };
        return DesignLoader.LoadOne(all, contender.Wiring.Manifest.Design);
    }

    [GeneratedRegex(@"\[Tunable\([^\]]*\]")]
    private static partial Regex Tunable();
}
