using System.Numerics;

namespace EfcGen.Tooling.Identification;

/// <summary>
/// With a known angle: v − R·i − L_q·di/dt = d/dt [(ψ + (L_d − L_q)·i_d)·e^jθ]. Both sides are turned into the rotor's
/// frame and averaged under a triangular window, so that no noisy sample is ever differentiated alone.
/// </summary>
internal sealed class EncoderModel : IMotorModel
{
    const int MostWindows = 10_000;

    readonly Window[] windows;
    readonly double voltage;

    /// <param name="log">Without an angle, the rotor is taken to stand still, or to creep with a steady back-EMF.</param>
    public EncoderModel(MotorLog log)
    {
        var count = (log.Count - 3) / log.Hop - 1;
        var kept = Math.Min(count, MostWindows);
        windows = [.. Enumerable.Range(0, kept).Select(n => Window.Around(log, 1 + log.Hop * (1 + (int)((long)n * count / kept))))];
        Basic = log.Angle is null
            ? [Unknown.R, Unknown.L, Unknown.Flux, Unknown.OffsetAlpha, Unknown.OffsetBeta]
            : [Unknown.R, Unknown.L, Unknown.Flux, Unknown.EncoderOffset];
        voltage = MotorLog.Rms(log.Voltage);

        // Most of the voltage is back-EMF, which points at the magnet.
        var magnet = windows.Aggregate(Complex.Zero, (sum, w) => sum + w.Terms.Voltage * Complex.Conjugate(w.Magnet))
            / Math.Max(windows.Sum(w => w.Magnet.Magnitude * w.Magnet.Magnitude), double.Epsilon);
        Starts = [Parameters.Zero.With(Unknown.Flux, magnet.Magnitude).With(Unknown.EncoderOffset, magnet.Phase)];
    }

    public Unknown[] Basic { get; }

    public Unknown[] Optional { get; } =
        [Unknown.Saliency, Unknown.DeadTime, Unknown.EncoderLag, Unknown.Delay, Unknown.OffsetAlpha, Unknown.OffsetBeta];

    public Parameters[] Starts { get; }

    public IMotorModel On(MotorLog other) => new EncoderModel(other);

    public double[] Residuals(Parameters p)
    {
        var residuals = new double[2 * windows.Length];
        for (var n = 0; n < windows.Length; n++)
        {
            ref readonly var w = ref windows[n];
            var shift = Complex.FromPolarCoordinates(1, p[Unknown.EncoderOffset] + p[Unknown.EncoderLag] * w.Speed);

            // i_d·e^jθ = (i + conj(i)·e^2jθ) / 2.
            var rotor = p[Unknown.Flux] * shift * w.Magnet + p[Unknown.Saliency] / 2 * (w.Terms.Slope + shift * shift * w.Mirror);
            var error = (w.Terms.BackEmf(p) - rotor) * w.Weight / voltage;
            (residuals[2 * n], residuals[2 * n + 1]) = (error.Real, error.Imaginary);
        }

        return residuals;
    }

    /// <param name="Terms">The stator's side of the equation.</param>
    /// <param name="Magnet">d/dt e^jθ.</param>
    /// <param name="Mirror">d/dt conj(i)·e^2jθ.</param>
    /// <param name="Speed">dθ/dt.</param>
    readonly record struct Window(Terms Terms, Complex Magnet, Complex Mirror, double Speed)
    {
        public double Weight { get; private init; }

        public static Window Around(MotorLog log, int middle)
        {
            var (sum, hop) = (default(Window), log.Hop);
            for (var k = middle - hop + 1; k < middle + hop; k++)
            {
                var (angle, turn) = (log.Angle?[k] ?? 0, log.Turn(k));
                var (before, after) = (Complex.FromPolarCoordinates(1, angle - turn), Complex.FromPolarCoordinates(1, angle));
                var weight = Complex.FromPolarCoordinates((double)(hop - Math.Abs(k - middle)) / hop / hop, turn / 2 - angle);
                var mirror = Complex.Conjugate(log.Current[k]) * after * after
                    - Complex.Conjugate(log.Current[k - 1]) * before * before;
                sum = new(
                    sum.Terms.Plus(weight, log.TermsAt(k)),
                    sum.Magnet + weight * (after - before) / log.Period,
                    sum.Mirror + weight * mirror / log.Period,
                    sum.Speed + weight.Magnitude * turn / log.Period);
            }

            return sum with { Weight = log.Weights?[middle] ?? 1 };
        }
    }
}
