using EfcGen.Compiler.Graph;
using EfcGen.Compiler.Scaling;
using static EfcGen.Compiler.Scaling.Scales;

namespace EfcGen.Compiler.Functions;

/// <summary>Division, as a product with a reciprocal.</summary>
internal sealed class Division(Assembler code, Sums sums, Lookup lookup)
{
    /// <summary>Where the largest dividend over the least divisor is this many times the largest quotient, they move together.</summary>
    const double Correlated = 16;

    /// <param name="a">The dividend.</param>
    /// <param name="b">The divisor.</param>
    /// <param name="divisor">The divisor's proven range.</param>
    /// <param name="clearance">The divisor's least magnitude.</param>
    /// <param name="ceiling">The quotient's greatest magnitude.</param>
    /// <param name="goal">The quotient's goal.</param>
    public Fixed Divide(Fixed a, Fixed b, Interval divisor, double clearance, double ceiling, Goal goal)
    {
        var negative = divisor.Lo >= 0 || divisor.Hi <= 0 ? code.Flag(divisor.Hi <= 0) : code.Less(b.Raw, code.Constant(0));
        var size = !negative.IsConstant ? code.Abs(b.Raw) : negative.Lo == 1 ? code.Negate(b.Raw) : b.Raw;
        var least = Math.Max(1, b.Error == 0 ? AtLeast(clearance, b.Lsb) - 1 : AtMost(clearance, b.Lsb));
        var most = AtLeast(divisor.Magnitude, b.Lsb);
        var d = new Fixed(size.Lo > least / 2 && size.Hi <= 2 * most ? size : code.Confine(size, least, Math.Max(least, most)), b.Lsb);

        // The errors of the table, of the product and of the shift add up.
        goal = goal with { Tolerance = goal.Tolerance / 4 };
        var quotient = a.Span.Magnitude / d.Span.Lo > Correlated * ceiling
            ? Floating(a with { Error = 0 }, d, negative, ceiling, goal)
            : Signed(Straight(a with { Error = 0 }, d, goal), negative);
        var moved = b.Error + (clearance < b.Lsb ? b.Lsb : 0);
        var inherited = (a.Error + Fixed.Times(ceiling, moved)) / Math.Max(clearance - moved, d.Span.Lo);
        return quotient.Off(moved < clearance ? inherited : double.PositiveInfinity);
    }

    /// <summary>The dividend as it stands, times the reciprocal.</summary>
    Fixed Straight(Fixed a, Fixed d, Goal goal)
    {
        var dividend = Math.Max(a.Span.Magnitude, a.Lsb);
        if (d.Span.Hi <= 4 * d.Span.Lo && !(code.Target.HasLongProducts && goal.Tolerance < Power(-27) * dividend / d.Span.Lo)
            && lookup.Direct(1 / Curve.X, d, d.Span, new(goal.Tolerance / dividend, goal.Unit / a.Lsb)) is { } direct)
        {
            return sums.Build([new(1, a, direct)], 0, new(goal.Tolerance));
        }

        // The product is formed as if the divisor were in its lowest octave, and shifted down for the others.
        var octave = Power(FloorExponent(d.Raw.Lo)) * d.Lsb;
        var (mantissa, shift) = Reciprocal.Of(code, lookup, d.Raw, goal.Tolerance * octave / dividend, goal.Unit * d.Lsb / a.Lsb);
        var product = Widened(sums.Build([new(1 / octave, a, mantissa)], 0, new(goal.Tolerance)));
        return product.Off(product.Lsb) with { Raw = code.ShiftRight(product.Raw, code.Subtract(code.Constant(shift.Hi), shift)) };
    }

    /// <summary>Both are normalised, so that a small dividend over a small divisor keeps its bits.</summary>
    Fixed Floating(Fixed a, Fixed d, Raw negative, double ceiling, Goal goal)
    {
        var size = code.Abs(a.Raw);
        var zeros = code.LeadingZeros(size);
        var top = new Fixed(code.Normalise(size, zeros), Power(-31));

        // The product of the mantissas is over a half, which bounds the exponent of a quotient within its range.
        var highest = FloorExponent(2 * (1 + Grid.Margin) * ceiling * d.Lsb / a.Lsb);
        var scale = Power(highest) * a.Lsb / d.Lsb;
        var (mantissa, shift) = Reciprocal.Of(code, lookup, d.Raw, goal.Tolerance / ceiling, goal.Unit / scale);
        var product = sums.Build([new(scale, top, mantissa)], 0, new(goal.Tolerance * 2));
        var count = code.Clamp(code.Subtract(code.Add(zeros, code.Constant(highest)), shift), 0, 31);
        var magnitude = product.Off(product.Lsb) with { Raw = code.ShiftRight(product.Raw, count) };
        var below = code.Less(a.Raw, code.Constant(0));
        return Signed(magnitude, negative.IsConstant && negative.Lo == 0 ? below : code.Select(negative, code.Not(below), below));
    }

    /// <summary>The value with all the fractional bits that fit, ready for a right shift.</summary>
    Fixed Widened(Fixed value)
    {
        var spare = Math.Max(0, FloorExponent(Room / Math.Max(1, value.Raw.Magnitude)));
        return value with { Raw = code.ShiftLeft(value.Raw, spare), Lsb = value.Lsb / Power(spare) };
    }

    Fixed Signed(Fixed value, Raw negative) => value with { Raw = code.Select(negative, code.Negate(value.Raw), value.Raw) };
}
