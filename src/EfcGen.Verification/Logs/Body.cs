namespace EfcGen.Verification.Logs;

/// <summary>A line near the start of a log, split into cells.</summary>
internal sealed record Row(Line Line, string[] Cells, bool IsComment)
{
    public bool[] IsNumber { get; } = Array.ConvertAll(Cells, Numbers.IsNumber);

    public int Width { get; } = Logs.Cells.Width(Cells);

    public bool StartsWithText => !IsNumber[0] && char.IsLetter(Cells[0].FirstOrDefault());

    public string this[int column] => column < Cells.Length ? Cells[column] : "";

    public int NumbersIn(IEnumerable<int> columns) => columns.Count(column => column < Cells.Length && IsNumber[column]);
}

/// <summary>The table of numbers in a log: how its cells are separated, and the longest run of rows that look alike.</summary>
/// <param name="Cells">Splits a line.</param>
/// <param name="Rows">The lines near the start that are not empty.</param>
/// <param name="Start">Where in <paramref name="Rows"/> that run starts.</param>
/// <param name="Numeric">The columns that hold numbers in it.</param>
/// <param name="Width">The usual number of cells in its rows.</param>
internal sealed record Body(Cells Cells, IReadOnlyList<Row> Rows, int Start, IReadOnlyList<int> Numeric, int Width)
{
    /// <summary>How many rows may have settings beside their numbers.</summary>
    public const int SettingRows = 30;

    /// <summary>
    /// The columns of keys, where settings stand beside the numbers as Tektronix has them: a key, its value, a unit or nothing,
    /// the time, and the channel.
    /// </summary>
    public IReadOnlyList<int> Beside { get; private init; } = [];

    /// <summary>Whether a row above the table is a setting, although it may have a number over every column.</summary>
    public bool IsSetting(Row row) => row.StartsWithText && !Rows[Start].StartsWithText && Beside.Count == 0 && HasSettings
        && row.Line.Number < Rows[Start].Line.Number;

    bool HasSettings { get; init; }

    /// <param name="head">The first lines.</param>
    /// <param name="options">What the user settled.</param>
    /// <param name="isKnown">Whether a title names something that is wanted.</param>
    public static Body Find(IReadOnlyList<Line> head, LogOptions options, Func<string, bool> isKnown)
    {
        var cells = new Cells(options.Separator ?? Declared(head) ?? Likeliest(head, options, isKnown));
        List<Row> rows = [];
        foreach (var line in head)
        {
            var comment = Cells.Comment(line.Text);
            var split = cells.Split(comment ?? line.Text);
            if (split.Length > Cells.MaxColumns)
            {
                throw new LogFault($"{split.Length} columns are more than the limit of {Cells.MaxColumns}.", line.Number);
            }

            if (Cells.Width(split) > 0)
            {
                rows.Add(new(line, split, comment is not null));
            }
        }

        var beside = KeysBeside(rows);
        IEnumerable<int> NumericIn(Row row) =>
            Enumerable.Range(0, row.Cells.Length).Where(column => row.IsNumber[column] && !beside.Contains(column - 1));
        List<List<Row>> runs = [];
        foreach (var row in rows.Where(row => !row.IsComment && row.Line.Number > (options.HeaderLine ?? 0)))
        {
            if (runs.Count == 0 || !NumericIn(runs[^1][0]).SequenceEqual(NumericIn(row))
                || (runs[^1][0].StartsWithText != row.StartsWithText && beside.Count == 0))
            {
                runs.Add([]);
            }

            runs[^1].Add(row);
        }

        // On a tie the later run wins, since settings stand above the data.
        var longest = runs.AsEnumerable().Reverse().MaxBy(run => run.Count * NumericIn(run[0]).Count());
        if (longest is null || !NumericIn(longest[0]).Any())
        {
            throw new LogFault(rows.Count == 0 ? "the file is empty."
                : rows.Count == 1 ? "there are no rows of numbers below the header."
                : $"there are no rows of numbers in its first {head[^1].Number} lines. "
                    + $"Line {rows[^1].Line.Number} is {LogFault.Quote(rows[^1].Line.Text)}. "
                    + $"It was split at {cells.Name}; --separator overrides that.");
        }

        var width = longest.GroupBy(row => row.Width).MaxBy(group => group.Count())!.Key;
        var start = rows.IndexOf(longest[0]);
        return new(cells, rows, start, [.. NumericIn(longest[0])], width)
        {
            Beside = beside,
            HasSettings = rows.Take(start).Any(row => Setting.In(row) is [{ Column: 0 }, ..]),
        };
    }

    static List<int> KeysBeside(List<Row> rows) =>
    [
        .. from row in rows.Take(SettingRows)
           from setting in Setting.In(row)
           where !row.IsComment && row.NumbersIn([setting.Column + 3, setting.Column + 4]) == 2 && row.NumbersIn([setting.Column + 2]) == 0
           group row by setting.Column into keys
           where keys.Count() > 1
           orderby keys.Key
           select keys.Key,
    ];

    // Excel's own way to say it.
    static char? Declared(IReadOnlyList<Line> head) =>
        head is [var first, ..] && first.Text.Trim('"', ' ') is ['s' or 'S', 'e' or 'E', 'p' or 'P', '=', var separator]
            ? separator
            : null;

    // The right separator leaves the most digits inside cells that are numbers: at commas, "0,5;1,5" loses "5;1".
    static char Likeliest(IReadOnlyList<Line> head, LogOptions options, Func<string, bool> isKnown)
    {
        var lines = head.Select(line => line.Text).Where(text => Cells.Comment(text) is null && text.Any(char.IsDigit))
            .TakeLast(50).ToList();
        var scores = Cells.Separators.Select(separator =>
        {
            var rows = lines.Select(new Cells(separator).Split).ToList();
            var digits = rows.Sum(row => row.Where(Numbers.IsNumber).Sum(cell => cell.Count(char.IsDigit)));
            return (separator, digits, splits: rows.Count(row => row.Count(cell => cell.Length > 0) > 1) * 2 > rows.Count);
        }).ToList();
        var best = scores.Where(score => score.digits == scores.Max(other => other.digits)).ToList();

        // "0,5" is two columns or one: one, if the user says so or a wanted name stands alone above it.
        var single = best.Exists(score => !score.splits) && (options.DecimalMark == ','
            || head.Take(50).Any(line => !line.Text.Contains(',') && isKnown(line.Text.Trim())));
        return best.OrderBy(score => single && score.separator == ',').ThenBy(score => !score.splits).First().separator;
    }
}
