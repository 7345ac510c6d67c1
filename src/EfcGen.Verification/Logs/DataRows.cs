namespace EfcGen.Verification.Logs;

/// <summary>Picks the rows of data out of a log's lines, and leaves out those that a capture's start or end has cut.</summary>
/// <param name="lines">From the first row of data on.</param>
/// <param name="layout">How they are laid out.</param>
/// <param name="read">The columns that are read.</param>
/// <param name="warnings">Is told what was left out.</param>
internal sealed class DataRows(IEnumerator<Line> lines, Layout layout, int[] read, List<string> warnings)
{
    // Enough rows to show how a column is written, and the fewest that may be trusted to.
    const int Remembered = 16, FewestForDecimals = 3, FewestForLength = 8;

    readonly Body body = layout.Body;
    readonly int columns = layout.Header.Columns.Count;
    readonly Queue<string> lastCells = [];
    Line? footer, firstBroken;
    long rows, broken;

    /// <summary>Whether a row may be missing before the last one given.</summary>
    public bool FollowsLoss { get; private set; }

    /// <summary>The next row and its cells; null at the end.</summary>
    public (Line Line, string[] Cells)? Next()
    {
        FollowsLoss = false;
        while (lines.MoveNext())
        {
            var line = lines.Current;
            if (Cells.Comment(line.Text) is null && body.Cells.Split(line.Text) is var cells && IsData(line, cells))
            {
                rows++;
                lastCells.Enqueue(cells[body.Numeric[^1]]);
                _ = lastCells.Count > Remembered ? lastCells.Dequeue() : null;
                return (line, cells);
            }
        }

        if (footer is { } text)
        {
            warnings.Add($"The text from line {text.Number} on is not data and was left out: {LogFault.Quote(text.Text)}.");
        }

        if (firstBroken is { } first)
        {
            warnings.Add($"Line {first.Number} is no whole row and was left out: {LogFault.Quote(first.Text)}."
                + (broken > 1 ? $" There are {broken} such lines in all." : ""));
        }

        return rows > 0 ? null : throw new LogFault($"there is no whole row of numbers. {layout.Header.Guess}");
    }

    // The characters from the decimal mark on, which a format such as %.3f or %e keeps the same.
    static int Decimals(string cell) => cell.AsSpan().IndexOfAny('.', ',') is >= 0 and var mark ? cell.Length - mark : 0;

    static int? CommonDecimals(IEnumerable<string> cells) =>
        cells.Select(Decimals).ToList() is { Count: >= FewestForDecimals } all && all.Distinct().ToList() is [> 0 and var only]
            ? only
            : null;

    bool IsData(Line line, string[] cells)
    {
        var width = Cells.Width(cells);
        if (width == 0)
        {
            return false;
        }

        var isShort = cells.Length <= body.Numeric[^1];
        if (!layout.IsCapture && isShort && rows > 0 && char.IsLetter(cells[0].FirstOrDefault()) && !Numbers.IsNumber(cells[0]))
        {
            footer ??= line;
            return false;
        }

        if (footer is { } stray)
        {
            throw new LogFault(
                $"{LogFault.Quote(stray.Text)} stands among the rows of numbers. Remove it, or put # before it.", stray.Number);
        }

        var isFirst = line.Number == layout.Header.Data[0].Line.Number && layout.Header.Line is null;
        if ((isFirst && (isShort || StartsCut(cells))) || (!line.IsEnded && rows > 0 && (isShort || EndsCut(cells))))
        {
            warnings.Add($"Line {line.Number}, the {(isFirst ? "first" : "last")} row, seems to be cut and was left out: "
                + $"{LogFault.Quote(line.Text)}.");
            return false;
        }

        // With a cell too many or too few, the others may have moved into the wrong columns.
        var inText = body.Cells.Separator == ' ' && columns > body.Numeric[^1] + 1;
        var fits = !isShort && (width <= columns || inText);
        if (layout.IsCapture && !(fits && Array.TrueForAll(read, column => column < cells.Length && Numbers.IsNumber(cells[column]))))
        {
            (firstBroken, FollowsLoss) = (firstBroken ?? line, rows > 0);
            broken++;
            return false;
        }

        return fits ? true : throw new LogFault(
            $"the row has {width} cells where {Math.Min(body.Width, columns)} were expected: {LogFault.Quote(line.Text)}. "
            + layout.Header.Guess,
            line.Number);
    }

    // What is left of 1.50 may be .50 or 50.
    bool StartsCut(string[] cells) => body.Numeric[0] == 0 && layout.IsCapture
        && layout.Header.Data.Skip(1).SkipLast(1).Take(Remembered).Select(row => row[0]).ToList() is var others
        && CommonDecimals(others) is { } decimals && (Decimals(cells[0]) != decimals || cells[0].Length == decimals);

    bool EndsCut(string[] cells)
    {
        var (last, cell) = (body.Numeric[^1], cells[body.Numeric[^1]]);
        if (cells.Length > last + 1 || !read.Contains(last))
        {
            return false;
        }

        if (!Numbers.IsNumber(cell))
        {
            return cell.All(c => char.IsAsciiDigit(c) || c is '.' or ',' or '-' or '+' or 'e' or 'E');
        }

        if (CommonDecimals(lastCells) is { } decimals)
        {
            return Decimals(cell) < decimals;
        }

        // A terminal's lines all end, so there one that does not is cut even where that cannot be seen.
        return layout.IsCapture
            || (lastCells.Count >= FewestForLength && cell.TrimStart('-').Length < lastCells.Min(other => other.TrimStart('-').Length));
    }
}
