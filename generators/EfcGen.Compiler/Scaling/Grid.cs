using EfcGen.Compiler.Graph;
using EfcGen.Compiler.Integer;
using static EfcGen.Compiler.Scaling.Scales;

namespace EfcGen.Compiler.Scaling;

/// <summary>Moves values to a given scale, and holds them within limits.</summary>
internal sealed class Grid(Assembler code, Sums sums)
{
    /// <summary>A guard stands this far outside a proven range, so that rounding errors never meet it.</summary>
    public const double Margin = 1.0 / 16;

    /// <summary>A constant with as many bits as it takes to be exact, or else with all that fit.</summary>
    public Fixed Constant(double value, double? unit)
    {
        var lsb = Finest(unit ?? (value == 0 ? 1 : Math.Abs(value)), Math.Abs(value));
        var count = Nearest(value / lsb);
        while (count != 0 && count % 2 == 0)
        {
            (count, lsb) = (count / 2, lsb * 2);
        }

        return new(code.Constant(count), lsb, Math.Abs(value - count * lsb));
    }

    /// <summary>The value at exactly this scale, saturated at <paramref name="lo"/> and <paramref name="hi"/> counts.</summary>
    /// <returns>The error leaves the saturation out: the caller knows whether the exact value can reach it.</returns>
    public Fixed Place(Fixed value, double lsb, long lo, long hi, double tolerance, Cause? cause = null)
    {
        Reason? Why(double scale) => cause is null ? null : code.Because(cause.Value, scale);

        value = sums.Rescale(value, lsb, tolerance);
        var (x, shift) = (value.Raw, Exponent(value.Lsb / lsb));
        if (shift <= 0)
        {
            var coarse = Coarsen(value, -shift, tolerance);
            return coarse with { Raw = code.Clamp(coarse.Raw, lo, hi, Why(lsb)), Lsb = lsb };
        }

        if (x.Magnitude * Power(shift) <= int.MaxValue)
        {
            return value with { Raw = code.Clamp(code.ShiftLeft(x, shift), lo, hi, Why(lsb)), Lsb = lsb };
        }

        // The shift would overflow, so the limits go first. Those that fall between its steps are put back after it.
        shift = Math.Min(shift, 40);
        var (least, most) = (-(-lo >> shift), hi >> shift);
        var placed = least > most ? code.Constant(lo) : code.ShiftLeft(code.Clamp(x, least, most, Why(value.Lsb)), shift);
        var slack = Math.Max(1, (long)(tolerance / lsb));
        placed = hi - (most << shift) > slack ? code.Select(code.Less(code.Constant(most), x), code.Constant(hi), placed) : placed;
        placed = (least << shift) - lo > slack ? code.Select(code.Less(x, code.Constant(least)), code.Constant(lo), placed) : placed;
        return (value with { Raw = placed, Lsb = lsb }).Off(Math.Min(slack, Power(shift) - 1) * lsb);
    }

    /// <summary>The values at one scale.</summary>
    public (Fixed A, Fixed B) Align(Fixed a, Fixed b, double? unit, double tolerance)
    {
        var common = unit ?? (a.Raw.IsConstant ? b.Lsb : b.Raw.IsConstant ? a.Lsb : Sums.NaturalUnit([new(1, a), new(1, b)])!.Value);
        (a, b) = (sums.Rescale(a, common, tolerance), sums.Rescale(b, common, tolerance));
        var lsb = Math.Min(a.Raw.Magnitude == 0 ? b.Lsb : a.Lsb, b.Raw.Magnitude == 0 ? a.Lsb : b.Lsb);
        bool Fits(Fixed value) => Power(Exponent(value.Lsb / lsb)) is var gain
            && value.Raw.Lo * gain >= int.MinValue && value.Raw.Hi * gain <= int.MaxValue;
        while (!Fits(a) || !Fits(b))
        {
            lsb *= 2;
        }

        return (Shift(a, lsb, tolerance), Shift(b, lsb, tolerance));
    }

    /// <summary>The value within constant limits, either of which may be infinite.</summary>
    public Fixed Limit(Fixed value, Interval limits, double tolerance)
    {
        var span = value.Span;
        double[] met = [.. new[] { limits.Lo, limits.Hi }.Where((limit, end) => end == 0 ? limit > span.Lo : limit < span.Hi)];
        double Miss(double lsb) => met.Select(limit => Math.Abs(limit - Nearest(limit / lsb) * lsb)).DefaultIfEmpty(0).Max();
        var reach = met.Select(Math.Abs).Append(span.Magnitude).Max();
        var scale = Math.Max(value.Lsb, Finest(value.Lsb, reach, uint.MaxValue));
        while (Miss(scale) > tolerance / 4 && reach / scale * 2 < Room)
        {
            scale /= 2;
        }

        if (Miss(scale) > tolerance && limits.Magnitude + value.Lsb < reach / 16)
        {
            // The limits fall between counts, and there is room for more only once the value is near them.
            var near = code.Clamp(
                value.Raw, AtMost(limits.Lo, value.Lsb), AtLeast(limits.Hi, value.Lsb), code.Because(Cause.Limit, value.Lsb));
            return Limit(value with { Raw = near }, limits, tolerance);
        }

        value = Shift(value, scale, tolerance);
        var (lo, hi) = (Nearest(limits.Lo / scale), Nearest(limits.Hi / scale));

        // One count less makes it the limit of a saturating instruction.
        var trim = hi >= 1 << 20 && (hi & (hi - 1)) == 0 && (lo == 0 || lo == -hi) ? 1 : 0;
        var limited = code.Clamp(value.Raw, lo, hi - trim, code.Because(Cause.Limit, scale));
        return new(limited, scale, Math.Max(value.Error, Miss(scale) + trim * scale));
    }

    /// <summary>
    /// Where intervals overrate a value by more than <paramref name="factor"/>, its high bits are wasted. A guard
    /// outside its proven range wins them back, and never acts in a step where the value matters.
    /// </summary>
    public Fixed Guard(Fixed value, Interval range, double factor, Cause cause = Cause.Guard)
    {
        var ceiling = Math.Min(value.Ceiling, range.Magnitude);
        var limit = Math.Ceiling(ceiling * (1 + Margin) / value.Lsb) + 1;
        return value with
        {
            Raw = value.Raw.Magnitude > limit * factor ? code.Clamp(value.Raw, -(long)limit, (long)limit, code.Because(cause)) : value.Raw,
            Ceiling = ceiling,
        };
    }

    /// <summary>The value at a scale that is akin to its own and holds it.</summary>
    public Fixed Shift(Fixed value, double lsb, double tolerance)
    {
        var shift = value.Raw.Magnitude == 0 ? 0 : Exponent(value.Lsb / lsb);
        return (shift < 0 ? Coarsen(value, -shift, tolerance) : value with { Raw = code.ShiftLeft(value.Raw, shift) }) with { Lsb = lsb };
    }

    Fixed Coarsen(Fixed value, int shift, double tolerance)
    {
        var lsb = value.Lsb * Power(shift);
        return shift == 0 ? value
            : lsb > tolerance / 4 || value.Raw.IsConstant ? (value with { Raw = code.Round(value.Raw, shift), Lsb = lsb }).Off(lsb / 2)
            : (value with { Raw = code.ShiftRight(value.Raw, shift), Lsb = lsb }).Off(lsb - value.Lsb);
    }
}
