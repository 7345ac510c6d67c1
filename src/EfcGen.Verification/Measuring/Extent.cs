using static System.FormattableString;

namespace EfcGen.Verification.Measuring;

/// <summary>The values that something with a range has taken. Where it wraps, they are taken in the turn around that range.</summary>
internal sealed class Extent(string name, double min, double max, bool wraps = false)
{
    // A log rounds what it writes, so a value at the end of the range may come back a little beyond it.
    readonly double slack = 1e-6 * (max - min);

    double lowest = double.PositiveInfinity, highest = double.NegativeInfinity;
    long outside;

    /// <summary>The warning for an input that was clipped.</summary>
    public static string Clipping(RangeUse input, long samples) =>
        Invariant($"{input.Name} was clipped in {input.Clipped} of {samples} samples: it spans {input.Lowest:G4} to {input.Highest:G4}, ")
        + Invariant($"and its range is {input.Min:G6} to {input.Max:G6}.")
        + (input.Clipped * 2 > samples ? " If these are raw counts, give --scale and --offset." : "");

    public void See(double value)
    {
        var centre = (min + max) / 2;
        value = wraps ? centre + Math.IEEERemainder(value - centre, Math.Tau) : value;
        (lowest, highest) = (Math.Min(lowest, value), Math.Max(highest, value));
        outside += value < min - slack || value > max + slack ? 1 : 0;
    }

    public RangeUse Result(bool clips) =>
        new() { Name = name, Min = min, Max = max, Lowest = lowest, Highest = highest, Clipped = clips ? outside : 0 };
}
