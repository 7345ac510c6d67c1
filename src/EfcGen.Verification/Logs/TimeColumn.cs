using static System.FormattableString;

namespace EfcGen.Verification.Logs;

/// <summary>Finds what tells a log's time.</summary>
/// <param name="layout">The log.</param>
/// <param name="numbers">Reads its cells.</param>
/// <param name="recipes">The signals, whose columns are not the time.</param>
internal sealed class TimeColumn(Layout layout, Numbers numbers, IEnumerable<Recipe> recipes)
{
    // 9600 baud. Lines that come more slowly than any link would carry them were sent as they were sampled.
    const double SlowestLink = 960;

    readonly Header header = layout.Header;
    readonly HashSet<int> free = [.. layout.Body.Numeric.Except(recipes.SelectMany(recipe => recipe.Columns))];

    /// <summary>The rate at which a terminal stamped the lines, where that is the sample rate and not that of a buffer's dump.</summary>
    public StatedRate? TerminalRate
    {
        get
        {
            var lines = header.Data.Select(row => row.Line).Where(line => line.Stamp is not null).ToList();
            var seconds = lines.Count > 2 ? lines[^1].Stamp!.Value - lines[0].Stamp!.Value : 0;
            return seconds > 0 && lines.Skip(1).Sum(line => line.Text.Length + 2) < 0.9 * SlowestLink * seconds
                ? new((lines.Count - 1) / seconds, 0.1, "the stamp before each line")
                : null;
        }
    }

    /// <summary>A sentence on a column that has no name of the time's, but rises as one would.</summary>
    public string Hint(string role) =>
        header.Columns.FirstOrDefault(column => free.Contains(column.Index) && Stamps(column) is { Count: > 4 } stamps && Rises(stamps)
            && new Steps(stamps) is { Varies: false, Period: not 1 }) is { } rising
            ? Invariant($" If {rising}, which rises evenly, is the time, say so with --map {role}=#{rising.Index + 1}.")
            : "";

    /// <summary>A column's readable cells near the start.</summary>
    public List<double> Stamps(Column column) =>
    [
        .. header.Data.Where(row => row.Line.IsEnded || header.Data.Count < 4).Select(row => row[column.Index])
            .Select(cell => Numbers.Clock(cell) ?? (numbers.TryRead(cell, out var stamp) is null ? stamp : double.NaN))
            .Where(double.IsFinite),
    ];

    /// <summary>Among several, the finest that advances: "T" may as well be a temperature.</summary>
    public Source? Find(ColumnFinder finder)
    {
        // A date or a time of day is read as seconds, whatever stands for its unit: "hh:mm:ss", "TS".
        bool IsClock(Column column) => Numbers.Clock(header.Data[^1][column.Index]) is not null;
        Source InOwnUnit(Source source) => IsClock(source.Column) && source.Unit is not null ? source with { Unit = "s" } : source;
        var named = finder.Candidates(finder.Time, header).SelectMany(group => group).Select(InOwnUnit).ToList();
        if (finder.IsMapped(finder.Time))
        {
            return named[0];
        }

        Source AsTime(Column column) => InOwnUnit(new(finder.Time, column, column.Unit, IsMapped: false));
        bool MayBeTime(Source source) => free.Contains(source.Column.Index) && (Units.Find(source.Unit ?? "s")?.Base is "s" or null);
        Source? Finest(IEnumerable<Source> sources) => sources.MaxBy(source => Stamps(source.Column).Distinct().Count());

        // An oscilloscope names it in any language, so there it is known by its place and its unit.
        var byUnit = header.Columns.Take(2)
            .Where(column => Units.Find(column.Unit ?? "")?.Base == "s" && (column.UnitCell is not null || column.Index == 0));
        var byHint = header.Columns.Where(
            column => column.Titles.Any(TimeNames.MayBeIn) || Units.Find(column.Unit ?? "")?.Base == "s" || IsClock(column));
        return Finest(named.Concat(byUnit.Select(AsTime)).Where(MayBeTime).Where(Advances))
            ?? Finest(byHint.Select(AsTime).Where(MayBeTime).Where(source => Rises(Stamps(source.Column))))
            ?? named.Find(source => MayBeTime(source) && source.Column.Titles[0] != "T");
    }

    static (int Up, int Down) Moves(List<double> stamps) =>
        (stamps.Zip(stamps.Skip(1)).Count(pair => pair.Second > pair.First),
            stamps.Zip(stamps.Skip(1)).Count(pair => pair.Second < pair.First));

    // Stricter than Advances, for a column whose name only hints at time: a dead time may change once or twice.
    static bool Rises(List<double> stamps) => Moves(stamps) is var (up, down) && up > 2 && up * 50 > stamps.Count && up > 100 * down;

    bool Advances(Source source) => Moves(Stamps(source.Column)) is var (up, down) && up > 5 * down;
}
