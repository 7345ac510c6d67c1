using EfcGen.Compiler.Graph;
using EfcGen.Compiler.Scaling;

namespace EfcGen.Compiler.Functions;

/// <summary>One over a positive integer d, as <paramref name="Mantissa"/> × 2^(<paramref name="Shift"/> − 31).</summary>
/// <param name="Mantissa">From a half to 1.</param>
/// <param name="Shift">The leading zeros of d.</param>
internal sealed record Reciprocal(Fixed Mantissa, Raw Shift)
{
    /// <summary>The reciprocal of <paramref name="d"/>; for 0, that of 1.</summary>
    public static Reciprocal Of(Assembler code, Lookup lookup, Raw d, double tolerance, double? unit)
    {
        var shift = code.Name(code.LeadingZeros(d), "shift");
        var fraction = code.Name(code.Mask(code.Normalise(d, shift), int.MaxValue), "fraction");
        var (curve, domain) = (1 / (1 + Curve.X), new Domain(0, int.MaxValue, Scales.Power(-31)));
        if (!code.Target.HasLongProducts || tolerance > Scales.Power(-27))
        {
            return Named(lookup.Reduced(new("reciprocal", curve, domain, tolerance, unit)).At(code, fraction));
        }

        // The table holds the distance from three quarters, which leaves room for a further bit.
        var rest = lookup.Reduced(new("reciprocal", curve - 0.75, domain, tolerance, unit)).At(code, fraction);
        var lsb = Scales.Finest(rest.Lsb, 1.01, uint.MaxValue);
        var raw = code.Add(code.ShiftRight(rest.Raw, Scales.Exponent(lsb / rest.Lsb)), code.Constant(Scales.Nearest(0.75 / lsb)));
        return Named(new(raw, lsb, rest.Error + (lsb > rest.Lsb ? 1.5 : 0.5) * lsb));

        Reciprocal Named(Fixed mantissa) => new(mantissa with { Raw = code.Name(mantissa.Raw, "reciprocal") }, shift);
    }
}
