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

    // Resampling draws a line across a step of up to this many of the longest that the first rows show, or of wanted periods.
    const int LongestBridged = 10, PeriodsBridged = 1000;

    readonly List<string> gaps = [];
    readonly Steps steps;
    readonly double period;
    readonly double? bridged;
    double? previous;
    double windowSpan;
    int windowSteps;

    /// <param name="column">The time column.</param>
    /// <param name="head">Its first cells: two or more.</param>
    /// <param name="expected">The rate that it must have, in Hz.</param>
    /// <param name="resample">Whether any other rate, or none, will do.</param>
    /// <param name="warnings">Is told what was assumed.</param>
    public Clock(Scaled column, IReadOnlyList<double> head, double? expected, bool resample, List<string> warnings)
    {
        var (name, role) = (column.Source.Column, column.Source.Role);
        (steps, Unit) = (new(head), column.Scale);
        period = steps.Period;
        if (!(period > 0) || !(Unit > 0) || !double.IsFinite(period))
        {
            throw new LogFault(
                $"the time in {name} does not advance. Name another column with --map {role}=COLUMN, or give the sample rate with --rate HZ.");
        }

        bool Fits(double seconds, double tolerance = RateTolerance) => expected is { } rate && steps.Fit(1 / (rate * seconds), tolerance);
        var guess = new (string Name, double Seconds)[] { ("ms", 1e-3), ("us", 1e-6), ("ns", 1e-9) }
            .FirstOrDefault(other => column.IsAssumed && Fits(other.Seconds));
        var hint = guess.Name is not null ? Invariant($"If {name} is in {guess.Name}, say so with --scale {role}={guess.Seconds:0e0}.")
            : column.IsAssumed && period >= 1 ? $"If {name} counts ticks, give their length with --scale {role}=SECONDS."
            : null;
        if (guess.Name is not null && period > 1.5)
        {
            // No controller is sampled more slowly than once a second.
            Unit = guess.Seconds;
            warnings.Add($"{name} has no unit and was read in {guess.Name}, which gives the design's {Figure(expected!.Value)} Hz.");
        }
        else if (steps.Varies && !resample)
        {
            throw new LogFault(Invariant($"the step of the time in {name} varies, from {steps.Shortest * Unit:G3} s to ")
                + Invariant($"{steps.Longest * Unit:G3} s, so the log has no sample rate. Give it one with --resample."));
        }
        else if (expected is { } rate && !Fits(Unit) && (!resample || (hint is not null && rate > 1)))
        {
            var doubt = column.Source.IsMapped || name.Readings.Any(reading => TimeNames.Usual.Contains(reading.Key))
                ? null
                : $"If {name} is not the time, name that with --map {role}=COLUMN, or give the log's true rate with --rate HZ.";
            throw Mismatch(Rate, rate, resample, hint ?? doubt);
        }
        else if (!Fits(Unit) && column.IsAssumed && period >= 0.05)
        {
            warnings.Add($"{name} has no unit and was read in seconds, which gives {Figure(Rate)} Hz. "
                + $"If it is in milliseconds, say so with --scale {role}=1e-3.");
        }
        else if (expected is not null && !resample && !Fits(Unit, RateTolerance / 10))
        {
            warnings.Add($"The log is sampled at {Figure(Rate)} Hz, which was taken for the design's {Figure(expected.Value)} Hz.");
        }

        if (resample)
        {
            bridged = steps.Varies
                ? Math.Max(LongestBridged * steps.Longest, PeriodsBridged / ((expected ?? Rate) * Unit))
                : LongestBridged * Math.Max(period, steps.Resolution);
        }
        else if (expected is { } wanted)
        {
            period = 1 / (wanted * Unit);
        }
    }

    /// <summary>In Hz. Where the step varies, it is the mean of the first rows.</summary>
    public double Rate => 1 / (period * Unit);

    /// <summary>The seconds that one unit of a cell stands for.</summary>
    public double Unit { get; }

    /// <summary>The last stamp. For resampling, one with too few digits is moved to where an even clock would have it.</summary>
    public double Stamp { get; private set; }

    public long Gaps { get; private set; }

    public IEnumerable<string> Warnings => Gaps > GapsListed ? gaps.Append($"There are {Gaps} gaps in time in all.") : gaps;

    public static void Check(StatedRate stated, double? expected)
    {
        if (expected is { } rate && Math.Abs(stated.Hertz / rate - 1) > RateTolerance + stated.Doubt)
        {
            throw Mismatch(stated.Hertz, rate, resamples: false,
                stated.Origin == "--rate" ? null : $"If {stated.Origin} does not tell the sample rate, give it with --rate HZ.");
        }
    }

    public static string Figure(double rate) => rate >= 1000 ? Invariant($"{rate:0.#}") : Invariant($"{rate:G5}");

    /// <summary>Takes the next stamp, and tells whether it follows the last without a gap.</summary>
    public bool Advance(double stamp, long line)
    {
        var (last, even) = (previous, Stamp + period);
        (previous, Stamp) = (stamp, stamp);
        if (last is not { } before)
        {
            return true;
        }

        var step = stamp - before;
        var miss = Math.Abs(step - period);
        if (bridged is not null ? step < 0 || step > bridged : miss > 0.5 * period && (step < 0 || miss >= 0.999 * Rounding(before, stamp)))
        {
            if (++Gaps <= GapsListed)
            {
                var span = Invariant($"from {before * Unit:G14} s to {stamp * Unit:G14} s");
                gaps.Add(step > 0.5 * period
                    ? Invariant($"Line {line}: a gap in time, {span} (samples missing: {Math.Round(step / period) - 1:0}).")
                    : $"Line {line}: a gap in time, which {(step < 0 ? "goes back" : "stalls")} {span}.");
            }

            return false;
        }

        if (bridged is null)
        {
            WatchRate(before, stamp, line);
        }
        else if (steps.IsCoarse)
        {
            Stamp = Math.Clamp(even, stamp - steps.Resolution, stamp + steps.Resolution);
        }

        return true;
    }

    static LogFault Mismatch(double actual, double expected, bool resamples, string? hint) => new(
        ($"the log is sampled at {Figure(actual)} Hz, but the design's SampleRate is {Figure(expected)} Hz. "
        + (resamples ? "" : "Bring it to that rate with --resample. ") + hint).TrimEnd());

    void WatchRate(double before, double stamp, long line)
    {
        windowSpan += stamp - before;
        if (++windowSteps < Window)
        {
            return;
        }

        if (Math.Abs(windowSpan - Window * period) > 2 * (RateTolerance * Window * period + Rounding(before, stamp)) + period)
        {
            throw new LogFault(
                Invariant($"the sample rate has changed from {Rate:0.###} Hz to {Window / (windowSpan * Unit):0.###} Hz. ")
                + "Cut the log there, or bring it to one rate with --resample.",
                line);
        }

        (windowSpan, windowSteps) = (0, 0);
    }

    // Stamps are rounded to fixed places, or to six digits or more, which lose places as the time grows.
    double Rounding(double before, double stamp) =>
        Math.Max(steps.Resolution, Math.Min(Math.Min(Steps.LastPlace(before), Steps.LastPlace(stamp)), 1e-5 * Math.Abs(stamp)));
}
