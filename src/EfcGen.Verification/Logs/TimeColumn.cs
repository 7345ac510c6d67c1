namespace EfcGen.Verification.Logs;

/// <summary>Finds the column that holds a log's time.</summary>
internal sealed class TimeColumn(Body body, Header header, Numbers numbers)
{
    /// <summary>A column's readable cells near the start.</summary>
    public List<double> Stamps(Column column) =>
    [
        .. header.Data.Select(row => row[column.Index])
            .Select(cell => Numbers.Clock(cell) ?? (numbers.TryRead(cell, out var stamp) is null ? stamp : double.NaN))
            .Where(double.IsFinite),
    ];

    /// <summary>Among several, the finest that advances: "T" may as well be a temperature.</summary>
    public Source? Find(ColumnFinder finder, IEnumerable<Recipe> recipes)
    {
        var named = finder.Candidates(finder.Time, header).SelectMany(group => group).ToList();
        if (finder.IsMapped(finder.Time))
        {
            return named[0];
        }

        // An oscilloscope names it in any language, so there it is known by its place and its unit.
        var byUnit = header.Columns.Take(2)
            .Where(column => Units.Find(column.Unit ?? "")?.Base == "s" && (column.UnitCell is not null || column.Index == 0))
            .Select(column => new Source(finder.Time, column, column.Unit, IsMapped: false));
        var taken = recipes.SelectMany(recipe => recipe.Terms).Select(term => term.Column.Source.Column.Index);
        var free = body.Numeric.Except(taken).ToHashSet();
        bool MayBeTime(Source source) => free.Contains(source.Column.Index) && (Units.Find(source.Unit ?? "s")?.Base is "s" or null);
        return named.Concat(byUnit).Where(MayBeTime).Where(Advances).MaxBy(source => Stamps(source.Column).Distinct().Count())
            ?? named.Find(source => MayBeTime(source) && source.Column.Titles[0] != "T");
    }

    bool Advances(Source source)
    {
        var stamps = Stamps(source.Column);
        var steps = stamps.Zip(stamps.Skip(1), (before, after) => after - before).ToList();
        return steps.Count(step => step > 0) > 5 * steps.Count(step => step < 0);
    }
}
