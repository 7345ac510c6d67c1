using System.Text.RegularExpressions;

namespace EfcGen.Verification.Logs;

/// <summary>What stands above a log's numbers.</summary>
/// <param name="Line">The line of the names, or null in a log without any.</param>
/// <param name="Columns">As many as a row may have.</param>
/// <param name="Data">The rows of data near the start.</param>
/// <param name="Skipped">Lines between the names and the data that are neither.</param>
/// <param name="Cells">Splits a line.</param>
internal sealed partial record Header(
    long? Line, IReadOnlyList<Column> Columns, IReadOnlyList<Row> Data, IReadOnlyList<Line> Skipped, Cells Cells)
{
    /// <summary>The sample rate, where a setting gives it.</summary>
    public StatedRate? Rate { get; init; }

    /// <summary>A sentence on what was taken for the layout, and on the options that override it.</summary>
    public string Guess => $"Lines were split at {Cells.Name}, and {(Line is null ? "none" : $"line {Line}")} was taken for the names; "
        + "--separator and --header LINE override that.";

    public static Header Find(Body body, int? given, Func<string, bool> isKnown)
    {
        var names = given switch
        {
            null => Numbered(body) ?? Likeliest(body, isKnown),
            0 => null,
            _ => body.Rows.FirstOrDefault(row => row.Line.Number == given)
                ?? throw new LogFault("--header names this line, but it is empty or too far down.", given),
        };
        return names is null ? Without(body) : Below(body, names);
    }

    static Header Without(Body body)
    {
        // A row of mostly numbers is data even if it is damaged, so that the damage is reported.
        bool IsData(Row row) => row.NumbersIn(body.Numeric) == body.Numeric.Count
            || (row.IsNumber[0] && row.IsNumber.Count(isNumber => isNumber) * 2 > row.Width)
            || (row[0] == "" && row.IsNumber[1..row.Width].All(isNumber => isNumber) && row == body.Rows[Math.Max(body.Start - 1, 0)])
            || (row.Width == body.Width && row.NumbersIn(body.Numeric) * 2 > body.Numeric.Count);
        var data = body.Rows.Where(row => !row.IsComment).SkipWhile(row => !IsData(row) || body.IsSetting(row)).ToList();
        var width = Math.Max(
            body.Width, data.Where(row => row.Line.Number >= body.Rows[body.Start].Line.Number).Min(row => row.Cells.Length));
        return new(null, [.. Enumerable.Range(0, width).Select(index => new Column(index, [], null))], data, [], body.Cells);
    }

    // Keysight names its channels 1, 2, 3 after "x-axis", and pandas names its columns 0, 1, 2 where they had no names.
    static Row? Numbered(Body body)
    {
        static bool IsSmall(string cell) => cell.Length is 1 or 2 && cell.All(char.IsAsciiDigit);
        bool IsChannels(Row row, Row next) => row.StartsWithText && !body.Rows[body.Start].StartsWithText && row.Width == body.Width
            && row.Cells[1..row.Width].Any(IsSmall) && row.Cells.Distinct().Count() >= row.Width && Setting.In(row).Count == 0
            && row.Cells[1..row.Width].All(cell => IsSmall(cell) || !Numbers.IsNumber(cell))
            && (IsUnits(body, next.Cells)
                || (next == body.Rows[body.Start] && row == body.Rows[0] && TimeNames.Usual.Contains(Column.KeyOf(row[0]))));
        var first = body.Rows[0].Cells.SkipWhile(cell => cell == "").ToList();
        var isPandas = first.Count > 1 && first.SequenceEqual(first.Select((_, index) => $"{index}")) && body.Rows.Count > 3
            && body.Rows.Skip(1).All(row => row.Cells.TakeLast(first.Count).All(cell => cell.Contains('.')));
        return isPandas ? body.Rows[0]
            : body.Rows.Take(body.Start).Zip(body.Rows.Skip(1)).FirstOrDefault(pair => IsChannels(pair.First, pair.Second)).First;
    }

    static Row? Likeliest(Body body, Func<string, bool> isKnown)
    {
        (Row? Row, int Known, int Rank) best = (null, 0, 0);
        foreach (var row in body.Rows.Take(body.Start))
        {
            if (!row.IsComment && row.NumbersIn(body.Numeric) == body.Numeric.Count && best.Known > 0 && !body.IsSetting(row))
            {
                break;
            }

            var titles = Titles(body, row);
            var known = titles.Distinct().Count(isKnown);
            var kind = Setting.In(row) is [{ Column: 0 } setting, ..] && known < body.Numeric.Count ? setting.Kind : (SettingKind?)null;
            if (kind is not (null or SettingKind.Names) && row != body.Rows[body.Start - 1])
            {
                continue;
            }

            var rank = kind == SettingKind.Names ? 2 : IsUnits(body, titles) || kind is not null ? 0 : 1;
            var fits = Cells.Width(titles) >= body.Numeric[^1] + (row.IsComment ? 1 : 0) && (titles.Length > 1 || body.Width == 1);
            if (body.Numeric.Count(column => column < titles.Length && Numbers.IsNumber(titles[column])) * 2 < body.Numeric.Count
                && (known > 1 || (fits && (known > 0 || titles.Length >= body.Width)))
                && (known, rank).CompareTo((best.Known, best.Rank)) >= 0)
            {
                best = (row, known, rank);
            }
        }

        // "Second,Volt" has a known word in it, but the names are in the row above.
        return best.Row is { } units && units.Width > 1
            && units.Cells.Take(units.Width).All(cell => cell.Length > 1 && Units.LooksLikeUnit(cell))
            && body.Rows.TakeWhile(row => row != units).LastOrDefault() is { } above
            && above.Width == units.Width && above.NumbersIn(body.Numeric) == 0 ? above : best.Row;
    }

    public static Header Below(Body body, Row names)
    {
        var below = body.Rows.SkipWhile(row => row != names).Skip(1).ToList();
        var block = below.TakeWhile(row => row.IsComment || row.StartsWithText || row.NumbersIn(body.Numeric) == 0).ToList();
        if (block.Exists(row => body.IsSetting(row) && Setting.In(row) is [{ Column: 0 }, ..]))
        {
            below.RemoveAll(row => block.Contains(row) && body.IsSetting(row) && !Units.IsKnown(row[0]));
        }

        var between = below.TakeWhile(row => row.IsComment || row.NumbersIn(body.Numeric) == 0 || IsUnits(body, row.Cells)).ToList();
        var data = below.Skip(between.Count).Where(row => !row.IsComment).ToList();
        if (data.Count == 0)
        {
            throw new LogFault("there are no rows of numbers below the header.");
        }

        var titles = Titles(body, names);
        var more = between.Select(row => (row, cells: Titles(body, row))).ToList();
        var above = body.Rows.TakeWhile(row => row != names).LastOrDefault();
        var units = more.Select(row => row.cells).FirstOrDefault(cells => IsUnits(body, cells))
            ?? (above is not null && above.Width == names.Width
                && above.Cells.Take(above.Width).All(Units.LooksLikeUnit) ? above.Cells : []);
        var isLabelled = more.Exists(row => row.cells == units && Setting.In(row.row) is [{ Column: 0 }, ..]);
        var text = more.Where(row => !row.row.IsComment && row.cells != units).ToList();

        var shift = titles.Length < body.Width && Cells.Width(titles) == body.Width - 1 && StartsWithIndex(titles[0], data) ? 1 : 0;
        if (titles.Length + shift < body.Width)
        {
            throw new LogFault(
                $"the header has {titles.Length} names, but line {body.Rows[body.Start].Line.Number} has {body.Width} cells. "
                + (body.Cells.Separator == ',' ? "Decimal commas need quotes or another separator. Otherwise use" : "Use")
                + " --header 0, and --map with the columns' numbers.",
                names.Line.Number);
        }

        string? At(string[] cells, int index) =>
            index >= shift && index - shift < cells.Length && cells[index - shift] != "" ? cells[index - shift] : null;
        // Beside an interval, the first column only counts the samples, and its "X" must not pass for a signal.
        var interval = IntervalOf(titles, units);
        var columns = Enumerable.Range(0, titles.Length + shift).Select(index => new Column(
            index,
            index == 0 && interval is not null
                ? []
                : [.. text.Select(row => row.cells).Prepend(titles).Select(cells => At(cells, index)).OfType<string>()],
            !isLabelled && At(units, index) is { } unit && Units.Bare(unit) is not ("" or "-" or "1") and var bare ? bare : null));
        var skipped = text.Where(row => row.row.Line.Text.Any(char.IsLetterOrDigit)).Select(row => row.row.Line);
        return new(names.Line.Number, [.. columns], data, [.. skipped], body.Cells)
        {
            Rate = 1 / interval is { } rate ? new(rate, 0, $"the Increment on line {names.Line.Number}") : null,
        };
    }

    // Names are often separated otherwise than the numbers: behind a comment mark, or with blanks before their units.
    static string[] Titles(Body body, Row row)
    {
        var text = Cells.Comment(row.Line.Text) ?? row.Line.Text;
        if (body.Cells.Separator != ' ' && (row.Width > 1 || body.Width == 1))
        {
            return row.Cells;
        }

        string[][] splits =
        [
            .. "\t;,".Where(text.Contains).Select(separator => new Cells(separator).Split(text)),
            text.Contains('"') ? new Cells(' ').Split(text) : [.. TitleWithUnit().Matches(text).Select(match => match.Value.Trim())],
            new Cells(' ').Split(text),
            WideGap().Split(text.Trim()),
            [text.Trim()],
        ];
        return splits.FirstOrDefault(split => Cells.Width(split) == body.Width)
            ?? splits.FirstOrDefault(split => Cells.Width(split) == body.Width - 1) ?? row.Cells;
    }

    static bool IsUnits(Body body, string[] cells)
    {
        var filled = body.Numeric.Where(column => column < cells.Length && cells[column] is not ("" or "-" or "1"))
            .Select(column => cells[column]).ToList();
        return filled.Exists(Units.LooksLikeUnit) && !filled.Exists(Numbers.IsNumber)
            && filled.Count(Units.LooksLikeUnit) * 2 >= filled.Count;
    }

    // R and pandas can leave the first column, which counts the rows, without even an empty name.
    static bool StartsWithIndex(string firstTitle, List<Row> data)
    {
        var numbers = new Numbers(null, ',', data.Select(row => row[1]));
        List<double> Steps(int column)
        {
            var values = data.Select(row => numbers.TryRead(row[column], out var value) is null ? value : double.NaN).ToList();
            return [.. values.Zip(values.Skip(1), (a, b) => b - a)];
        }

        return data.Count > 1 && Steps(0).TrueForAll(step => step == 1)
            && (!Column.Read(firstTitle).Any(reading => TimeNames.Usual.Contains(reading.Key) || Names.Index.Contains(reading.Key))
                || Steps(1).TrueForAll(step => step > 0));
    }

    // Rigol writes "Start,Increment" among the names, and their values among the units.
    static double? IntervalOf(string[] titles, string[] units)
    {
        var column = Array.FindIndex(titles, title => Column.KeyOf(title) == "increment");
        return column >= 0 && column < units.Length && new Numbers(null, ',', []).TryRead(units[column], out var interval) is null
            && interval > 0
            ? interval
            : null;
    }

    [GeneratedRegex(@"[^\s\[(]+\s*(\[[^\]]*\]|\([^)]*\))?|\[[^\]]*\]|\([^)]*\)", RegexOptions.NonBacktracking)]
    private static partial Regex TitleWithUnit();

    [GeneratedRegex(@"\s{2,}")]
    private static partial Regex WideGap();
}
