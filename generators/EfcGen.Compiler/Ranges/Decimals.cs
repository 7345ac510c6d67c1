namespace EfcGen.Compiler.Ranges;

/// <summary>Round numbers. The limits that people write are round, so a search that prefers them often ends exactly.</summary>
internal static class Decimals
{
    /// <summary>The nearest multiple of a power of ten.</summary>
    public static double Round(double value, double grain) =>
        grain < 1 ? Math.Round(value / grain) / Math.Round(1 / grain) : Math.Round(value / grain) * grain;

    /// <summary>A number with the fewest digits in a range.</summary>
    public static double Roundest(double lo, double hi)
    {
        var middle = lo / 2 + hi / 2;
        var first = Math.Ceiling(Math.Log10(Math.Max(Math.Abs(lo), Math.Abs(hi)))) + 1;
        for (var digits = 0; digits < 17; digits++)
        {
            if (Round(middle, Math.Pow(10, first - digits)) is var round && round >= lo && round <= hi)
            {
                return round;
            }
        }

        return middle;
    }
}
