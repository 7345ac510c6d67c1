using EfcGen.Compiler.Graph;
using EfcGen.Compiler.Integer;
using EfcGen.Compiler.Scaling;
using static EfcGen.Compiler.Scaling.Scales;

namespace EfcGen.Compiler.Functions;

/// <summary>Functions of values with a run-time exponent. Each works on the mantissa, and leaves the rest to the exponent.</summary>
internal sealed class FloatingFunctions(
    Assembler code, Sums sums, Grid grid, Lookup lookup, Elementary elementary, FloatingArithmetic arithmetic)
{
    const double Tolerance = FloatingArithmetic.Tolerance;

    /// <summary>A step of Newton's method doubles the bits of a table this accurate.</summary>
    const double FirstGuess = 1.0 / (1 << 15);

    /// <summary>A power's base is taken to be at least this share of its range.</summary>
    const double Depth = 1e-30;

    /// <summary>One over a value. For 0 it is one over the least that the mantissa could have held.</summary>
    public Floating Inverse(Floating value)
    {
        var (mantissa, exponent) = arithmetic.Normalise(value);
        var size = code.Abs(mantissa.Raw);
        var (guess, shift) = Reciprocal.Of(code, lookup, size, code.Target.HasLongProducts ? Tolerance : FirstGuess, 1);
        var inverse = code.Target.HasLongProducts ? guess : Refined(guess, new(code.Normalise(size, shift), Power(-31)));
        if (inverse.Raw.Hi > int.MaxValue)
        {
            inverse = grid.Shift(inverse, 2 * inverse.Lsb, 0);
        }

        var raw = code.Select(code.Less(mantissa.Raw, code.Constant(0)), code.Negate(inverse.Raw), inverse.Raw);
        return new(new(raw, inverse.Lsb * Power(-31) / mantissa.Lsb), code.Subtract(shift, exponent));
    }

    /// <summary>The root of a value, or 0 for a negative one.</summary>
    public Floating Root(Floating value)
    {
        var (mantissa, exponent) = arithmetic.Normalise(value);
        var isOdd = code.Mask(exponent, 1);
        var radicand = new Fixed(code.ShiftRight(code.Max(mantissa.Raw, code.Constant(0)), isOdd), mantissa.Lsb);
        var root = elementary.Octaves.Root(radicand, radicand.Span, new(Math.Sqrt(radicand.Span.Hi) * Tolerance, 1));
        return new(new(root.Raw, root.Lsb), code.ShiftRight(code.Add(exponent, isOdd), 1));
    }

    /// <summary>A value that is not negative, to a constant power.</summary>
    public Floating Raised(Floating value, double exponent, Interval range)
    {
        var logarithms = new Interval(Math.Max(range.Lo, range.Hi * Depth), range.Hi).Map(Math.Log);
        return Exponential(Logarithm(value, 1, logarithms, Tolerance), exponent, logarithms);
    }

    /// <summary>The factor times ln(m·2ᵏ), which is ln m + k·ln 2, within its range.</summary>
    public Fixed Logarithm(Floating value, double factor, Interval range, double tolerance)
    {
        var (mantissa, exponent) = arithmetic.Normalise(value);
        var top = new Fixed(code.Max(mantissa.Raw, code.Constant(1 << 30)), Power(-30));
        var (fraction, start) = (elementary.Octaves.Logarithm(top, factor, top.Span, new(tolerance)), Math.Log(mantissa.Lsb / top.Lsb, 2));
        var octave = factor * Math.Log(2);
        var octaves = 1 / octave * range - Interval.Point(start);
        var whole = code.Select(code.Less(code.Constant(0), mantissa.Raw), exponent, code.Constant(AtMost(octaves.Lo, 1) - 1));
        var counted = code.Add(code.Clamp(whole, AtMost(octaves.Lo, 1) - 1, AtLeast(octaves.Hi, 1)), code.Constant(Nearest(start)));
        var sum = sums.Build([new(octave, new(counted, 1)), new(1, fraction)], octave * (start - Nearest(start)), new(tolerance / 2));
        return sum.Off(double.PositiveInfinity);
    }

    /// <summary>The angle of a vector from the x axis.</summary>
    public Fixed Angle(Floating x, Floating y, double tolerance)
    {
        var (a, b) = arithmetic.Align(x, y);
        return new Polar(code, lookup, Octant.Of(code, a, b, false), (tolerance, null)).Angle(1).Off(double.PositiveInfinity);
    }

    /// <summary>e^(rate·x) = 2ᵏ·eʳ, where rate·x = k·ln 2 + r. The argument saturates at the ends of its range.</summary>
    public Floating Exponential(Fixed x, double rate, Interval range)
    {
        x = grid.Guard(x, range, 2, Cause.Function);
        (x, range) = (sums.Build([new(rate, x)], 0, new(x.Lsb * Math.Abs(rate))), rate * range);
        var octave = Math.Log(2);
        var bits = Math.Min(30, FloorExponent(Room / (range.Magnitude / octave + 1)));
        var lsb = octave / Power(bits);
        var octaves = grid.Place(x, lsb, AtMost(range.Lo, lsb), AtLeast(range.Hi, lsb), lsb).Raw;
        var rest = new Fixed(code.LowBits(octaves, bits), lsb);
        var mantissa = lookup.Direct(new(Op.Exp, Curve.X), rest, rest.Span, new(Math.Max(Power(-29), lookup.Resolution), 1))!;
        return new(new(mantissa.Raw, mantissa.Lsb), code.ShiftRight(octaves, bits));
    }

    /// <summary>r + r·(1 − d·r).</summary>
    Fixed Refined(Fixed guess, Fixed divisor)
    {
        var difference = sums.Build([new(-1, divisor, guess)], 1, new(Tolerance, 1));
        var shortfall = grid.Guard(difference, Interval.Around(4 * FirstGuess), 1, Cause.Function);
        return sums.Build([new(1, guess), new(1, guess, shortfall)], 0, new(Tolerance, 1));
    }
}
