using System.Globalization;
using static System.FormattableString;

namespace EfcGen.Verification.Logs;

/// <summary>
/// Streams the wanted signals out of a log, in their own units. What it cannot read without guessing is a
/// <see cref="LogException"/>; what it assumed or noticed is in <see cref="Warnings"/>.
/// </summary>
internal sealed class LogReader : IDisposable
{
    // Beyond this, a unit of time is likelier to be wrong than so many samples are to be wanted from each row.
    const double MostUpsampling = 10_000;

    readonly string path;
    readonly Stream stream;
    readonly long length;
    readonly List<string> warnings = [];
    readonly DataRows data;
    readonly Numbers numbers;
    readonly Recipe[] recipes;
    readonly AngleWatch?[] angles;
    readonly Scaled? time;
    readonly Clock? clock;
    readonly double? rowRate;
    readonly Resampler? resampler;
    long rows;

    LogReader(string path, Stream stream, IReadOnlyList<LogSignal> signals, LogOptions options, double? expectedRate)
    {
        (this.path, this.stream, length) = (path, stream, stream.CanSeek ? stream.Length : 0);
        var names = new Names(signals);
        var finder = new ColumnFinder(signals, names, options);
        var (layout, lines) = Layout.Find(new(stream), options, finder.IsKnown, warnings);
        var (body, header, _) = layout;
        if (options.MayBeInPortOrder && header.Line is null && body.Width == signals.Count && finder.TryMapInOrder())
        {
            warnings.Add($"The log has no header, so its columns were taken to be {string.Join(", ", signals.Select(each => each.Name))}.");
        }

        numbers = new(
            options.DecimalMark, body.Cells.Separator, header.Data.SelectMany(row => body.Numeric.Select(column => row[column])));
        var scaling = new Scaling(options, finder, header, warnings);
        recipes = Recipe.ForAll(signals, names, finder, header, scaling, warnings);
        angles = [.. recipes.Select(recipe => recipe is { Signal.IsAngle: true, Terms: [({ IsAssumed: true } column, _)] }
            ? new AngleWatch(column.Source, warnings)
            : null)];
        var timeColumn = new TimeColumn(layout, numbers, recipes);
        time = options.SampleRate is null && timeColumn.Find(finder) is { } source ? scaling.Apply(source, new(finder.Time, "s")) : null;
        scaling.CheckAllUsed();
        int[] read = [.. recipes.SelectMany(recipe => recipe.Columns), .. time is null ? [] : new[] { time.Source.Column.Index }];
        data = new(lines, layout, read, warnings);

        var stamps = time is null ? [] : timeColumn.Stamps(time.Source.Column);
        clock = stamps.Count > 1 ? new(time!, stamps, expectedRate, options.Resample, warnings) : null;
        var stated = options.SampleRate is { } given ? new(given, 0, "--rate") : time is null ? header.Rate
            ?? timeColumn.TerminalRate : null;
        SampleRate = rowRate = WithoutNoise(clock?.Rate ?? stated?.Hertz);
        if (options.Resample)
        {
            SampleRate = ResampledRate(expectedRate, timeColumn.Hint(finder.Time));
            resampler = new(signals, SampleRate.Value, values => ReadRow(values) ? (Time, FollowsGap) : null);
        }
        else if (stated is not null)
        {
            Clock.Check(stated, expectedRate);
        }
        else if (expectedRate is not null && time is null)
        {
            warnings.Add(Invariant($"The log has no time column, so its rows were taken to be at the design's {expectedRate:0.###} Hz.")
                + timeColumn.Hint(finder.Time));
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
        .Select(recipe => $"{recipe.Signal.Name} = {recipe}")
        .Concat(resampler is null ? [] : [$"resampled to {Clock.Figure(SampleRate!.Value)} Hz by linear interpolation"]);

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
            if (resampler is null)
            {
                return ReadRow(values);
            }

            var hasRow = resampler.Read(values);
            (Time, FollowsGap) = (resampler.Time, resampler.FollowsGap);
            return hasRow;
        }
        catch (Exception fault) when (fault is LogFault or IOException)
        {
            throw new LogException($"{path}: {fault.Message}", fault);
        }
    }

    public void Dispose() => stream.Dispose();

    // The reciprocal of a decimal period comes out as 9999.999999999998.
    static double? WithoutNoise(double? rate) =>
        rate is null ? null : double.Parse(Invariant($"{rate:G9}"), CultureInfo.InvariantCulture);

    double ResampledRate(double? expectedRate, string hint)
    {
        var rate = rowRate
            ?? throw new LogFault($"--resample needs the log's time, and none was found. Give its rate with --rate HZ.{hint}");
        return !(expectedRate > MostUpsampling * rate) ? expectedRate ?? rate : throw new LogFault(
            $"the log is sampled at {Clock.Figure(rate)} Hz, and --resample makes at most {MostUpsampling} samples from a row. "
            + "If its time is in another unit, give that with --scale t=SECONDS.");
    }

    bool ReadRow(Span<double> values)
    {
        if (data.Next() is not var ((line, _, _, _), cells))
        {
            return false;
        }

        if (time is null)
        {
            (Time, FollowsGap) = (rows / (rowRate ?? double.NaN), data.FollowsLoss);
        }
        else
        {
            var column = time.Source.Column;
            var stamp = Numbers.Clock(column.Index < cells.Length ? cells[column.Index] : "") ?? Number(line, cells, column);
            FollowsGap = clock?.Advance(stamp, line) == false;
            Time = ((clock?.Stamp ?? stamp) - time.Offset) * (clock?.Unit ?? time.Scale);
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
        return true;
    }

    double Number(long line, string[] cells, Column column) =>
        numbers.TryRead(column.Index < cells.Length ? cells[column.Index] : "", out var value) is { } fault
            ? throw new LogFault($"{(column.Titles.Count > 0 ? "column " : "")}{column} {fault}.", line)
            : value;
}
