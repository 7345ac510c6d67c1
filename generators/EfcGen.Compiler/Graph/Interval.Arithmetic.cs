namespace EfcGen.Compiler.Graph;

// Ends may be infinite, and are not rounded outwards. Only the members that say so take an empty interval.
internal readonly partial record struct Interval
{
    public static Interval Empty => new(double.PositiveInfinity, double.NegativeInfinity);

    public static Interval Entire => new(double.NegativeInfinity, double.PositiveInfinity);

    public bool IsEmpty => Lo > Hi;

    public bool IsPoint => Lo == Hi;

    public bool IsFinite => Magnitude < double.PositiveInfinity;

    public double Middle => Lo / 2 + Hi / 2;

    public static Interval Point(double value) => new(value, value);

    public static Interval Around(double radius) => new(-radius, radius);

    public static Interval AtLeast(double value) => new(value, double.PositiveInfinity);

    public static Interval AtMost(double value) => new(double.NegativeInfinity, value);

    public static Interval operator -(Interval a) => new(-a.Hi, -a.Lo);

    public static Interval operator +(Interval a, Interval b) => new(a.Lo + b.Lo, a.Hi + b.Hi);

    public static Interval operator -(Interval a, Interval b) => new(a.Lo - b.Hi, a.Hi - b.Lo);

    public static Interval operator *(double factor, Interval a) =>
        factor > 0 ? new(factor * a.Lo, factor * a.Hi) : factor < 0 ? new(factor * a.Hi, factor * a.Lo) : default;

    public static Interval operator *(Interval a, Interval b)
    {
        // An infinite end stands for a finite value of any size, so its product with 0 is 0.
        static double Times(double x, double y) => x == 0 || y == 0 ? 0 : x * y;
        var (p, q, r, s) = (Times(a.Lo, b.Lo), Times(a.Lo, b.Hi), Times(a.Hi, b.Lo), Times(a.Hi, b.Hi));
        return new(Math.Min(Math.Min(p, q), Math.Min(r, s)), Math.Max(Math.Max(p, q), Math.Max(r, s)));
    }

    public static Interval operator /(Interval a, Interval b) =>
        b.Contains(0) ? Entire
        : b.Hi < 0 ? -a / -b
        : new(a.Lo / (a.Lo < 0 ? b.Lo : b.Hi), a.Hi / (a.Hi > 0 ? b.Lo : b.Hi));

    /// <summary>The least interval that holds both. Either may be empty.</summary>
    public Interval Hull(Interval other) => new(Math.Min(Lo, other.Lo), Math.Max(Hi, other.Hi));

    /// <summary>
    /// Combines two enclosures of one value. Where rounding has pushed them apart the nearest end of this one remains, and
    /// an end of <paramref name="other"/> that is not a number says nothing.
    /// </summary>
    public Interval Refine(Interval other)
    {
        var lo = other.Lo > Lo ? Math.Min(other.Lo, Hi) : Lo;
        return new(lo, other.Hi < Hi ? Math.Max(other.Hi, lo) : Hi);
    }

    public Interval Abs() => new(LeastMagnitude, Magnitude);

    public Interval Square() => new(LeastMagnitude * LeastMagnitude, Magnitude * Magnitude);

    /// <summary>The root of the part that is not negative.</summary>
    public Interval Sqrt() => new(Math.Sqrt(Math.Max(Lo, 0)), Math.Sqrt(Math.Max(Hi, 0)));

    /// <summary>The image under a function that never falls.</summary>
    public Interval Map(Func<double, double> rising) => new(rising(Lo), rising(Hi));

    public Interval Sin() => Wave(Math.Sin, crest: Math.PI / 2);

    public Interval Cos() => Wave(Math.Cos, crest: 0);

    Interval Wave(Func<double, double> wave, double crest)
    {
        if (Width >= 2 * Math.PI)
        {
            return Around(1);
        }

        var (first, last) = (wave(Lo), wave(Hi));
        return new(Passes(crest + Math.PI) ? -1 : Math.Min(first, last), Passes(crest) ? 1 : Math.Max(first, last));
    }

    bool Passes(double phase) => phase + 2 * Math.PI * Math.Ceiling((Lo - phase) / (2 * Math.PI)) <= Hi;
}
