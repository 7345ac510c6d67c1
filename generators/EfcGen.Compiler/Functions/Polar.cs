using EfcGen.Compiler.Graph;
using EfcGen.Compiler.Integer;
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

    const string RatioRemark = "The ratio of its smaller component to its larger, which gives the angle and the length.";

    readonly Assembler code;
    readonly Sums sums;
    readonly Lookup lookup;
    readonly Fixed x;
    readonly Fixed y;
    readonly Raw larger;
    readonly (double? Angle, double? Length) tolerance;
    readonly bool isRough;
    Raw octant;
    Fixed? ratio;

    /// <param name="code">Where the instructions go.</param>
    /// <param name="sums">For the product in the length.</param>
    /// <param name="lookup">For the tables.</param>
    /// <param name="vector">The components, at one scale.</param>
    /// <param name="tolerance">Of whichever results will be asked for.</param>
    public Polar(Assembler code, Sums sums, Lookup lookup, (Fixed X, Fixed Y) vector, (double? Angle, double? Length) tolerance)
    {
        (this.code, this.sums, this.lookup, this.tolerance) = (code, sums, lookup, tolerance);

        // A count is nothing to components that are already rounded.
        isRough = vector.X.Raw.IsWide && vector.Y.Raw.IsWide && vector.X.Error + vector.Y.Error > 0;
        Fixed Folded(Fixed value) => isRough ? value.Off(value.Lsb) with { Raw = code.Fold(value.Raw) } : value with { Raw = code.Abs(value.Raw) };
        (Signed, x, y) = (vector, Folded(vector.X), Folded(vector.Y));
        code.Name(x.Raw, "abs_x");
        code.Name(y.Raw, "abs_y");
        octant = Octant();
        larger = code.Name(code.Max(x.Raw, y.Raw), "larger");
    }

    (Fixed X, Fixed Y) Signed { get; init; }

    /// <summary>The error of the components as a share of the length, beyond their own.</summary>
    double Skew { get; init; }

    Fixed Ratio => ratio ??= FindRatio();

    Domain Ratios => new(0, (1L << (code.HasLongProducts ? 30 : 31)) - 1, Ratio.Lsb);

    TableRequest AtanTable =>
        new("atan", new(Op.Atan, Curve.X), Ratios, tolerance.Angle!.Value, Math.PI) { IsExactAtZero = true, Finest = Scales.Phase };

    TableRequest SecantTable => new("secant", new(Op.Hypot, Curve.X, 1), Ratios, tolerance.Length!.Value / (larger.Magnitude * x.Lsb), null);

    /// <summary>
    /// For the angle of components whose scales differ. Both are normalised before either is rescaled, so that a
    /// short vector loses no more to that than a long one.
    /// </summary>
    public static Polar Across(Assembler code, Sums sums, Grid grid, Lookup lookup, (Fixed X, Fixed Y) vector, double tolerance)
    {
        // The coarser component first comes as near to the other's scale as its spare bits allow.
        Fixed Neared(Fixed value, Fixed other) => grid.Shift(
            value, Math.Min(value.Lsb, Math.Max(Finest(value.Lsb, value.Span.Magnitude), Finest(value.Lsb, other.Lsb, 1))), 0);
        var (x, y) = (Neared(vector.X, vector.Y), Neared(vector.Y, vector.X));
        var (absX, absY) = (code.Abs(x.Raw), code.Abs(y.Raw));
        var shift = code.LeadingZeros(code.Max(absX, absY));
        var least = Power(31) * Math.Min(x.Lsb, y.Lsb);
        var tops = grid.Align(new(code.Normalise(absX, shift), x.Lsb), new(code.Normalise(absY, shift), y.Lsb), null, least * tolerance / 16);
        var polar = new Polar(code, sums, lookup, tops, (tolerance, null)) { Signed = vector, Skew = (tops.A.Error + tops.B.Error + 2 * tops.A.Lsb) / least };
        polar.octant = polar.Octant();
        return polar;
    }

    /// <summary>The angle from the x axis, in [−π, π).</summary>
    /// <param name="clearance">The least length that the exact vector can have.</param>
    public Fixed Angle(double clearance)
    {
        var atan = lookup.Reduced(Abreast(AtanTable), Ratio.Raw);
        var folded = code.Name(code.Max(atan.Raw, code.Constant(0)), "folded");
        var moved = Skew > 0 ? Signed.X.Error + Signed.Y.Error : x.Error + y.Error;
        var inherited = moved == 0 ? 0 : moved < clearance / 2 ? moved / (clearance - moved) : Math.PI;
        var error = atan.Error + Ratio.Error + 4 * Scales.Phase + 2 * Skew + inherited;

        // The sign of y decides between π and −π, so the angle cannot slip by a turn unless y is inexact.
        var mayCross = Signed.Y.Error > 0 && Signed.X.Span.Lo < Signed.X.Error;
        return new(code.Xor(folded, octant), Scales.Phase, mayCross ? 2 * Math.PI : error) { TurnError = error };
    }

    public Fixed Length(Goal goal)
    {
        var secant = lookup.Reduced(Abreast(SecantTable with { Unit = goal.Unit / x.Lsb }), Ratio.Raw);
        code.Name(secant.Raw, "secant");
        var length = sums.Build([new(1, new(larger, x.Lsb), secant.Off(Ratio.Error * Math.Sqrt(0.5)))], 0, new(goal.Tolerance * (isRough ? 2 : 1)) { MayBeBiased = isRough });
        return length.Off(x.Error + y.Error);
    }

    /// <summary>Each reflection out of the first octant complements the angle's low 30, 31 or 32 bits, so one mask does all three.</summary>
    Raw Octant()
    {
        Raw Sign(Raw value, int bits) => code.ShiftRight(code.Wrap(code.ShiftRight(value, 31), Word.U32), 32 - bits);
        var quadrant = code.Xor(Sign(Signed.X.Raw, 31), code.ShiftRight(Signed.Y.Raw, 31));
        var steep = Math.Max(x.Raw.Hi, y.Raw.Hi) <= int.MaxValue
            ? Sign(code.Subtract(x.Raw, y.Raw), 30)
            : code.Select(code.Less(x.Raw, y.Raw), code.Constant((1 << 30) - 1), code.Constant(0));
        return code.Name(code.Xor(quadrant, steep), "octant", "Fold the vector into the first octant.");
    }

    /// <summary>Where both tables are read and have one degree, they get the same rows too, and share the work of finding one.</summary>
    TableRequest Abreast(TableRequest request) =>
        tolerance is { Angle: not null, Length: not null } && (lookup.Table(AtanTable), lookup.Table(SecantTable)) is var (atan, secant)
            && atan.Table.Columns == secant.Table.Columns
            ? request with { LongestShift = Math.Min(atan.Shift, secant.Shift) }
            : request;

    Fixed FindRatio()
    {
        var smaller = code.Name(code.Min(x.Raw, y.Raw), "smaller");
        var within = Math.Min(tolerance.Angle ?? 1, 3 * tolerance.Length / (larger.Magnitude * x.Lsb) ?? 1);
        var divisor = Reciprocal.Of(code, lookup, larger, within, 1 / Headroom);
        var (top, r) = (code.Normalise(smaller, divisor.Shift), divisor.Mantissa);
        if (code.HasLongProducts)
        {
            var high = code.ShiftRight(code.Multiply(top, r.Raw), 32);
            return new(code.Name(code.LowBits(high, 30), "ratio", RatioRemark), 2 * r.Lsb, 2 * (r.Error + r.Lsb));
        }

        // 16 bits of each make 32. The mantissa is at least a half, and the top at least 2^31 times the ratio.
        var dropped = Exponent(1 / Headroom / 65536 / r.Lsb);
        var product = code.Multiply(code.ShiftRight(top, 16), code.ShiftRight(r.Raw, dropped));
        var error = 2 * (r.Error + Power(-16)) + (larger.Hi < 65536 ? 0 : Power(-15));
        return new(code.Name(code.LowBits(product, 31), "ratio", RatioRemark), Power(-31) / Headroom, error);
    }
}
