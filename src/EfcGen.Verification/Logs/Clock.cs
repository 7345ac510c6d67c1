using static System.FormattableString;

namespace EfcGen.Verification.Logs;

/// <summary>
/// Finds a log's sample rate from its first time stamps, and then watches the rest for gaps and for a change of rate.
/// </summary>
internal sealed class Clock
{
    const double RateTolerance = 0.005;
    const int Window = 1000;
    const int GapsListed = 5;

    readonly List<string> gaps = [];
    readonly double unit = 1;
    readonly double resolution;
    readonly double period;
    double? previous;
    double windowSpan;
    int windowSteps;

    /// <param name="column">The time column.</param>
    /// <param name="head">Its first cells: two or more.</param>
    /// <param name="expected">The rate that it must have, in Hz.</param>
    /// <param name="warnings">Is told what was assumed.</param>
    public Clock(Scaled column, IReadOnlyList<double> head, double? expected, List<string> warnings)
    {
        resolution = head.Min(LastPlace);
        var steps = head.Zip(head.Skip(1), (a, b) => b - a).Order().ToList();
        var median = steps[(steps.Count - 1) / 2];
        var steady = Mean(steps.Where(step => Math.Abs(step - median) < 0.49 * median));

        // Stamps with few digits step unevenly: 8 kHz to four places steps by 1, 1, 1, 2. One such step alone is a gap.
        var near = steps.Where(step => Math.Abs(step - median) <= Math.Max(0.5 * median, 1.001 * resolution) && step >= 0).ToList();
        var uneven = near.Count(step => Math.Abs(step - median) >= 0.49 * median);
        var rounded = uneven > 2 || median <= 0 ? Mean(near) : steady;
        period = uneven * 10 > near.Count || median <= 0 ? rounded : steady;
        if (!(period > 0) || !(column.Scale > 0))
        {
            throw new LogFault($"the time in {column.Source.Column} does not advance. Name another column with "
                + $"--map {column.Source.Role}=COLUMN, or give the sample rate with --rate HZ.");
        }

        unit = column.Scale;
        if (expected is not { } rate)
        {
            if (column.IsAssumed && period >= 0.05)
            {
                warnings.Add($"{column.Source.Column} has no unit and was read in seconds, which gives {Figure(Rate)} Hz. "
                    + $"If it is in milliseconds, say so with --scale {column.Source.Role}=1e-3.");
            }

            return;
        }

        // Jitter and rounding leave the mean step uncertain by their spread over the time that it was taken from.
        var doubt = near.Sum() > 0 ? Math.Min((near[^1] - near[0]) / near.Sum(), 0.1) : 0;
        bool Fits(double seconds, double tolerance = RateTolerance) =>
            new[] { steady, rounded }.Any(step => Math.Abs(step * seconds * rate - 1) <= tolerance + doubt);
        var guess = new (string Name, double Seconds)[] { ("ms", 1e-3), ("us", 1e-6), ("ns", 1e-9) }
            .FirstOrDefault(other => column.IsAssumed && Fits(other.Seconds));
        if (guess.Name is not null && period > 1.5)
        {
            // No controller is sampled more slowly than once a second.
            unit = guess.Seconds;
            warnings.Add($"{column.Source.Column} has no unit and was read in {guess.Name}, "
                + $"which gives the design's {Figure(rate)} Hz.");
        }
        else if (!Fits(unit))
        {
            var (name, role) = (column.Source.Column, column.Source.Role);
            var hint = guess.Name is not null
                ? Invariant($"If {name} is in {guess.Name}, say so with --scale {role}={guess.Seconds:0e0}.")
                : column.IsAssumed && period >= 1 ? $"If {name} counts ticks, give their length with --scale {role}=SECONDS." : null;
            throw Mismatch(Rate, rate, hint);
        }
        else if (!Fits(unit, RateTolerance / 10))
        {
            warnings.Add($"The log is sampled at {Figure(Rate)} Hz, which was taken for the design's {Figure(rate)} Hz.");
        }

        period = 1 / (rate * unit);
    }

    /// <summary>In Hz.</summary>
    public double Rate => 1 / (period * unit);

    /// <summary>The seconds that one unit of a cell stands for.</summary>
    public double Unit => unit;

    public long Gaps { get; private set; }

    public IEnumerable<string> Warnings => Gaps > GapsListed ? gaps.Append($"There are {Gaps} gaps in time in all.") : gaps;

    public static void Check(double actual, double? expected)
    {
        if (expected is { } rate && Math.Abs(actual / rate - 1) > RateTolerance)
        {
            throw Mismatch(actual, rate, null);
        }
    }

    /// <summary>Takes the next stamp, and tells whether it is one period after the last.</summary>
    public bool Advance(double stamp, long line)
    {
        var last = previous;
        previous = stamp;
        if (last is not { } before)
        {
            return true;
        }

        var step = stamp - before;
        var miss = Math.Abs(step - period);
        if (miss > 0.5 * period && (step < 0 || miss >= 0.999 * Rounding(before, stamp)))
        {
            if (++Gaps <= GapsListed)
            {
                var span = Invariant($"from {before * unit:G14} s to {stamp * unit:G14} s");
                gaps.Add(step > 0.5 * period
                    ? Invariant($"Line {line}: a gap in time, {span} (samples missing: {Math.Round(step / period) - 1:0}).")
                    : $"Line {line}: a gap in time, which {(step < 0 ? "goes back" : "stalls")} {span}.");
            }

            return false;
        }

        windowSpan += step;
        if (++windowSteps == Window)
        {
            if (Math.Abs(windowSpan - Window * period) > 2 * (RateTolerance * Window * period + Rounding(before, stamp)) + period)
            {
                throw new LogFault(
                    Invariant($"the sample rate has changed from {Rate:0.###} Hz to {Window / (windowSpan * unit):0.###} Hz. ")
                    + "Cut the log there, or ignore its time with --rate HZ.",
                    line);
            }

            (windowSpan, windowSteps) = (0, 0);
        }

        return true;
    }

    static LogFault Mismatch(double actual, double expected, string? hint) => new(
        Invariant($"the log is sampled at {Figure(actual)} Hz, but the design's SampleRate is {Figure(expected)} Hz. ")
        + (hint ?? Invariant($"Change one of them, or run the rows as they are with --rate {Figure(expected)}.")));

    static string Figure(double rate) => rate >= 1000 ? Invariant($"{rate:0.#}") : Invariant($"{rate:G5}");

    static double Mean(IEnumerable<double> steps) => steps.DefaultIfEmpty(double.NaN).Average();

    // The value of the last digit that is not zero.
    static double LastPlace(double stamp)
    {
        if (stamp == 0)
        {
            return double.PositiveInfinity;
        }

        var parts = Invariant($"{Math.Abs(stamp):E14}").Split('E');
        var exponent = int.Parse(parts[1], System.Globalization.CultureInfo.InvariantCulture);
        return Math.Pow(10, Math.Min(0, exponent - (parts[0].TrimEnd('0').Length - 2)));
    }

    // Stamps are rounded to fixed places, or to six digits or more, which lose places as the time grows.
    double Rounding(double before, double stamp) =>
        Math.Max(resolution, Math.Min(Math.Min(LastPlace(before), LastPlace(stamp)), 1e-5 * Math.Abs(stamp)));
}
