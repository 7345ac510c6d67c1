using EfcGen.Simulation;
using EfcGen.Simulation.Paper;
using EfcGen.Simulation.Robust;
using static System.FormattableString;

namespace EfcGen.Tooling.Paper;

/// <summary>A table of text, whose first <paramref name="Labels"/> columns are not figures.</summary>
internal sealed record TextTable(string Caption, IReadOnlyList<string> Header, IReadOnlyList<IReadOnlyList<string>> Rows, int Labels);

/// <summary>The results as tables, for the terminal and the page alike.</summary>
internal static class PaperTables
{
    const string Lost = "lost";

    public static IEnumerable<TextTable> Two(IReadOnlyList<TableTwoCell> cells) => TableTwo.Rigs.Select(rig => new TextTable(
        $"Table II on the {rig.Name} rig: RMS angle error (rad) at 1000 rpm and full load, simulated."
            + (rig == Rig.Paper ? " Dead time and encoder offset are fitted to the paper's nominal row." : ""),
        ["Observer", "Format", .. Mismatch.TableTwo.Select(each => each.Name)],
        [.. cells.Where(cell => cell.Rig == rig.Name).GroupBy(cell => cell.Observer).SelectMany(own => RowsOf(rig, own))],
        Labels: 2));

    public static TextTable Three(IReadOnlyList<TableThreeCell> cells) => new(
        "Table III: current THD (%) on the paper rig, and the mean instructions of a step on an emulated chip, with fixed parameters.",
        ["Observer", "THD paper", "THD double", "THD q15", "THD q31", "Time paper (us)", "q15 Cortex-M0", "q31 Cortex-M3"],
        [
            .. cells.GroupBy(cell => cell.Observer).Select(row => (string[])
            [
                row.Key,
                Figure(row.First().PaperThdPercent, "0.00"),
                .. row.Select(cell => Figure(cell.ThdPercent, "0.00", Lost)),
                Figure(row.First().PaperMicroseconds, "0.00"),
                .. row.Skip(1).Select(cell => Figure(cell.Instructions, "0")),
            ]),
        ],
        Labels: 1);

    public static TextTable Beyond(Rig rig, IReadOnlyList<RobustCell> cells) => new(
        $"Beyond the paper: robust-efc on the {rig.Name} rig, simulated, with the dead time told 10 % short and 10 % long. The worst RMS "
            + "angle error of each set of runs, or the most electrical turns "
            + Invariant($"until the error stays below {RobustTable.LockBand} rad."),
        ["Motor", "Case", "Unit", "rpm", .. cells.Select(cell => cell.Format).Distinct()],
        [
            .. cells.GroupBy(cell => (cell.Motor, cell.Case, cell.Unit, cell.Rpm)).Select(row => (string[])
            [
                row.Key.Motor, row.Key.Case, row.Key.Unit, Figure(row.Key.Rpm, "0"),
                .. row.Select(cell => Figure(cell.Worst, cell.Unit == "rad" ? "0.0000" : "0.00", Lost)),
            ]),
        ],
        Labels: 3);

    /// <summary>One experiment: a row for each panel and format, and a column for each trial.</summary>
    public static TextTable Of(List<TrialCell> own)
    {
        var experiment = Experiments.Named(own[0].Experiment);
        var trials = own.Select(cell => cell.Trial).Distinct().ToList();
        var timed = own.Exists(cell => cell.Settling is not null);
        var settling = timed ? Invariant($", and the time to settle within {Trial.SettlingBand} rad") : "";
        return new(
            $"{experiment.Title}: RMS angle error (rad){settling}.",
            ["Plot", "Format", .. trials],
            [
                .. own.GroupBy(cell => (cell.Panel, cell.Format)).Select(row => (string[])
                    [row.Key.Panel, row.Key.Format, .. trials.Select(trial => Text(row.FirstOrDefault(cell => cell.Trial == trial)))]),
            ],
            Labels: 2);

        static string Text(TrialCell? cell) => cell is null
            ? "-"
            : Figure(cell.Rmse, "0.0000", Lost) + (cell.Settling is { } time ? Invariant($" ({time * 1000:0} ms)") : "");
    }

    static IEnumerable<string[]> RowsOf(Rig rig, IGrouping<string, TableTwoCell> cells)
    {
        var contender = Contender.Named(cells.Key);
        var ours = cells.GroupBy(cell => cell.Format)
            .Select(row => (string[])[contender.Name, row.Key, .. row.Select(cell => Figure(cell.Rmse, "0.0000", Lost))]);
        return rig == Rig.Paper && contender.Published is { } published
            ? ours.Prepend([published.Method, "published", .. published.Rmse.Select(rmse => Figure(rmse, "0.000"))])
            : ours;
    }

    static string Figure(double? value, string format, string none = "-") =>
        value?.ToString(format, System.Globalization.CultureInfo.InvariantCulture) ?? none;
}
