using EfcGen.Compiler.Graph;

namespace EfcGen.Compiler.Functions;

/// <summary>The raw arguments from <paramref name="Lo"/> to <paramref name="Hi"/>, each count being <paramref name="Lsb"/>.</summary>
internal readonly record struct Domain(long Lo, long Hi, double Lsb)
{
    public Interval Span => new(Lo * Lsb, Hi * Lsb);
}

/// <summary>A curve as one polynomial for each run of 2^<see cref="Shift"/> raw arguments.</summary>
internal sealed class Spline
{
    readonly Curve curve;
    readonly Domain domain;

    /// <param name="curve">The curve.</param>
    /// <param name="domain">Where it is fitted.</param>
    /// <param name="shift">The bits of the argument that lie within a row.</param>
    /// <param name="degree">The polynomials' degree.</param>
    /// <param name="start">The polynomials' variable at the start of a row, from where it rises by 1.</param>
    public Spline(Curve curve, Domain domain, int shift, int degree, double start)
    {
        (this.curve, this.domain, Shift, Degree, Start) = (curve, domain, shift, degree, start);
        Rows = [.. Enumerable.Range(0, (int)CountRows(domain, shift))
            .Select(row => Polynomial.Fit(t => Target(row, t), Covered(row), degree))];
    }

    public int Shift { get; }

    public int Degree { get; }

    public double Start { get; }

    public long FirstRow => domain.Lo >> Shift;

    public IReadOnlyList<double[]> Rows { get; }

    public static long CountRows(Domain domain, int shift) => (domain.Hi >> shift) - (domain.Lo >> shift) + 1;

    /// <summary>Whether a few samples a row show no error above the tolerance: a quick test, for the search.</summary>
    public bool SeemsWithin(double tolerance, double besideZero) => Enumerable.Range(0, Rows.Count)
        .All(row => Sampled(row, Rows[row], 2 * Degree + 2) <= (FirstRow + row is 0 or -1 ? besideZero : tolerance));

    /// <summary>A bound on how far these polynomials, one a row, are from the curve. It overrates by at most the slack.</summary>
    public double ErrorOf(IReadOnlyList<double[]> rows, double slack) => Enumerable.Range(0, rows.Count).Select(row =>
    {
        // Between samples h apart, an error can exceed theirs by at most h²/8 times its second derivative.
        var t = Covered(row);
        var length = (1L << Shift) * domain.Lsb;
        var jet = curve.Over(new(Argument(row, t.Lo), Argument(row, t.Hi)));
        var bend = (length * length * jet.Bend - Polynomial.Bend(rows[row], t)).Magnitude;
        var steps = double.IsNaN(bend) ? 1 : (int)Math.Max(1, Math.Min(Math.Ceiling(t.Width * Math.Sqrt(bend / 8 / slack)), 2048));
        return Sampled(row, rows[row], steps) + bend * Math.Pow(t.Width / steps, 2) / 8;
    }).Aggregate(Math.Max);

    double Sampled(int row, double[] coefficients, int steps)
    {
        var covered = Covered(row);
        double worst = 0;
        for (var step = 0; step <= steps; step++)
        {
            var t = covered.Lo + covered.Width * step / steps;
            worst = Math.Max(worst, Math.Abs(Polynomial.At(coefficients, t) - Target(row, t)));
        }

        return worst;
    }

    Interval Covered(int row)
    {
        var (first, count) = ((FirstRow + row) << Shift, (double)(1L << Shift));
        return new(Start + Math.Max(0, domain.Lo - first) / count, Start + Math.Min(count - 1, domain.Hi - first) / count);
    }

    double Argument(int row, double t) => (FirstRow + row + t - Start) * (1L << Shift) * domain.Lsb;

    double Target(int row, double t) => curve.At(Argument(row, t));
}
