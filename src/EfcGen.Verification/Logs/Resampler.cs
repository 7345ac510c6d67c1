namespace EfcGen.Verification.Logs;

/// <summary>
/// Gives a log's signals at even times, by linear interpolation between the two rows around each. As a converter would, it
/// takes the value of that instant and filters nothing. An angle goes the shorter way round, and a whole number is held.
/// </summary>
/// <param name="signals">What each row holds.</param>
/// <param name="rate">The rate to give, in Hz.</param>
/// <param name="source">Fills in the next row and returns its time in seconds, and whether to start afresh there; null at the end.</param>
internal sealed class Resampler(IReadOnlyList<LogSignal> signals, double rate, Func<double[], (double Time, bool IsBreak)?> source)
{
    // In periods. A row that is only this far from a wanted time, as its stamp's last digit may leave it, is taken as it is.
    const double Slack = 1e-3;

    double[] before = new double[signals.Count], after = new double[signals.Count];

    // The two rows' places and the next sample's, in periods since the origin.
    double from, to = double.NegativeInfinity;
    long next;
    double origin;

    public double Time { get; private set; }

    public bool FollowsGap { get; private set; }

    public bool Read(Span<double> values)
    {
        FollowsGap = false;
        while (next > to + Slack)
        {
            (before, after, from) = (after, before, to);
            if (source(after) is not var (time, isBreak))
            {
                return false;
            }

            if (isBreak || double.IsInfinity(from))
            {
                (origin, next, FollowsGap) = (time, 0, isBreak);
            }

            to = (time - origin) * rate;
        }

        var share = next >= to - Slack ? 1 : (next - from) / (to - from);
        for (var i = 0; i < values.Length; i++)
        {
            var change = signals[i].IsAngle ? Math.IEEERemainder(after[i] - before[i], Math.Tau) : after[i] - before[i];
            values[i] = share == 1 ? after[i] : before[i] + (signals[i].IsWhole ? 0 : share * change);
        }

        Time = origin + next++ / rate;
        return true;
    }
}
