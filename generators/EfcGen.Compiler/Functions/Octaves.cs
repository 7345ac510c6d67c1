using EfcGen.Compiler.Graph;
using EfcGen.Compiler.Integer;
using EfcGen.Compiler.Scaling;
using static EfcGen.Compiler.Scaling.Scales;

namespace EfcGen.Compiler.Functions;

/// <summary>Roots, powers, exponentials and logarithms: each is a table over one octave, and a count of octaves.</summary>
internal sealed class Octaves(Assembler code, Sums sums, Grid grid, Lookup lookup)
{
    /// <summary>What is left of a normalised value below its leading 1.</summary>
    static readonly Domain Fractions = new(0, int.MaxValue, Power(-31));

    /// <summary>√(4ᵏ·x) = 2ᵏ·√x.</summary>
    public Fixed Root(Fixed x, Interval range, Goal goal)
    {
        var radicand = code.Max(x.Raw, code.Constant(0));
        var zeros = code.LeadingZeros(radicand);
        var shift = code.Name(code.Mask(zeros, 30), "shift");
        var fewest = (int)zeros.Lo / 2;
        var scale = Power(16 - fewest) * Math.Sqrt(x.Lsb);
        var octaves = new Domain(1L << 30, uint.MaxValue, Power(-32));
        var request = new TableRequest("sqrt", new(Op.Sqrt, Curve.X), octaves, goal.Tolerance / scale, goal.Unit / scale);
        var root = lookup.Reduced(request with { IsZeroBelow = true }).At(code, code.Name(code.Normalise(radicand, shift), "normalised"));
        var raw = code.ShiftRight(root.Raw, code.Subtract(code.ShiftRight(zeros, 1), code.Constant(fewest)));
        var inherited = x.Error == 0 ? 0 : Math.Min(Math.Sqrt(x.Error), x.Error / Math.Sqrt(Math.Max(0, range.Lo)));
        return new(raw, root.Lsb * scale, (root.Error + root.Lsb) * scale + inherited);
    }

    /// <summary>eˣ = 2ᵏ·eʳ, where x = k·ln 2 + r.</summary>
    public Fixed Exponential(Fixed x, Interval range, Goal goal)
    {
        var (octave, largest) = (Math.Log(2), Math.Exp(range.Hi));
        var top = (long)Math.Floor(range.Hi / octave);
        var bits = Math.Min(26, FloorExponent(Room / (Math.Abs(top) + 32)));
        var within = Math.Max(goal.Tolerance / largest, Math.Max(Power(-28), lookup.Resolution));
        var limited = grid.Guard(x, new(0, (Math.Abs(top) + 32) * octave), 4, Cause.Function);
        var exponent = grid.Place(limited, octave / Power(bits), (top - 31) << bits, ((top + 1) << bits) - 1, within / 4);
        var scale = Power((int)top);
        var mantissa = lookup.Reduced(new("exp", new(Op.Exp, Curve.X), new(0, (1L << bits) - 1, exponent.Lsb), within, goal.Unit))
            .At(code, code.LowBits(exponent.Raw, bits));
        var raw = code.ShiftRight(mantissa.Raw, code.Subtract(code.Constant(top), code.ShiftRight(exponent.Raw, bits)));
        var moved = exponent.Error + exponent.Lsb;
        return new(raw, mantissa.Lsb * scale, (mantissa.Error + 2 * mantissa.Lsb) * scale + largest * (Math.Exp(moved) - 1));
    }

    /// <summary>The factor times ln x.</summary>
    /// <param name="x">The argument.</param>
    /// <param name="factor">One over the logarithm of the base.</param>
    /// <param name="range">The argument's range.</param>
    /// <param name="goal">The result's goal.</param>
    public Fixed Logarithm(Fixed x, double factor, Interval range, Goal goal)
    {
        var (zeros, fraction) = Normalised(x);
        var (octave, within) = (Math.Log(2), goal.Tolerance / Math.Abs(factor));
        var request = new TableRequest("log", new(Op.Log, 1 + Curve.X, Math.E), Fractions, within / 2, octave) { IsExactAtZero = true };
        var mantissa = lookup.Reduced(request).At(code, fraction);

        // Counting octaves from the one nearest to 1 keeps the terms as small as their sum.
        var middle = (int)Math.Max(zeros.Lo, Math.Min(31 + Exponent(x.Lsb), zeros.Hi));
        var octaves = new Fixed(code.Subtract(code.Constant(middle), zeros), octave);
        var start = factor * Math.Log(Power(31 - middle) * x.Lsb);
        var sum = sums.Build([new(factor, octaves), new(factor, mantissa)], start, new(goal.Tolerance / 4, Math.Abs(factor) * octave));
        return sum.Off(Inherited(x, range, least => Math.Abs(factor) / least));
    }

    /// <summary>x to a constant power.</summary>
    public Fixed Raised(Fixed x, double exponent, Interval range, Goal goal)
    {
        var least = exponent < 0 ? Math.Max(1, AtMost(range.Lo, x.Lsb)) : 1;
        var most = Math.Max(least, AtLeast(range.Hi, x.Lsb));
        var isBeyond = x.Raw.Hi > most * 1.001;
        var (zeros, fraction) = Normalised(x with { Raw = code.Clamp(x.Raw, least, isBeyond ? most : Math.Max(least, x.Raw.Hi)) });

        // Each octave's factor is taken at the end where the power is largest, so that the mantissa's is at most 1.
        var (rises, rows) = (exponent > 0, (int)(zeros.Hi - zeros.Lo + 1));
        double[] factors = [.. Enumerable.Range((int)zeros.Lo, rows).Select(k => Math.Pow(Power((rises ? 32 : 31) - k) * x.Lsb, exponent))];
        var curve = new Curve(Op.Power, rises ? 0.5 + 0.5 * Curve.X : 1 + Curve.X, exponent);
        var mantissa = lookup.Reduced(new("power", curve, Fractions, goal.Tolerance / factors.Max() / 2, null)).At(code, fraction);

        var lsb = Finest(goal.Unit / mantissa.Lsb ?? 1, factors.Max());
        var description = FormattableString.Invariant($"x^{exponent:G6} for each octave of x, 1 LSB = {lsb:G4}.");
        var table = new Table("octave", description, Word.I32, zeros.Lo, 1, [.. factors.Select(factor => Nearest(factor / lsb))]);
        var product = sums.Build([new(1, new(code.Element(table, zeros, 0), lsb, lsb / 2), mantissa)], 0, new(goal.Tolerance / 4));
        var raw = rises ? code.Select(code.Less(code.Constant(0), x.Raw), product.Raw, code.Constant(0)) : product.Raw;
        var inherited = Inherited(x, range, low => Math.Abs(exponent) * Math.Pow(exponent > 1 ? range.Hi + x.Error : low, exponent - 1));
        return (product with { Raw = raw }).Off(exponent is > 0 and < 1 ? Math.Min(inherited, Math.Pow(x.Error, exponent)) : inherited);
    }

    /// <summary>What the argument's error does to the result, given the slope from the least argument on.</summary>
    static double Inherited(Fixed x, Interval range, Func<double, double> slope) =>
        x.Error == 0 ? 0 : x.Error * slope(Math.Max(0, range.Lo - x.Error));

    /// <summary>x = (1 + fraction)·2^(31 − zeros) counts. Less than a count is taken as one.</summary>
    (Raw Zeros, Raw Fraction) Normalised(Fixed x)
    {
        var positive = code.Max(x.Raw, code.Constant(0));
        var zeros = code.Name(code.LeadingZeros(positive), "shift");
        return (zeros, code.Name(code.Mask(code.Normalise(positive, zeros), int.MaxValue), "fraction"));
    }
}
