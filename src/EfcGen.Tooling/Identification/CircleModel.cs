using System.Numerics;

namespace EfcGen.Tooling.Identification;

/// <summary>
/// Without an angle: over each electrical turn, η = ∫(v − R·i)dt − L_q·i keeps the distance ψ + (L_d − L_q)·i_d from a
/// centre, and moves round it no more abruptly than torque can move a rotor. The first shows R, ψ and L_d, the second L_q.
/// </summary>
internal sealed class CircleModel : IMotorModel
{
    const int FewestPoints = 24, MostPoints = 6000;

    readonly (int First, int Last)[] spans;
    readonly Point[][] turns;
    readonly double step;
    readonly double radius;

    CircleModel(MotorLog log, (int First, int Last)[] spans)
    {
        this.spans = spans;
        turns = [.. spans.Select(span => Integrate(log, span.First, span.Last))];
        step = log.Hop * log.Period;
        radius = MotorLog.Rms(turns.SelectMany(turn => Centred(turn, Parameters.Zero)));

        // With i_d = 0 the radius is even in the error of L, so the search comes at it from both sides.
        var start = Parameters.Zero.With(Unknown.Flux, radius);
        Starts = [start, start.With(Unknown.L, 0.3 * radius / (log.Current.Max(i => i.Magnitude) + 1e-12))];
    }

    public Unknown[] Basic { get; } = [Unknown.R, Unknown.L, Unknown.Flux, Unknown.Acceleration];

    public Unknown[] Optional { get; } = [Unknown.Saliency, Unknown.DeadTime, Unknown.Delay, Unknown.OffsetAlpha, Unknown.OffsetBeta];

    public Parameters[] Starts { get; }

    /// <summary>Null where the voltage never makes a whole turn.</summary>
    public static CircleModel? Of(MotorLog log)
    {
        var spans = FindTurns(log).ToArray();
        var stride = 1 + spans.Sum(span => span.Last - span.First) / log.Hop / MostPoints;
        return spans.Length == 0 ? null : new(log, [.. spans.Where((_, n) => n % stride == 0)]);
    }

    public IMotorModel On(MotorLog other) => new CircleModel(other, spans);

    public double[] Residuals(Parameters p)
    {
        var residuals = new List<double>();
        foreach (var turn in turns)
        {
            var eta = Centred(turn, p);
            var weight = turn.Min(point => point.Weight) / radius;
            var (advance, lastAdvance, torque, lastTorque, lastBend) = (0.0, 0.0, 0.0, 0.0, 0.0);
            for (var n = 0; n < turn.Length; n++)
            {
                var (length, current) = (eta[n].Magnitude, InFrameOf(eta[n], turn[n].Current));
                residuals.Add((length - p[Unknown.Flux] - p[Unknown.Saliency] * current.Real) * weight);

                // Under a steady load θ''' follows i_q'. A third difference has √20 times the noise of a sample.
                advance = n == 0 ? 0 : (eta[n] * Complex.Conjugate(eta[n - 1])).Phase;
                var bend = Math.IEEERemainder(advance - lastAdvance, Math.Tau);
                var jerk = bend - lastBend - p[Unknown.Acceleration] * step * step * (torque - lastTorque);
                residuals.Add(n < 3 ? 0 : jerk * length * weight / Math.Sqrt(20));
                (lastAdvance, lastBend, lastTorque, torque) = (advance, bend, torque, current.Imaginary);
            }
        }

        return [.. residuals];
    }

    static IEnumerable<(int First, int Last)> FindTurns(MotorLog log)
    {
        // The direction of a small voltage is noise, so a stretch of it belongs to no turn. Nor is to and fro a turn.
        var small = 0.05 * MotorLog.Rms(log.Voltage);
        var smoothing = Math.Min(1, 4.0 / log.Hop);
        var (first, angle, least, most, smooth) = (1, 0.0, 0.0, 0.0, log.Voltage[1]);
        for (var k = 2; k < log.Count - 1; k++)
        {
            var next = smooth + smoothing * (log.Voltage[k] - smooth);
            angle += (next * Complex.Conjugate(smooth)).Phase;
            (least, most, smooth) = (Math.Min(least, angle), Math.Max(most, angle), next);
            var whole = most - least >= Math.Tau && k - first >= FewestPoints * log.Hop;
            if (whole && MotorLog.Straightness(log.Voltage[first..k]) < 0.7)
            {
                yield return (first, k);
            }

            if (whole || next.Magnitude < small)
            {
                (first, least, most) = (k, angle, angle);
            }
        }
    }

    static Point[] Integrate(MotorLog log, int first, int last)
    {
        var (points, sum) = (new List<Point>(), default(Terms));
        for (var k = first + 1; k <= last; k++)
        {
            sum = sum.Plus(log.Period, log.TermsAt(k));
            if ((k - first) % log.Hop == 0)
            {
                points.Add(new(sum, log.Current[k], log.Weights?[k] ?? 1));
            }
        }

        return [.. points];
    }

    // Kåsa's fit: |η − c|² = ρ² is linear in c and ρ² − |c|². Further passes take out the part of ρ that follows i_d.
    static Complex[] Centred(Point[] turn, Parameters p)
    {
        var eta = Array.ConvertAll(turn, point => point.Integral.BackEmf(p));
        var mean = eta.Aggregate(Complex.Add) / eta.Length;
        var centre = mean;
        for (var pass = 0; pass < (p[Unknown.Saliency] == 0 ? 1 : 4); pass++)
        {
            var (spread, skew, moment) = (0.0, Complex.Zero, Complex.Zero);
            for (var n = 0; n < eta.Length; n++)
            {
                var z = eta[n] - mean;
                var square = z.Real * z.Real + z.Imaginary * z.Imaginary;
                var extra = pass == 0 ? 0 : p[Unknown.Saliency] * InFrameOf(eta[n] - centre, turn[n].Current).Real;
                var salient = extra * (2 * p[Unknown.Flux] + extra);
                (spread, skew, moment) = (spread + square, skew + z * z, moment + (square - salient) * z);
            }

            var determinant = spread * spread - skew.Magnitude * skew.Magnitude;
            centre = mean + (spread * moment - skew * Complex.Conjugate(moment)) / Math.Max(determinant, double.Epsilon);
        }

        return Array.ConvertAll(eta, z => z - centre);
    }

    static Complex InFrameOf(Complex axis, Complex vector) => vector * Complex.Conjugate(axis) / (axis.Magnitude + double.Epsilon);

    readonly record struct Point(Terms Integral, Complex Current, double Weight);
}
