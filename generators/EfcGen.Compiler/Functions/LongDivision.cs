using EfcGen.Compiler.Integer;
using EfcGen.Compiler.Scaling;
using static EfcGen.Compiler.Scaling.Scales;

namespace EfcGen.Compiler.Functions;

/// <summary>C#'s / and % by a divisor that changes, by restoring division: a step for each bit that the quotient can have.</summary>
internal sealed class LongDivision(Assembler code, Sums sums)
{
    /// <param name="a">The dividend.</param>
    /// <param name="b">The divisor. For 0 the quotient is as large as it can be.</param>
    /// <param name="ceiling">The quotient's greatest magnitude.</param>
    public (Fixed Quotient, Fixed Remainder) Divide(Fixed a, Fixed b, double ceiling)
    {
        var (x, y) = Commensurate(a with { Raw = code.Abs(a.Raw) }, b with { Raw = code.Abs(b.Raw) });
        var (rest, divisor, below) = (x.Raw, y.Raw, Exponent(x.Lsb / y.Lsb));
        var possible = x.Span.Hi / (Math.Max(1, divisor.Lo) * y.Lsb);
        var most = ceiling < possible ? Math.Min(ceiling * (1 + Grid.Margin), possible) : possible;
        var bits = most < 1 ? 0 : FloorExponent(most) + 1;

        // The dividend stands this many places above the divisor's last bit: those are brought down one at a time.
        var early = Math.Max(0, below - bits);
        rest = early == 0 ? rest : code.ShiftLeft(rest, early, Word.U32);
        var quotient = code.Constant(0);
        for (var bit = bits - 1; bit >= 0; bit--)
        {
            var place = Math.Max(0, bit - below);
            rest = bit < below ? code.ShiftLeft(rest, 1, Word.U32) : rest;
            var fits = code.LessOrEqual(divisor, code.ShiftRight(rest, place));
            rest = code.Select(fits, code.Subtract(rest, code.ShiftLeft(divisor, place, Word.U32), Word.U32), rest);
            quotient = bit < 32 ? code.Select(fits, code.Add(quotient, code.Constant(1L << bit)), quotient) : quotient;
        }

        var (isNegative, isReversed) = (code.Less(a.Raw, code.Constant(0)), code.Less(b.Raw, code.Constant(0)));
        var differ = code.Select(isReversed, code.Not(isNegative), isNegative);
        var remainder = code.Min(rest, code.Constant(Math.Max(0, divisor.Hi - 1)));
        return (new(Signed(quotient, differ), 1, x.Error + y.Error), new(Signed(remainder, isNegative), y.Lsb, x.Error + y.Error));
    }

    Raw Signed(Raw size, Raw isNegative) => isNegative is { IsConstant: true, Lo: 0 }
        ? size
        : code.Select(isNegative, code.Negate(code.Min(size, code.Constant(-(long)int.MinValue))),
            code.Min(size, code.Constant(int.MaxValue)));

    /// <summary>
    /// Both at akin scales, of which the divisor's is not the coarser. It is exact if their scales have a small common measure.
    /// </summary>
    (Fixed A, Fixed B) Commensurate(Fixed a, Fixed b)
    {
        var (up, down) = Fraction(a.Lsb / b.Lsb / Power(Exponent(a.Lsb / b.Lsb)), Room / a.Raw.Magnitude, Room / b.Raw.Magnitude);
        Fixed Finer(Fixed value, long times) => new(code.Multiply(value.Raw, code.Constant(times)), value.Lsb / times, value.Error);
        (a, b) = up > 0 ? (Finer(a, up), Finer(b, down)) : (sums.Rescale(a, b.Lsb, a.Span.Magnitude * Power(-31)), b);

        var lift = Math.Max(0, Math.Min(Exponent(b.Lsb / a.Lsb), FloorExponent(int.MaxValue / Math.Max(1, b.Raw.Magnitude))));
        b = Finer(b, 1L << lift);
        var drop = Math.Max(0, Exponent(b.Lsb / a.Lsb));
        var lsb = a.Lsb * Power(drop);
        return (new(code.Max(code.ShiftRight(a.Raw, drop), code.Constant(0)), lsb, a.Error + lsb - a.Lsb), b);
    }

    /// <summary>The ratio as a fraction within these limits, from its continued fraction, or else zeros.</summary>
    static (long Up, long Down) Fraction(double ratio, double mostUp, double mostDown)
    {
        var (up, down, lastUp, lastDown, rest) = (1.0, 0.0, 0.0, 1.0, ratio);
        while (up <= Math.Max(1, mostUp) && down <= Math.Max(1, mostDown))
        {
            if (Math.Abs(up - ratio * down) < 1e-14 * up)
            {
                return ((long)up, (long)down);
            }

            var whole = Math.Floor(rest);
            (up, down, lastUp, lastDown, rest) = (whole * up + lastUp, whole * down + lastDown, up, down, 1 / (rest - whole));
        }

        return (0, 0);
    }
}
