using EfcGen.Compiler.Graph;
using EfcGen.Compiler.Scaling;
using static EfcGen.Compiler.Scaling.Scales;

namespace EfcGen.Compiler.Functions;

/// <summary>
/// The angle and the length of a vector. One normalisation and one reciprocal give the ratio t of its smaller component
/// to its larger. Its angle in the first octant is then atan t, and its length the larger component times √(1 + t²).
/// </summary>
/// <param name="code">Where the instructions go.</param>
/// <param name="lookup">For the tables.</param>
/// <param name="vector">The vector.</param>
/// <param name="tolerance">Of whichever results will be asked for.</param>
internal sealed class Polar(Assembler code, Lookup lookup, Octant vector, (double? Angle, double? Length) tolerance)
{
    /// <summary>A ratio of 1 stays this far below the top of its field, so that a mask can stand in for a limit.</summary>
    const double Headroom = 0.99;

    Fixed? ratio;

    /// <summary>
    /// The angle moves by at most half the ratio's relative error, and so does the length. The mantissa keeps to 31 bits.
    /// </summary>
    double RatioShare => Math.Max(Power(-26), Math.Min(tolerance.Angle ?? 1, 3 * LengthShare ?? 1));

    /// <summary>Whether the ratio needs more bits than a product of two 16-bit factors has, and the format has them.</summary>
    bool IsLong => code.Target.HasLongProducts && RatioShare < Power(-14);

    int RatioBits => IsLong ? 30 : 31;

    Fixed Ratio => ratio ??= FindRatio();

    /// <summary>The length has several errors that add up, unless those of rough components hide them.</summary>
    double? LengthShare => tolerance.Length / vector.Larger.Span.Magnitude / (vector.IsRough ? 1 : 2);

    Domain Ratios => new(0, (1L << RatioBits) - 1, Ratio.Lsb);

    TableRequest AtanTable =>
        new("atan", new(Op.Atan, Curve.X), Ratios, tolerance.Angle!.Value, Math.PI) { IsExactAtZero = true, Finest = Scales.Phase };

    TableRequest SecantTable => new("secant", new(Op.Hypot, Curve.X, 1), Ratios, LengthShare!.Value, null);

    /// <summary>The angle from the x axis, in [−π, π).</summary>
    /// <param name="clearance">The least length that the exact vector can have.</param>
    public Fixed Angle(double clearance)
    {
        var atan = lookup.Reduced(Abreast(AtanTable)).At(code, Ratio.Raw);
        var folded = code.Name(code.ShiftLeft(code.Max(atan.Raw, code.Constant(0)), Exponent(atan.Lsb / Scales.Phase)), "folded");
        var inherited = vector.Moved == 0 ? 0 : vector.Moved < clearance / 2 ? vector.Moved / (clearance - vector.Moved) : Math.PI;
        var error = atan.Error + Ratio.Error + 4 * Scales.Phase + vector.Skew + inherited;
        return new(code.Xor(folded, vector.Reflections), Scales.Phase, vector.MayCross ? 2 * Math.PI : error) { TurnError = error };
    }

    public Fixed Length(Sums sums, Goal goal)
    {
        var secant = lookup.Reduced(Abreast(SecantTable with { Unit = goal.Unit / vector.Larger.Lsb })).At(code, Ratio.Raw);
        code.Name(secant.Raw, "secant");
        var product = new Goal(goal.Tolerance * (vector.IsRough ? 2 : 0.5)) { MayBeBiased = vector.IsRough };
        return sums.Build([new(1, vector.Larger, secant.Off(Ratio.Error * Math.Sqrt(0.5)))], 0, product).Off(vector.Moved);
    }

    /// <summary>Where both tables are read and have one degree, they get the same rows too, and share the work of finding one.</summary>
    TableRequest Abreast(TableRequest request)
    {
        if (tolerance is not { Angle: not null, Length: not null })
        {
            return request;
        }

        var (atan, secant) = (lookup.Reduced(AtanTable), lookup.Reduced(SecantTable));
        return atan.Degree == secant.Degree ? request with { LongestShift = Math.Min(atan.Shift, secant.Shift) } : request;
    }

    Fixed FindRatio()
    {
        var (r, shift) = Reciprocal.Of(code, lookup, vector.Larger.Raw, RatioShare, 1 / Headroom);
        var top = code.Normalise(vector.Smaller, shift);
        var value = IsLong
            ? new(code.ShiftRight(code.Multiply(top, r.Raw), 32), 2 * r.Lsb, 2 * (r.Error + r.Lsb))
            : ShortProduct(top, r, rounds: RatioShare < 1.5 * Power(-15));
        const string Remark = "The ratio of its smaller component to its larger, which gives the angle and the length.";
        return value with { Raw = code.Name(code.LowBits(value.Raw, RatioBits), "ratio", Remark) };
    }

    /// <summary>16 bits of each make 32. The mantissa is at least a half, and the top at least 2³¹ times the ratio.</summary>
    Fixed ShortProduct(Raw top, Fixed r, bool rounds)
    {
        Raw Narrow(Raw value, int shift) => rounds ? code.Round(value, shift) : code.ShiftRight(value, shift);
        var excess = Exponent(1 / Headroom / 65536 / r.Lsb);
        var product = code.Multiply(Narrow(top, 16), excess < 0 ? code.ShiftLeft(r.Raw, -excess) : Narrow(r.Raw, excess));
        var cut = Power(rounds ? -16 : -15);
        return new(product, Power(-31) / Headroom, 2 * r.Error + (vector.Larger.Raw.Hi < 65536 ? cut : 2 * cut));
    }
}
