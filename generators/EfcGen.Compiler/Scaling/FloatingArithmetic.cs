using EfcGen.Compiler.Graph;
using EfcGen.Compiler.Integer;
using static EfcGen.Compiler.Scaling.Scales;

namespace EfcGen.Compiler.Scaling;

/// <summary>
/// Arithmetic on values with a run-time exponent, as block floating point: the mantissas of a sum are shifted to the exponent of
/// its largest term, and are then added and multiplied as any fixed-point values are. A result keeps 27 to 30 bits.
/// </summary>
internal sealed class FloatingArithmetic(Assembler code, Sums sums)
{
    /// <summary>The error that one operation may add, as a share of its largest term.</summary>
    public const double Tolerance = 1.0 / (1 << 30);

    /// <summary>The exponent of an exact zero is lowered by this much, so that it does not take the bits of what is added to it.</summary>
    const int ZeroDepth = 100;

    public Floating Constant(double value)
    {
        var lsb = Finest(1, Math.Abs(value), int.MaxValue);
        return new(new(code.Constant(Nearest(value / lsb)), lsb), code.Constant(value == 0 ? -4 * ZeroDepth : 0)) { IsNormal = true };
    }

    public Floating From(Fixed value)
    {
        var normal = Normalise(new(new(value.Raw, value.Lsb), code.Constant(0)));
        if (value.Raw.IsWide || value.Raw.Lo > 0 || value.Raw.Hi < 0)
        {
            return normal;
        }

        var isZero = code.Equal(value.Raw, code.Constant(0));
        return normal with { Exponent = code.Select(isZero, code.Constant(-ZeroDepth), normal.Exponent) };
    }

    /// <summary>The value in fixed point, held within a range.</summary>
    /// <param name="value">The value.</param>
    /// <param name="range">The range.</param>
    /// <param name="saturates">Whether the value can pass the range, where nothing that reads it can tell.</param>
    /// <param name="rounds">Whether to round to the nearest count, and not down, since a loop would add up the bias.</param>
    public Fixed ToFixed(Floating value, Interval range, bool saturates, bool rounds)
    {
        // A normal mantissa that is not shifted at all lies past the range, so the shift need never go left.
        var (mantissa, exponent) = Normalise(value);
        var lsb = Finest(mantissa.Lsb, range.Magnitude, Room / 2);
        var raw = Lowered(mantissa, exponent, code.Constant(Exponent(lsb / mantissa.Lsb))).Raw;
        (raw, lsb) = rounds ? (code.Round(raw, 1), 2 * lsb) : (raw, lsb);
        var (lo, hi) = (AtMost(range.Lo, lsb), AtLeast(range.Hi, lsb));
        return new(saturates ? code.Clamp(raw, lo, hi, code.Because(Cause.Unseen)) : code.Confine(raw, lo, hi), lsb,
            double.PositiveInfinity);
    }

    public Floating Normalise(Floating value)
    {
        var (raw, lsb) = (value.Mantissa.Raw, value.Mantissa.Lsb);
        if (value.IsNormal || value.IsZero)
        {
            return value;
        }

        if (raw.Hi > int.MaxValue)
        {
            (raw, lsb) = (code.ShiftRight(raw, 1), 2 * lsb);
        }

        var (filled, shift) = code.Fill(code.Convert(raw, Word.I32));
        return new(new(filled, lsb), code.Subtract(value.Exponent, shift)) { IsNormal = true };
    }

    /// <summary>The value, normal and at a scale that is a power of two, so that a shift brings it to any other such.</summary>
    public Floating Binary(Floating value) =>
        AreAkin(value.Mantissa.Lsb, 1) ? Normalise(value) : Normalise(Sum([new(1, value)], 0));

    public Floating Sum(IEnumerable<FloatingTerm> addends, double constant, double unit = 1)
    {
        List<FloatingTerm> terms =
        [
            .. addends.Append(new(1, Constant(constant))).Where(term => !term.A.IsZero && term.B?.IsZero != true)
                .Select(term => new FloatingTerm(term.Coefficient, Normalise(term.A), term.B is null ? null : Normalise(term.B))),
        ];
        if (terms.Count == 0)
        {
            return Constant(0);
        }

        static double Size(FloatingTerm term) =>
            Math.Abs(term.Coefficient) * term.A.Mantissa.Span.Magnitude * (term.B?.Mantissa.Span.Magnitude ?? 1);
        var size = Size(terms[0]);
        var offsets = terms.ConvertAll(term => Exponent(Size(term) / size));
        var exponents = terms.Select((term, at) =>
            code.Add(code.Add(term.A.Exponent, term.B?.Exponent ?? code.Constant(0)), code.Constant(offsets[at]))).ToList();
        var largest = exponents.Aggregate(Greater);

        var aligned = terms.Select((term, at) =>
            new Term(term.Coefficient / Power(offsets[at]), Lowered(term.A.Mantissa, exponents[at], largest), term.B?.Mantissa));
        var total = sums.Build([.. aligned], 0, new(size * Tolerance, unit));
        return new(new(total.Raw, total.Lsb), largest);
    }

    /// <summary>Two values as integers at one scale, which is good for comparing them and for their ratio.</summary>
    public (Fixed A, Fixed B) Align(Floating a, Floating b)
    {
        if (a.IsZero || b.IsZero)
        {
            return (new(a.Mantissa.Raw, 1), new(b.Mantissa.Raw, 1));
        }

        (a, b) = Alike(a, b);
        var largest = Greater(a.Exponent, b.Exponent);
        return (Lowered(a.Mantissa, a.Exponent, largest), Lowered(b.Mantissa, b.Exponent, largest));
    }

    public Floating Select(Raw flag, Floating whenTrue, Floating whenFalse)
    {
        var (a, b) = Alike(whenTrue, whenFalse);
        var mantissa = new Fixed(code.Select(flag, a.Mantissa.Raw, b.Mantissa.Raw), a.Mantissa.Lsb);
        return new(mantissa, code.Select(flag, a.Exponent, b.Exponent)) { IsNormal = true };
    }

    /// <summary>The lesser of two values, or else the greater.</summary>
    public Floating Extreme(Floating a, Floating b, bool isLesser)
    {
        if (b.IsZero)
        {
            var raw = a.Mantissa.Raw;
            var (lo, hi) = isLesser ? (Math.Min(raw.Lo, 0), 0L) : (0L, Math.Max(raw.Hi, 0));
            return a.With(Limited(raw, lo, hi)) with { IsNormal = a.IsNormal };
        }

        var (x, y) = Align(a, b);
        var isLess = code.Less(x.Raw, y.Raw);
        return isLesser ? Select(isLess, a, b) : Select(isLess, b, a);
    }

    /// <summary>The same value with its mantissa at a given scale, which is a power of two.</summary>
    public Floating At(Floating value, double lsb)
    {
        var (mantissa, exponent) = Binary(value);
        return new(new(mantissa.Raw, lsb), code.Add(exponent, code.Constant(Exponent(mantissa.Lsb / lsb)))) { IsNormal = true };
    }

    /// <summary>An exponent or a shift count within limits.</summary>
    public Raw Limited(Raw exponent, long lo, long hi) => code.Clamp(exponent, lo, hi, code.Because(Cause.Exponent));

    Raw Greater(Raw a, Raw b)
    {
        var (varying, other) = a.IsConstant ? (b, a) : (a, b);
        return other.IsConstant ? Limited(varying, other.Lo, Math.Max(other.Lo, varying.Hi)) : code.Max(a, b);
    }

    (Floating A, Floating B) Alike(Floating a, Floating b)
    {
        var lsb = Binary(a.Mantissa.Raw.IsConstant ? b : a).Mantissa.Lsb;
        return (At(a, lsb), At(b, lsb));
    }

    Fixed Lowered(Fixed mantissa, Raw from, Raw to) =>
        from == to ? mantissa : new(code.ShiftRight(mantissa.Raw, Limited(code.Subtract(to, from), 0, 31)), mantissa.Lsb);
}
