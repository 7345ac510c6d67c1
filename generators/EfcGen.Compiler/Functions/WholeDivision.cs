using EfcGen.Compiler.Integer;
using EfcGen.Compiler.Scaling;
using static EfcGen.Compiler.Scaling.Scales;

namespace EfcGen.Compiler.Functions;

/// <summary>C#'s / and % by a positive constant, rounding towards zero, without a divide instruction.</summary>
internal sealed class WholeDivision(Assembler code, Sums sums)
{
    public (Fixed Quotient, Fixed Remainder) Divide(Fixed x, double divisor, double tolerance)
    {
        var counts = divisor / x.Lsb;
        var isExact = x.Error == 0 && counts == Math.Floor(counts) && counts <= int.MaxValue;
        var rounding = new Rounding(code, sums);
        if (!isExact && !AreAkin(x.Lsb, divisor) && rounding.IsExactFor(x))
        {
            var size = new Fixed(code.Abs(x.Raw), x.Lsb);
            var whole = rounding.Whole(size, 1 / divisor, 0, toNearest: false);
            var rest = sums.Build([new(1, size), new(-divisor, whole)], 0, new(tolerance / 4, divisor));
            var within = code.Clamp(rest.Raw, 0, AtLeast(divisor, rest.Lsb) - 1);
            return (whole with { Raw = Resign(whole.Raw, x.Raw) }, rest.Off(rest.Lsb) with { Raw = Resign(within, x.Raw) });
        }

        if (!isExact)
        {
            // At a scale akin to the divisor this is a shift. The nudge keeps an exact multiple from falling just short.
            var scaled = sums.Rescale(x, divisor, tolerance);
            var nudge = x.Error == 0 ? (long)Math.Min(Math.Ceiling(scaled.Error / scaled.Lsb), 1 << 20) : 0;
            var shift = Exponent(divisor / scaled.Lsb);
            var size = code.ShiftLeft(code.Add(code.Abs(scaled.Raw), code.Constant(nudge)), Math.Max(0, -shift));
            var (whole, rest) = Split(size, 1L << Math.Max(0, Math.Min(shift, 32)));
            rest = shift > 0 ? code.Max(code.Subtract(rest, code.Constant(nudge)), code.Constant(0)) : rest;
            var (slip, lsb) = (scaled.Error == 0 ? 0 : Math.Ceiling(2 * scaled.Error / divisor), Math.Min(scaled.Lsb, divisor));
            return (new(Resign(whole, scaled.Raw), 1, slip), new(Resign(rest, scaled.Raw), lsb, 2 * slip * divisor));
        }

        var (quotient, remainder) = Split(code.Abs(x.Raw), (long)counts);
        return (new(Resign(quotient, x.Raw), 1), new(Resign(remainder, x.Raw), x.Lsb));
    }

    Raw Resign(Raw size, Raw like) => code.Select(code.Less(like, code.Constant(0)), code.Negate(size), size);

    (Raw Quotient, Raw Remainder) Split(Raw x, long divisor)
    {
        if ((divisor & (divisor - 1)) == 0)
        {
            var bits = Interpreter.BitLength(divisor) - 1;
            return (code.ShiftRight(x, bits), code.LowBits(x, bits));
        }

        return x.Hi / divisor > 1 && ByReciprocal(x, divisor) is { } quotient
            ? (quotient, code.Clamp(code.Subtract(x, code.Multiply(quotient, code.Constant(divisor)), Word.I32), 0, divisor - 1))
            : BySubtraction(x, divisor);
    }

    /// <summary>⌊x·m / 2ˢ⌋ with m = ⌈2ˢ/d⌉ is the quotient as long as x·(m·d − 2ˢ) &lt; 2ˢ.</summary>
    Raw? ByReciprocal(Raw x, long divisor)
    {
        for (var shift = 1; shift < 62; shift++)
        {
            var factor = ((1L << shift) + divisor - 1) / divisor;
            if (factor > int.MaxValue || (decimal)factor * x.Hi > code.Target.Product.Max())
            {
                return null;
            }

            if ((decimal)x.Hi * (factor * divisor - (1L << shift)) < 1L << shift)
            {
                return code.ShiftRight(code.Multiply(x, code.Constant(factor)), shift);
            }
        }

        return null;
    }

    /// <summary>Long division, a bit of the quotient at a time.</summary>
    (Raw Quotient, Raw Remainder) BySubtraction(Raw x, long divisor)
    {
        var quotient = code.Constant(0);
        for (var bit = Interpreter.BitLength(x.Hi / divisor) - 1; bit >= 0; bit--)
        {
            var part = code.Constant(divisor << bit);
            var isShort = code.Less(x, part);
            quotient = code.Add(quotient, code.Select(isShort, code.Constant(0), code.Constant(1L << bit)));
            x = code.Clamp(code.Select(isShort, x, code.Subtract(code.Max(x, part), part)), 0, part.Lo - 1);
        }

        return (quotient, x);
    }
}
