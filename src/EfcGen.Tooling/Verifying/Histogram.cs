namespace EfcGen.Tooling.Verifying;

/// <summary>Counts values in bins about zero, which are joined in pairs whenever a value lies beyond them.</summary>
internal sealed class Histogram
{
    const int Bins = 64;

    long[] counts = new long[Bins];
    double width = 1 / 16.0;

    /// <summary>From the first bin that holds anything to the last, each with its share of all values in percent.</summary>
    public IEnumerable<(double From, double To, double Percent)> Bars
    {
        get
        {
            var total = counts.Sum();
            return counts.Select(
                (count, bin) => (From: (bin - Bins / 2) * width, To: (bin + 1 - Bins / 2) * width, Percent: 100.0 * count / total))
                .Take(Array.FindLastIndex(counts, count => count > 0) + 1).SkipWhile(bar => bar.Percent == 0);
        }
    }

    public void Add(double value)
    {
        while (Math.Abs(value) >= width * Bins / 2)
        {
            counts = [.. new long[Bins / 4], .. counts.Chunk(2).Select(pair => pair[0] + pair[1]), .. new long[Bins / 4]];
            width *= 2;
        }

        counts[(int)Math.Floor(value / width) + Bins / 2]++;
    }
}
