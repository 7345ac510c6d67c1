using EfcGen.Compiler.Graph;
using EfcGen.Compiler.Scaling;
using static EfcGen.Compiler.Scaling.Scales;

namespace EfcGen.Compiler.Functions;

/// <summary>
/// A vector folded into the first octant. One normalisation and one reciprocal give the ratio t of its smaller
/// component to its larger. Its angle is then atan t, and its length the larger component times √(1 + t²).
/// </summary>
internal sealed class Polar
{
    /// <summary>A ratio of 1 stays this far below the top of its field, so that a mask can stand in for a limit.</summary>
    const double Headroom = 0.99;

    readonly Assembler code;
    readonly Sums sums;
    readonly Lookup lookup;
    readonly Fixed x;
    readonly Fixed y;
    readonly Raw absX;
    readonly Raw absY;
    readonly Raw larger;
    readonly double tolerance;
    Fixed? ratio;

    /// <param name="code">Where the instructions go.</param>
    /// <param name="sums">For the product in the length.</param>
    /// <param name="lookup">For the tables.</param>
    /// <param name="vector">The components, at one scale.</param>
    /// <param name="tolerance">In radians, and as a share of the length.</param>
    public Polar(Assembler code, Sums sums, Lookup lookup, (Fixed X, Fixed Y) vector, double tolerance)
    {
        (this.code, this.sums, this.lookup, (x, y), this.tolerance) = (code, sums, lookup, vector, tolerance);
        absX = code.Name(code.Abs(x.Raw), "abs_x", "Fold the vector into the first octant.");
        absY = code.Name(code.Abs(y.Raw), "abs_y");
        larger = code.Name(code.Max(absX, absY), "larger");
    }

    Fixed Ratio => ratio ??= FindRatio();

    /// <summary>The angle from the x axis, in [−π, π).</summary>
    /// <param name="clearance">The least length that the exact vector can have.</param>
    public Fixed Angle(double clearance)
    {
        // Each reflection back out of the octant complements the low 30, 31 or 32 bits, so one mask does all three.
        Raw Sign(Raw value, int bits) => code.Mask(code.ShiftRight(value, 31), (1L << bits) - 1);
        var steep = code.Select(code.Less(absX, absY), code.Constant((1 << 30) - 1), code.Constant(0));
        var octant = code.Name(code.Xor(code.Xor(steep, Sign(x.Raw, 31)), code.ShiftRight(y.Raw, 31)), "octant");

        var atan = Table("atan", new(Op.Atan, Curve.X), tolerance, Math.PI);
        var folded = code.Max(code.ShiftRight(atan.Raw, Exponent(Scales.Phase / atan.Lsb)), code.Constant(0));
        var moved = x.Error + y.Error;
        var inherited = moved == 0 ? 0 : moved < clearance / 2 ? moved / (clearance - moved) : Math.PI;
        var error = atan.Error + Ratio.Error + 4 * Scales.Phase + inherited;

        // The sign of y decides between π and −π, so the angle cannot slip by a turn unless y is inexact.
        var mayCross = y.Error > 0 && x.Span.Lo < x.Error;
        return new(code.Xor(code.Name(folded, "folded"), octant), Scales.Phase, mayCross ? 2 * Math.PI : error) { TurnError = error };
    }

    public Fixed Length(Goal goal)
    {
        var secant = Table("secant", new(Op.Hypot, Curve.X, 1), goal.Tolerance / (larger.Magnitude * x.Lsb), goal.Unit / x.Lsb);
        code.Name(secant.Raw, "secant");
        var length = sums.Build([new(1, new(larger, x.Lsb), secant.Off(Ratio.Error * Math.Sqrt(0.5)))], 0, goal with { Unit = null });
        return length.Off(x.Error + y.Error);
    }

    Fixed Table(string name, Curve curve, double within, double? unit)
    {
        var domain = new Domain(0, (1L << (code.HasLongProducts ? 30 : 31)) - 1, Ratio.Lsb);
        return lookup.Reduced(new(name, curve, domain, within, unit) { IsExactAtZero = curve.At(0) == 0 }, Ratio.Raw);
    }

    Fixed FindRatio()
    {
        var smaller = code.Name(code.Min(absX, absY), "smaller");
        var divisor = Reciprocal.Of(code, lookup, larger, tolerance, 1 / Headroom);
        var (top, r) = (code.Normalise(smaller, divisor.Shift), divisor.Mantissa);
        if (code.HasLongProducts)
        {
            var high = code.ShiftRight(code.Multiply(top, r.Raw), 32);
            return new(code.Name(code.LowBits(high, 30), "ratio", "ratio = smaller over larger"), 2 * r.Lsb, 2 * (r.Error + r.Lsb));
        }

        // 16 bits of each make 32. The mantissa is at least a half, and the top at least 2^31 times the ratio.
        var dropped = Exponent(1 / Headroom / 65536 / r.Lsb);
        var product = code.Multiply(code.ShiftRight(top, 16), code.ShiftRight(r.Raw, dropped));
        var error = 2 * (r.Error + Power(-16)) + (larger.Hi < 65536 ? 0 : Power(-15));
        return new(code.Name(code.LowBits(product, 31), "ratio", "ratio = smaller over larger"), Power(-31) / Headroom, error);
    }
}
