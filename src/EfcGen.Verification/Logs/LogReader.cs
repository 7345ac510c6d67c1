using System.Globalization;
using static System.FormattableString;

namespace EfcGen.Verification.Logs;

/// <summary>
/// Streams the wanted signals out of a log, in their own units. What it cannot read without guessing is a
/// <see cref="LogException"/>; what it assumed or noticed is in <see cref="Warnings"/>.
/// </summary>
internal sealed class LogReader : IDisposable
{
    const int HeadLines = 2000;
    const int HeadCharacters = 1_000_000;

    readonly string path;
    readonly Stream stream;
    readonly long length;
    readonly LogText text;
    readonly Queue<Line> head = [];
    readonly List<string> warnings = [];
    readonly Body body;
    readonly Header header;
    readonly Numbers numbers;
    readonly Recipe[] recipes;
    readonly AngleWatch?[] angles;
    readonly Scaled? time;
    readonly Clock? clock;
    Line? footer;
    long rows;

    LogReader(string path, Stream stream, IReadOnlyList<LogSignal> signals, LogOptions options, double? expectedRate)
    {
        (this.path, this.stream, length) = (path, stream, stream.CanSeek ? stream.Length : 0);
        text = new(stream);
        for (var size = 0; head.Count < HeadLines && size < HeadCharacters && text.Read() is { } line; size += line.Text.Length)
        {
            head.Enqueue(line);
        }

        var names = new Names(signals);
        var finder = new ColumnFinder(signals, names, options);
        body = Body.Find([.. head], options, finder.IsKnown);
        header = Header.Find(body, options.HeaderLine, finder.IsKnown);
        warnings.AddRange(
            header.Skipped.Take(3).Select(line => $"Line {line.Number} holds no numbers and was read as part of the header."));
        while (head.Peek().Number < header.Data[0].Line.Number)
        {
            head.Dequeue();
        }

        numbers = new(
            options.DecimalMark, body.Cells.Separator, header.Data.SelectMany(row => body.Numeric.Select(column => row[column])));
        var scaling = new Scaling(options, finder, header, warnings);
        recipes = Recipe.ForAll(signals, names, finder, header, scaling, warnings);
        angles = [.. recipes.Select(recipe => recipe is { Signal.IsAngle: true, Terms: [({ IsAssumed: true } column, _)] }
            ? new AngleWatch(column.Source, warnings)
            : null)];
        var timeColumn = new TimeColumn(body, header, numbers);
        time = options.SampleRate is null && timeColumn.Find(finder, recipes) is { } source
            ? scaling.Apply(source, new(finder.Time, "s"))
            : null;
        scaling.CheckAllUsed();

        var stamps = time is null ? [] : timeColumn.Stamps(time.Source.Column);
        clock = stamps.Count > 1 ? new(time!, stamps, expectedRate, warnings) : null;
        SampleRate = options.SampleRate ?? WithoutNoise(clock?.Rate ?? 1 / header.Interval);
        if (SampleRate is { } rate)
        {
            Clock.Check(rate, expectedRate);
        }
        else if (expectedRate is not null && time is null)
        {
            warnings.Add(
                Invariant($"The log has no time column, so its rows were taken to be at the design's {expectedRate:0.###} Hz."));
        }
    }

    /// <summary>In Hz; null where neither the log nor <c>--rate</c> gives it.</summary>
    public double? SampleRate { get; }

    /// <summary>The last row's time stamp in seconds; without stamps, its time since the first row, or NaN without a rate.</summary>
    public double Time { get; private set; }

    /// <summary>Whether the last row is not one period after the row before it.</summary>
    public bool FollowsGap { get; private set; }

    /// <summary>The share of the file that has been read; 0 for a pipe.</summary>
    public double Progress => length == 0 ? 0 : (double)stream.Position / length;

    /// <summary>Sentences that the user must be shown, complete once the last row has been read.</summary>
    public IReadOnlyList<string> Warnings => [.. warnings.Distinct(), .. clock?.Warnings ?? []];

    /// <summary>For each signal that is not simply the column of its name, how it was made.</summary>
    public IEnumerable<string> Conversions =>
        recipes.Where(recipe => recipe.Terms.Count > 0 && $"{recipe}" != $"'{recipe.Signal.Name}'")
        .Select(recipe => $"{recipe.Signal.Name} = {recipe}");

    /// <param name="path">The file.</param>
    /// <param name="signals">What is wanted from each row.</param>
    /// <param name="options">What the user settled.</param>
    /// <param name="expectedRate">The sample rate that the log must have, in Hz.</param>
    public static LogReader Open(string path, IReadOnlyList<LogSignal> signals, LogOptions options, double? expectedRate = null)
    {
        if (options.Fault() is { } wrong)
        {
            throw new LogException(wrong);
        }

        FileStream? stream = null;
        try
        {
            // A logger or a spreadsheet may still have the file open.
            stream = File.Exists(path)
                ? new(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite, 0, FileOptions.SequentialScan)
                : throw new LogFault(Directory.Exists(path) ? "this is a folder, not a log." : "there is no such file.");
            return new(path, stream, signals, options, expectedRate);
        }
        catch (Exception fault) when (fault is LogFault or IOException or UnauthorizedAccessException)
        {
            stream?.Dispose();
            throw new LogException($"{path}: {fault.Message}", fault);
        }
    }

    /// <summary>Whether the log has the signal at an index, which only an optional one may not.</summary>
    public bool Has(int signal) => recipes[signal].Terms.Count > 0;

    /// <summary>Reads the next row, with NaN for a signal that the log lacks. Returns false at the end.</summary>
    public bool Read(Span<double> values)
    {
        try
        {
            while ((head.TryDequeue(out var early) ? early : text.Read()) is { } line)
            {
                if (Cells.Comment(line.Text) is null && body.Cells.Split(line.Text) is var cells && IsData(line, cells))
                {
                    Convert(line.Number, cells, values);
                    return true;
                }
            }
        }
        catch (Exception fault) when (fault is LogFault or IOException)
        {
            throw new LogException($"{path}: {fault.Message}", fault);
        }

        if (footer is { } last)
        {
            warnings.Add($"The text from line {last.Number} on is not data and was left out: {LogFault.Quote(last.Text)}.");
        }

        return false;
    }

    public void Dispose() => stream.Dispose();

    // The reciprocal of a decimal period comes out as 9999.999999999998.
    static double? WithoutNoise(double? rate) =>
        rate is null ? null : double.Parse(Invariant($"{rate:G9}"), CultureInfo.InvariantCulture);

    bool IsData(Line line, string[] cells)
    {
        var width = Cells.Width(cells);
        if (width == 0)
        {
            return false;
        }

        if (cells.Length < body.Numeric[^1] + 1 && rows > 0 && char.IsLetter(cells[0].FirstOrDefault()) && !Numbers.IsNumber(cells[0]))
        {
            footer ??= line;
            return false;
        }

        if (footer is { } stray)
        {
            throw new LogFault(
                $"{LogFault.Quote(stray.Text)} stands among the rows of numbers. Remove it, or put # before it.", stray.Number);
        }

        // With a cell too many or too few, the others may have moved into the wrong columns.
        var inText = body.Cells.Separator == ' ' && width > header.Columns.Count && header.Columns.Count > body.Numeric[^1] + 1;
        return cells.Length > body.Numeric[^1] && (width <= header.Columns.Count || inText) ? true : throw new LogFault(
            $"the row has {width} cells where {Math.Min(body.Width, header.Columns.Count)} were expected: {LogFault.Quote(line.Text)}.",
            line.Number);
    }

    void Convert(long line, string[] cells, Span<double> values)
    {
        if (time is null)
        {
            Time = rows / (SampleRate ?? double.NaN);
        }
        else
        {
            var column = time.Source.Column;
            var stamp = Numbers.Clock(column.Index < cells.Length ? cells[column.Index] : "") ?? Number(line, cells, column);
            FollowsGap = clock?.Advance(stamp, line) == false;
            Time = (stamp - time.Offset) * (clock?.Unit ?? time.Scale);
        }

        for (var i = 0; i < recipes.Length; i++)
        {
            var terms = recipes[i].Terms;
            var sum = terms.Count == 0 ? double.NaN : 0;
            for (var k = 0; k < terms.Count; k++)
            {
                var (column, weight) = terms[k];
                sum += weight * ((Number(line, cells, column.Source.Column) - column.Offset) * column.Scale);
            }

            values[i] = double.IsFinite(sum) || terms.Count == 0 ? sum : throw new LogFault($"{recipes[i]} is not finite.", line);
            angles[i]?.See(sum, line);
        }

        rows++;
    }

    double Number(long line, string[] cells, Column column) =>
        numbers.TryRead(column.Index < cells.Length ? cells[column.Index] : "", out var value) is { } fault
            ? throw new LogFault($"{(column.Titles.Count > 0 ? "column " : "")}{column} {fault}.", line)
            : value;
}
