namespace EfcGen.Verification.Logs;

/// <summary>How a log is laid out, as its first lines show.</summary>
/// <param name="Body">Its table.</param>
/// <param name="Header">Its columns.</param>
/// <param name="IsCapture">Whether a serial terminal wrote it, so that not every line is a whole row.</param>
internal sealed record Layout(Body Body, Header Header, bool IsCapture)
{
    const int HeadLines = 2000;
    const int HeadCharacters = 1_000_000;

    /// <returns>The layout, and the lines from the first row of data on.</returns>
    public static (Layout Layout, IEnumerator<Line> Lines) Find(
        LogText text, LogOptions options, Func<string, bool> isKnown, List<string> warnings)
    {
        var (head, lines) = Peek(text.Lines());
        var capture = new Capture(head, warnings);
        (head, lines) = Peek(lines.Select(capture.Clean));
        var named = options.HeaderLine is null ? NamedValues.In(head) : null;
        if (named is not null)
        {
            (head, lines) = Peek(named.AsTable(lines));
            options = options with { Separator = '\t' };
        }

        var body = Body.Find(head, options, isKnown);
        var header = named is null ? Header.Find(body, options.HeaderLine, isKnown) : Header.Below(body, body.Rows[0]);
        var preamble = new Preamble(body, header);
        header = header with { Columns = preamble.Complete(header.Columns), Rate = header.Rate ?? preamble.Rate };
        warnings.AddRange(
            header.Skipped.Take(3).Select(line => $"Line {line.Number} holds no numbers and was read as part of the header."));
        var data = lines.SkipWhile(line => line.Number < header.Data[0].Line.Number);
        return (new(body, header, capture.IsLikely || named is not null), data.GetEnumerator());
    }

    /// <summary>The first lines, and all of them, which can be gone through once.</summary>
    static (List<Line> Head, IEnumerable<Line> All) Peek(IEnumerable<Line> lines)
    {
        var rest = lines.GetEnumerator();
        List<Line> head = [];
        for (var size = 0; head.Count < HeadLines && size < HeadCharacters && rest.MoveNext(); size += rest.Current.Text.Length)
        {
            head.Add(rest.Current);
        }

        IEnumerable<Line> Rest()
        {
            while (rest.MoveNext())
            {
                yield return rest.Current;
            }
        }

        return (head, head.Concat(Rest()));
    }
}
