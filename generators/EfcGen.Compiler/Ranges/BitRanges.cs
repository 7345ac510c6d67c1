using EfcGen.Compiler.Graph;

namespace EfcGen.Compiler.Ranges;

/// <summary>The ranges of operations on two's complement bits.</summary>
internal static class BitRanges
{
    /// <summary>Where a value that is built from bits is likely to end.</summary>
    public static IEnumerable<double> Thresholds =>
        Enumerable.Range(1, 32).Select(bits => Math.Pow(2, bits)).SelectMany(power => new[] { power - 1, power }).Append(0);

    /// <summary>A range brought into a type by whole multiples of its size.</summary>
    public static Interval Wrapped(Interval a, WholeType type)
    {
        var shifted = a - Interval.Point(type.Count * Math.Floor((a.Lo - type.Least) / type.Count));
        return a.Magnitude < 1L << 53 && type.Holds(shifted) ? shifted : type.Range;
    }

    public static Interval ShiftRight(Interval a, Interval count)
    {
        Interval By(double bits) => a.Map(end => Math.Floor(end / Math.Pow(2, Math.Max(0, Math.Min(bits, 63)))));
        return By(count.Lo).Hull(By(count.Hi));
    }

    public static Interval And(Interval a, Interval b)
    {
        if (b is { IsPoint: true, Lo: < 0 })
        {
            // Clearing bits takes away what they are worth.
            var cleared = a - And(a, Interval.Point(-1 - b.Lo));
            return a.Lo >= 0 ? Interval.AtLeast(0).Refine(cleared) : cleared;
        }

        var most = Math.Min(a.Lo >= 0 ? a.Hi : double.PositiveInfinity, b.Lo >= 0 ? b.Hi : double.PositiveInfinity);
        if (most > uint.MaxValue)
        {
            return a.Lo >= 0 || b.Lo >= 0 ? new(0, most) : SignExtended(a.Hull(b));
        }

        if (b is { IsPoint: true } && Covering(b.Lo) == b.Lo + 1)
        {
            return Wrapped(a, new(0, BitsOf(b.Lo)));
        }

        return ByBits(BitsOf(most), bit => Bit(a, bit) * Bit(b, bit)).Refine(Interval.AtMost(b.IsPoint ? b.Lo : most));
    }

    /// <summary>An or, or an exclusive one: the sum less what the two share, once or twice.</summary>
    public static Interval Or(Interval a, Interval b, bool isExclusive)
    {
        if (!a.IsFinite || !b.IsFinite)
        {
            return a.Lo >= 0 && b.Lo >= 0 ? Interval.AtLeast(0) : Interval.Entire;
        }

        if (a.Lo < 0 || b.Lo < 0)
        {
            // The bits above those of an operand that is not negative stay as they are.
            var (signed, block) = a.Lo < 0 ? (a, Covering(b.Hi)) : (b, Covering(a.Hi));
            return a.Lo < 0 && b.Lo < 0
                ? SignExtended(a.Hull(b))
                : signed.Map(end => block * Math.Floor(end / block)) + new Interval(0, block - 1);
        }

        Interval Combined(Interval x, Interval y) => (x.IsPoint && y.IsPoint, isExclusive) switch
        {
            (true, true) => Interval.Point(Math.Abs(x.Lo - y.Lo)),
            (false, true) => new(0, 1),
            _ => new(Math.Max(x.Lo, y.Lo), Math.Max(x.Hi, y.Hi)),
        };
        return ByBits(BitsOf(Math.Max(a.Hi, b.Hi)), bit => Combined(Bit(a, bit), Bit(b, bit))).Refine(Interval.AtMost(a.Hi + b.Hi));
    }

    /// <summary>How many bits a value that is not negative needs.</summary>
    static int BitsOf(double value)
    {
        var bits = 0;
        for (var power = 1.0; power <= value && power < double.PositiveInfinity; power *= 2)
        {
            bits++;
        }

        return bits;
    }

    /// <summary>The least power of two above a value.</summary>
    static double Covering(double value) => Math.Pow(2, BitsOf(value));

    /// <summary>The values that have no more bits below their sign than those of a range have.</summary>
    static Interval SignExtended(Interval range) =>
        Interval.Around(Covering(Math.Max(range.Hi, -range.Lo - 1))) + new Interval(0, -1);

    static Interval Bit(Interval a, int bit) => Wrapped(a, new(0, bit + 1)).Map(low => low >= Math.Pow(2, bit) ? 1 : 0);

    static Interval ByBits(int bits, Func<int, Interval> bitAt) =>
        Enumerable.Range(0, bits).Aggregate(default(Interval), (sum, bit) => sum + Math.Pow(2, bit) * bitAt(bit));
}
