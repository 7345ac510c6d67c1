using EfcGen.Compiler.Integer;
using EfcGen.Compiler.Scaling;
using static EfcGen.Compiler.Scaling.Scales;

namespace EfcGen.Compiler.Functions;

/// <summary>
/// Rounds k·x + b to a whole number. For an exact x, the constant gets enough bits that every count falls on its own side.
/// </summary>
internal sealed class Rounding(Assembler code, Sums sums)
{
    /// <summary>The constant has this many more bits than x, where it has that many at all and a double does too.</summary>
    const int GuardBits = 24;

    /// <summary>The bits of a double that rounding at build time leaves right.</summary>
    const int MostBits = 50;

    /// <summary>A constant whose bits end within this many is taken to be exactly that.</summary>
    const int ShortBits = 30;

    /// <summary>Whether <see cref="Whole"/> is exact for it at any scale.</summary>
    public bool IsExactFor(Fixed x) => x.Error == 0 && LimbBits(x.Raw) >= 10;

    /// <summary>⌊k·x + b⌋, or the nearest whole number with ties to even.</summary>
    public Fixed Whole(Fixed x, double k, double b, bool toNearest)
    {
        if (!IsExactFor(x) && !AreAkin(Math.Abs(k) * x.Lsb, 1))
        {
            (x, k) = (sums.Build([new(k, x)], 0, new(Math.Abs(k) * Math.Max(x.Error / 4, x.Lsb), 1)), 1);
        }

        // ⌊−y⌋ = −1 − ⌊y⌋, but for a whole y.
        var (slope, offset) = (Math.Abs(k) * x.Lsb, toNearest ? b + 0.5 : b);
        Raw Rounded(bool tiesFall) =>
            k > 0 ? Floor(x.Raw, slope, offset, tiesFall) : code.Subtract(code.Constant(-1), Floor(x.Raw, slope, -offset, !tiesFall));
        var up = Rounded(tiesFall: false);

        // Only at a tie is the other floor less, and then by 1.
        var result = toNearest ? code.Max(Rounded(tiesFall: true), code.Subtract(up, code.Mask(up, 1))) : up;
        return new(result, 1, Math.Ceiling(Math.Abs(k) * x.Error));
    }

    /// <summary>How many bits of a constant one product with x has room for.</summary>
    int LimbBits(Raw x) => Math.Min(30, code.Target.Product.Bits() - 3 - Interpreter.BitLength((long)Math.Max(1, x.Magnitude - 1)));

    /// <summary>⌊slope·x + offset⌋. Where ties fall, a whole number gives the one below it.</summary>
    Raw Floor(Raw x, double slope, double offset, bool tiesFall)
    {
        var isShift = AreAkin(slope, 1);
        var whole = isShift ? Math.Floor(Power(Exponent(slope))) : Math.Floor(slope * (1 + 1e-15));
        var fraction = isShift ? Power(Exponent(slope)) - whole : Math.Max(0, slope - whole);

        // What is left of the offset is no larger than the product, so that it fits beside it.
        var nearest = fraction * x.Magnitude < 0.5 ? Math.Round(offset) : Math.Floor(offset);
        var known = code.Add(code.Multiply(x, code.Constant((long)whole), Word.I32), code.Constant((long)nearest), Word.I32);
        var rest = offset - nearest;
        if (fraction * x.Magnitude < Math.Abs(rest) / 2 && fraction * x.Magnitude < 0.5 || fraction < 1e-15 * slope)
        {
            return code.Subtract(known, code.Constant(rest < 0 || (rest == 0 && tiesFall) ? 1 : 0), Word.I32);
        }

        return code.Add(known, isShift ? Shifted(x, -Exponent(slope), rest, tiesFall) : ByLimbs(x, fraction, rest, tiesFall), Word.I32);
    }

    Raw Shifted(Raw x, int shift, double offset, bool tiesFall)
    {
        var counts = offset * Power(shift);
        var bias = (long)(tiesFall ? Math.Ceiling(counts) - 1 : Math.Floor(counts));
        var spare = 0;
        while ((x.Lo >> spare) + (bias >> spare) < int.MinValue || (x.Hi >> spare) + (bias >> spare) >= int.MaxValue && bias != 0)
        {
            spare++;
        }

        // The sum would not fit, so its low bits are added apart, for their carry alone.
        var carry = spare == 0
            ? code.Constant(0)
            : code.ShiftRight(code.Add(code.LowBits(x, spare), code.Constant(bias & ((1L << spare) - 1))), spare);
        var sum = code.Add(code.Add(code.ShiftRight(x, spare), code.Constant(bias >> spare)), carry);
        return code.ShiftRight(sum, shift - spare);
    }

    /// <summary>Long multiplication from the low end, keeping only the carries: a floor of floors is the floor of the whole.</summary>
    Raw ByLimbs(Raw x, double fraction, double offset, bool tiesFall)
    {
        var limb = LimbBits(x);
        var zeros = -FloorExponent(fraction) - 1;
        var bits = Math.Min(MostBits, Interpreter.BitLength((long)x.Magnitude) + GuardBits);
        var brief = Math.Round(fraction * Power(zeros + ShortBits));
        var isBrief = Math.Abs(fraction * Power(zeros + ShortBits) - brief) < Power(ShortBits - MostBits);
        bool IsWholeIn(int count) => isBrief && brief % Power(Math.Max(0, ShortBits - count * limb)) == 0;
        var limbs = 1;
        while (limbs * limb < bits && !IsWholeIn(limbs))
        {
            limbs++;
        }

        // The nudge outweighs the constants' rounding, here and in C#, so that an exact multiple does not fall just short.
        var scale = Enumerable.Repeat(2m, limbs * limb).Aggregate((a, b) => a * b);
        var factor = Math.Round(Exactly(isBrief ? brief / Power(ShortBits) : fraction * Power(zeros)) * scale);
        var nudge = (decimal)(IsWholeIn(limbs) ? Power(-20) : x.Magnitude * Math.Max(1, Power(limbs * limb - MostBits)));
        var bias = Math.Floor(Exactly(offset * Power(zeros)) * scale + (tiesFall ? -nudge : nudge));

        var (sum, radix) = (code.Constant(0), (decimal)(1L << limb));
        for (var at = 1; at <= limbs; at++)
        {
            long Digit(decimal value) => (long)(at == limbs ? value : value - Math.Floor(value / radix) * radix);
            var product = code.Add(code.Multiply(x, code.Constant(Digit(factor))), code.Constant(Digit(bias)));
            sum = code.ShiftRight(code.Add(product, sum), at == limbs ? limb + zeros : limb);
            (factor, bias) = (Math.Floor(factor / radix), Math.Floor(bias / radix));
        }

        return sum;
    }

    /// <summary>A cast alone would keep 15 digits.</summary>
    static decimal Exactly(double value) =>
        (decimal)Math.Floor(value) + (long)((value - Math.Floor(value)) * Power(60)) / (decimal)(1L << 60);
}
