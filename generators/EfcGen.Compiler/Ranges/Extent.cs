using EfcGen.Compiler.Graph;

namespace EfcGen.Compiler.Ranges;

/// <summary>The values of <see cref="Span"/> that are at least <see cref="Gap"/> from 0. Empty for what never matters.</summary>
internal readonly record struct Extent
{
    /// <summary>The gap of a value that is only known not to be 0. Its square is still a double.</summary>
    public const double Hair = 1e-150;

    public Extent(Interval span, double gap = 0)
    {
        // An end that overflowed stays open outwards only, so that no later sum is ∞ − ∞.
        var lo = double.IsNaN(span.Lo) ? double.NegativeInfinity : Math.Min(span.Lo, double.MaxValue);
        var hi = double.IsNaN(span.Hi) ? double.PositiveInfinity : Math.Max(span.Hi, double.MinValue);
        gap = gap > 0 ? Math.Min(gap, new Interval(lo, hi).Magnitude) : 0;
        Span = span.IsEmpty ? Interval.Empty : new(lo > -gap ? Math.Max(lo, gap) : lo, hi < gap ? Math.Min(hi, -gap) : hi);
        Gap = Math.Max(gap, Span.LeastMagnitude);
    }

    public static Extent Empty { get; } = new(Interval.Empty);

    public Interval Span { get; }

    public double Gap { get; }

    public double Lo => Span.Lo;

    public double Hi => Span.Hi;

    public bool IsEmpty => Span.IsEmpty;

    public Interval Magnitudes => new(Gap, Span.Magnitude);

    public static implicit operator Extent(Interval span) => new(span);

    public static Extent operator -(Extent a) => new(-a.Span, a.Gap);

    /// <summary>The values of either sign whose magnitude is in a range.</summary>
    public static Extent OfMagnitude(Interval magnitudes) => new(Interval.Around(magnitudes.Hi), magnitudes.Lo);

    public static Extent Truth(bool canBeFalse, bool canBeTrue) => new Interval(canBeFalse ? 0 : 1, canBeTrue ? 1 : 0);

    public bool Allows(bool truth) => Span.Contains(truth ? 1 : 0);

    public Extent Hull(Extent other) => new(Span.Hull(other.Span), Math.Min(Gap, other.Gap));

    /// <inheritdoc cref="Interval.Refine"/>
    public Extent Refine(Extent other) => IsEmpty || other.IsEmpty ? Empty : new(Span.Refine(other.Span), Math.Max(Gap, other.Gap));

    /// <summary>Whether no value is in both, by more than rounding explains.</summary>
    public bool Excludes(Extent other)
    {
        static bool Above(double a, double b) => a > b && a - b > 1e-12 * Math.Min(Math.Abs(a), Math.Abs(b));
        var common = new Interval(Math.Max(Lo, other.Lo), Math.Min(Hi, other.Hi));
        return IsEmpty || other.IsEmpty || Above(common.Lo, common.Hi) || Above(Math.Max(Gap, other.Gap), common.Magnitude);
    }

    /// <summary>The whole numbers in it, or the nearest if it has none.</summary>
    public Extent Whole()
    {
        const double Slack = 1e-6;
        var (lo, hi) = (Math.Ceiling(Lo - Slack), Math.Floor(Hi + Slack));
        return IsEmpty ? this : new(new(Math.Min(lo, hi), Math.Max(lo, hi)), Math.Ceiling(Gap - Slack));
    }
}
