using static System.FormattableString;

namespace EfcGen.Verification.Logs;

/// <summary>What a log's first time stamps show of its period. Figures are in the stamps' own unit.</summary>
internal sealed class Steps
{
    readonly double steady, rounded, doubt;

    /// <param name="stamps">Two or more.</param>
    public Steps(IReadOnlyList<double> stamps)
    {
        Resolution = stamps.Min(LastPlace);
        var steps = stamps.Zip(stamps.Skip(1), (a, b) => b - a).Order().ToList();
        var median = steps[(steps.Count - 1) / 2];
        steady = Mean(steps.Where(step => Math.Abs(step - median) < 0.49 * median));

        // Stamps with few digits step unevenly: 8 kHz to four places steps by 1, 1, 1, 2. One such step alone is a gap.
        var near = steps.Where(step => Math.Abs(step - median) <= Math.Max(0.5 * median, 1.001 * Resolution) && step >= 0).ToList();
        var uneven = near.Count(step => Math.Abs(step - median) >= 0.49 * median);
        rounded = uneven > 2 || median <= 0 ? Mean(near) : steady;
        var forwards = steps.FindAll(step => step > 0);
        var far = steps.Count - near.Count;
        Varies = far > 2 && far * 4 > steps.Count && forwards.Count * 2 > steps.Count;
        IsCoarse = !Varies && (uneven * 10 > near.Count || median <= 0);
        Period = Varies ? Mean(forwards) : IsCoarse ? rounded : steady;
        (Shortest, Longest) = (forwards.FirstOrDefault(), forwards.LastOrDefault());

        // Jitter and rounding leave the mean step uncertain by their spread over the time that it was taken from.
        doubt = near.Sum() > 0 ? Math.Min((near[^1] - near[0]) / near.Sum(), 0.1) : 0;
    }

    /// <summary>The usual step, or where it <see cref="Varies"/> the mean. It is NaN or 0 where the time does not advance.</summary>
    public double Period { get; }

    public double Shortest { get; }

    public double Longest { get; }

    /// <summary>The value of the stamps' last digit.</summary>
    public double Resolution { get; }

    /// <summary>Whether there is no usual step, as in a circuit simulator's output.</summary>
    public bool Varies { get; }

    /// <summary>Whether the stamps have too few digits to step evenly.</summary>
    public bool IsCoarse { get; }

    /// <summary>The value of a stamp's last digit that is not zero.</summary>
    public static double LastPlace(double stamp)
    {
        if (stamp == 0)
        {
            return double.PositiveInfinity;
        }

        var parts = Invariant($"{Math.Abs(stamp):E14}").Split('E');
        var exponent = int.Parse(parts[1], System.Globalization.CultureInfo.InvariantCulture);
        return Math.Pow(10, Math.Min(0, exponent - (parts[0].TrimEnd('0').Length - 2)));
    }

    /// <summary>Whether they are those of a period, to within a share of it.</summary>
    public bool Fit(double period, double tolerance) =>
        !Varies && new[] { steady, rounded }.Any(step => Math.Abs(step / period - 1) <= tolerance + doubt);

    static double Mean(IEnumerable<double> steps) => steps.DefaultIfEmpty(double.NaN).Average();
}
