using EfcGen.Compiler.Graph;
using EfcGen.Compiler.Integer;
using EfcGen.Compiler.Scaling;

namespace EfcGen.Compiler.Lowering.Float;

/// <summary>
/// Functions in single precision: a polynomial over the proven domain, after the function's reduction if that is too wide.
/// </summary>
internal sealed class FloatFunctions(FloatCode code)
{
    /// <summary>A longer polynomial takes more time than a reduction does. One for a reduced argument may be longer.</summary>
    const int MostTerms = 8, MostReducedTerms = 12;

    /// <summary>The layout of a float.</summary>
    const int FractionBits = 23, Bias = 127;

    /// <summary>The least normal float, which keeps a divisor from 0, and a length whose square is still above that.</summary>
    const double Tiny = 1.2e-38, Short = 2e-19;

    readonly Dictionary<(Curve, Interval, int), FloatPolynomial?> fitted = [];

    /// <param name="curve">A function, applied to <see cref="Curve.X"/>.</param>
    /// <param name="x">Its argument.</param>
    /// <param name="range">The argument's range.</param>
    public Raw Apply(Curve curve, Raw x, Interval range)
    {
        var reduction = curve.Function!.ReductionOver(range);
        var isNarrow = reduction switch
        {
            Reduction.Homogeneous(var exponent) => exponent != 0.5 && range.Hi < 4 * range.Lo,
            Reduction.Periodic => range.Width < 2.001 * Math.PI,
            _ => true,
        };
        return isNarrow && Fit(curve, range, MostTerms) is { } whole ? whole.At(code, x) : By(reduction, curve, x, range);
    }

    public Raw Length(Raw x, Raw y) => code.Make(Opcode.Root, Word.F32, code.Add(code.Multiply(x, x), code.Multiply(y, y)));

    /// <summary>The angle of a vector, less than π in magnitude.</summary>
    /// <param name="y">One component, and its range.</param>
    /// <param name="x">The other.</param>
    /// <param name="length">Its length, if that is worked out anyway.</param>
    /// <param name="wraps">Whether half a turn counts as negative, as in an <c>Angle</c>.</param>
    public Raw Angle((Raw Value, Interval Range) y, (Raw Value, Interval Range) x, Raw? length, bool wraps)
    {
        Curve atan = new(Op.Atan, Curve.X);
        var (across, zero) = (code.Abs(x.Value, x.Range), code.Real(0));
        if (x.Range.Lo > 0 && y.Range.Magnitude <= x.Range.Lo)
        {
            return Reduced(atan, code.Name(code.Divide(y.Value, x.Value), "ratio"), y.Range / x.Range);
        }

        var isLeft = x.Range.Lo < 0 ? code.Less(x.Value, zero) : code.Assembler.Flag(false);
        var isBelow = wraps ? code.Make(Opcode.LessOrEqual, Word.Flag, y.Value, zero) : code.Less(y.Value, zero);
        if (length is { } radius && Math.Max(x.Range.Magnitude, y.Range.Magnitude) is > 1e-6 and < 1e18)
        {
            // tan(θ/2) = y / (x + r), which needs no octant.
            var tangent = code.Name(code.Divide(y.Value, code.Plus(code.Add(across, radius), Short)), "half_tangent");
            var right = code.Name(Reduced(2 * atan, tangent, Interval.Around(1)), "right_angle");
            return code.Select(isLeft, code.Subtract(code.Select(isBelow, code.Real(-Singles.Pi), code.Real(Singles.Pi)), right), right);
        }

        var up = code.Abs(y.Value, y.Range);
        var isSteep = code.Less(across, up);
        var ratio = code.Divide(code.Select(isSteep, across, up), code.Plus(code.Select(isSteep, up, across), Tiny));
        var folded = code.Name(Reduced(atan, code.Name(ratio, "ratio"), Interval.Around(1)), "folded");
        var quadrant = code.Select(isSteep, code.Subtract(code.Real(Math.PI / 2), folded), folded);
        var half = code.Select(isLeft, code.Subtract(code.Real(Singles.Pi), quadrant), quadrant);
        return y.Range.Lo > 0 ? half : code.Select(isBelow, code.Subtract(zero, half), half);
    }

    /// <summary>Radians brought into [−π, π).</summary>
    public Raw Wrap(Raw x, Interval range) => range.Magnitude < 0.999 * Math.PI ? x : code.Make(Opcode.WrapAngle, Word.F32, x);

    FloatPolynomial? Fit(Curve curve, Interval range, int mostTerms) => fitted.TryGetValue((curve, range, mostTerms), out var known)
        ? known
        : fitted[(curve, range, mostTerms)] = FloatPolynomial.Fit(curve, range, mostTerms);

    Raw Reduced(Curve curve, Raw x, Interval range) =>
        Fit(curve, range, MostReducedTerms)?.At(code, x)
            ?? throw new InvalidOperationException($"No polynomial is within its tolerance of {curve}.");

    Raw By(Reduction reduction, Curve curve, Raw x, Interval range) => reduction switch
    {
        Reduction.None { InFloats: { } other } => By(other, curve, x, range),
        Reduction.None => Reduced(curve, x, range),
        Reduction.Periodic => Reduced(curve, Wrap(x, range), Interval.Around(Math.PI)),
        Reduction.Angle => Angle((x, range), (code.Real(1), Interval.Point(1)), null, wraps: false),
        Reduction.Exponential(var rate) => Exponential(curve, Math.Log(2) / rate, x, range),
        Reduction.Logarithmic(var factor) => Logarithm(factor, x),
        Reduction.Homogeneous(0.5) => code.Make(Opcode.Root, Word.F32, x),
        Reduction.Homogeneous(var exponent) => Raised(exponent, x, range),
        Reduction.Identity identity => ByParts(identity.Curve, x, range),
        Reduction.Odd(var positive) => Odd(positive, curve, x, range),
        _ => throw new ArgumentOutOfRangeException(nameof(reduction)),
    };

    Raw Odd(Reduction positive, Curve curve, Raw x, Interval range)
    {
        var (size, near) = (code.Abs(x, range), (positive as Reduction.Identity)?.CancelsBelow ?? 0);
        if (range.Magnitude <= near)
        {
            return Reduced(curve, x, range);
        }

        var far = code.Signed(By(positive, curve, size, new(Math.Max(near, range.LeastMagnitude), range.Magnitude)), x, range);
        return range.LeastMagnitude < near
            ? code.Select(code.Less(size, code.Real(near)), Reduced(curve, x, Interval.Around(near)), far)
            : far;
    }

    /// <summary>
    /// f(x) = 2ᵏ·f(x − k·period). The period is taken off in two parts (Cody and Waite), of which the first has an exact product.
    /// </summary>
    Raw Exponential(Curve curve, double period, Raw x, Interval range)
    {
        var normal = period * new Interval(1 - Bias, Bias + 0.4);
        x = code.Clamp(
            x, new(range.Lo < normal.Lo ? normal.Lo : double.NegativeInfinity, range.Hi > normal.Hi ? normal.Hi : double.PositiveInfinity));
        var biased = code.Name(code.To(Word.I32, code.Plus(code.Times(x, 1 / period), Bias + 0.5)), "exponent");
        var octaves = code.Name(code.Plus(code.To(Word.F32, biased), -Bias), "octaves");

        var grain = Scales.Power(Scales.FloorExponent(Math.Abs(period)) - 12);
        var high = Math.Round(period / grain) * grain;
        var rest = code.Subtract(x, code.Times(octaves, high));
        rest = high == period ? rest : code.Subtract(rest, code.Times(octaves, period - high));
        var scale = code.Make(Opcode.Reinterpret, Word.F32, code.Make(Opcode.ShiftLeft, Word.I32, biased, code.Whole(FractionBits)));
        return code.Multiply(Reduced(curve, code.Name(rest, "rest"), Interval.Around(0.501 * Math.Abs(period))), scale);
    }

    /// <summary>With x = 2ᵏ·m and m from √½ to √2, ln m is an odd function of (m − 1) / (m + 1).</summary>
    Raw Logarithm(double factor, Raw x)
    {
        var (bits, places) = (code.Make(Opcode.Reinterpret, Word.I32, x), code.Whole(FractionBits));
        var above = code.Subtract(bits, code.Whole(Word.F32.Encode(Math.Sqrt(0.5))));
        var octaves = code.Name(code.Make(Opcode.ShiftRight, Word.I32, above, places), "octaves");
        var scaled = code.Subtract(bits, code.Make(Opcode.ShiftLeft, Word.I32, octaves, places));
        var mantissa = code.Name(code.Make(Opcode.Reinterpret, Word.F32, scaled), "mantissa");
        var ratio = code.Name(code.Divide(code.Plus(mantissa, -1), code.Plus(mantissa, 1)), "ratio");
        var rest = Reduced(factor * new Curve(Op.Log, (1 + Curve.X) / (1 - Curve.X), Math.E), ratio, Interval.Around(0.1716));
        return code.Add(code.Times(code.To(Word.F32, octaves), (float)(factor * Math.Log(2))), rest);
    }

    Raw Raised(double exponent, Raw x, Interval range)
    {
        var octaves = exponent * range.Map(end => Math.Log(Math.Max(end, Tiny / 4), 2));
        var power = Exponential(new(Op.Raise, Curve.X, 2), 1, code.Times(Logarithm(1 / Math.Log(2), x), exponent), octaves);
        return range.Lo > 0 || exponent < 0 ? power : code.Select(code.Less(code.Real(0), x), power, code.Real(0));
    }

    /// <summary>An identity, an operation at a time.</summary>
    Raw ByParts(Curve curve, Raw x, Interval range)
    {
        Raw Of(Curve? part) => ByParts(part!, x, range);
        return curve.Op switch
        {
            Op.Input => x,
            Op.Constant => code.Real(curve.Value),
            Op.Add => code.Add(Of(curve.A), Of(curve.B)),

            // A distance from a constant, such as a pole, takes the bits of the constant that a float drops too.
            Op.Subtract when curve.A!.Op == Op.Constant => code.Plus(code.Subtract(Of(curve.A), Of(curve.B)), Dropped(curve.A)),
            Op.Subtract when curve.B!.Op == Op.Constant => code.Plus(code.Subtract(Of(curve.A), Of(curve.B)), -Dropped(curve.B)),
            Op.Subtract => code.Subtract(Of(curve.A), Of(curve.B)),
            Op.Negate => code.Negate(Of(curve.A)),
            Op.Multiply => code.Multiply(Of(curve.A), Of(curve.B)),
            Op.Divide => code.Divide(Of(curve.A), Of(curve.B)),
            _ => Apply(curve with { A = Curve.X }, Of(curve.A), curve.Function!.Domain.Refine(curve.A!.Over(range).Value)),
        };
    }

    static double Dropped(Curve constant) => constant.Value - (float)constant.Value;
}
