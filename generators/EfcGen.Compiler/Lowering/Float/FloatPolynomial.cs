using EfcGen.Compiler.Functions;
using EfcGen.Compiler.Graph;
using EfcGen.Compiler.Scaling;

namespace EfcGen.Compiler.Lowering.Float;

/// <summary>
/// A curve as f(c) + t·g(t) with t = x − c, or by its symmetry as t·g(t²) or f(0) + t²·g(t²), where g is a polynomial. So it
/// is exact at c, and keeps its significant bits beside it.
/// </summary>
/// <param name="Centre">c.</param>
/// <param name="Start">f(c).</param>
/// <param name="Symmetry">−1 for an odd curve, 1 for an even one, and otherwise 0.</param>
/// <param name="Coefficients">Those of g, the constant first.</param>
internal sealed record FloatPolynomial(double Centre, double Start, int Symmetry, double[] Coefficients)
{
    /// <summary>The error of the fit, and that with every step rounded, as shares of the value or else of half the largest.</summary>
    const double FitError = 1.0 / (1 << 22), RoundedError = 1.0 / (1 << 20);

    const int Samples = 256;

    /// <summary>The one with the fewest terms that is accurate enough, or null if these many are too few.</summary>
    public static FloatPolynomial? Fit(Curve curve, Interval domain, int mostTerms)
    {
        var symmetry = domain.LeastMagnitude <= domain.Magnitude / 2 ? SymmetryOf(curve, domain.Magnitude) : 0;
        var centre = symmetry != 0 || domain.Contains(0) ? 0 : (float)domain.Middle;
        var start = symmetry < 0 ? 0 : curve.At(centre);
        var over = symmetry == 0 ? domain - Interval.Point(centre) : new(0, domain.Magnitude * domain.Magnitude);
        double Quotient(double t) => (curve.At(centre + t) - start) / (symmetry > 0 ? t * t : t);
        double G(double w) => symmetry != 0 ? Quotient(Math.Sqrt(w))
            : Math.Abs(w) > 1e-4 * over.Width ? Quotient(w)
            : (Quotient(w + 2e-4 * over.Width) + Quotient(w - 2e-4 * over.Width)) / 2;

        var points = Enumerable.Range(0, Samples + 1).Select(k => (double)(float)(domain.Lo + domain.Width * k / Samples))
            .Select(x => (X: x, Y: curve.At(x))).ToList();
        var floor = points.Select(point => Math.Abs(point.Y)).Aggregate(Math.Max) / 2;
        bool IsWithin(FloatPolynomial fit, double share, Func<double, double> round) => floor < float.MaxValue
            && points.TrueForAll(point => Math.Abs(fit.At(point.X, round) - point.Y) <= share * Math.Max(Math.Abs(point.Y), floor));

        return Enumerable.Range(0, mostTerms)
            .Select(degree => new FloatPolynomial(centre, start, symmetry, over.IsPoint ? [0] : Polynomial.Fit(G, over, degree)))
            .FirstOrDefault(fit => IsWithin(fit, FitError, value => value) && IsWithin(fit, RoundedError, value => (float)value));
    }

    /// <summary>Horner's rule.</summary>
    public Raw At(FloatCode code, Raw x)
    {
        var t = code.Plus(x, -Centre);
        var w = Symmetry == 0 ? t : code.Name(code.Multiply(t, t), "square");
        var g = Enumerable.Reverse(Coefficients).Skip(1)
            .Aggregate(code.Real(Coefficients[Coefficients.Length - 1]), (inner, coefficient) =>
                code.Plus(code.Multiply(w, inner), coefficient));
        return code.Plus(code.Multiply(Symmetry > 0 ? w : t, g), Start);
    }

    static int SymmetryOf(Curve curve, double reach)
    {
        double[] probes = [0.31 * reach, 0.77 * reach];
        bool Has(int sign) => probes.All(x => Math.Abs(curve.At(-x) - sign * curve.At(x)) <= 1e-12 * Math.Abs(curve.At(x)));
        return reach == 0 ? 0 : Has(-1) ? -1 : Has(1) ? 1 : 0;
    }

    double At(double x, Func<double, double> round)
    {
        var t = round(x - Centre);
        var w = Symmetry == 0 ? t : round(t * t);
        var g = Enumerable.Reverse(Coefficients).Aggregate(0.0, (inner, coefficient) => round(round(w * inner) + round(coefficient)));
        return round(round((Symmetry > 0 ? w : t) * g) + round(Start));
    }
}
