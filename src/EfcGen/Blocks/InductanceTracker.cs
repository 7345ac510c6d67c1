namespace EfcGen.Blocks;

/// <summary>
/// Finds the error of an observer's inductance from a small trapezoid wave in the d current. An error ΔL stretches the observer's flux
/// vector by ΔL·Δi_d in each period. Errors of R and of the dead time stretch it in step with i_d, a quarter of a cycle later.
/// </summary>
/// <param name="inductance">The nominal inductance of the d axis, in H.</param>
/// <param name="amplitude">The dither's peak, in A. <c>Step</c> needs it above 0.</param>
/// <param name="frequency">The dither's frequency, in Hz. The estimate settles with a time constant of about ten cycles.</param>
/// <param name="sampleRate">How often <c>Step</c> runs, in Hz.</param>
public sealed class InductanceTracker(double inductance, double amplitude, double frequency, double sampleRate)
{
    // The share of the dither that must show in the current. A log without one, or a saturated loop, then moves nothing.
    const double FaintestTone = 0.25;

    readonly double advance = amplitude >= 0 && frequency > 0 && frequency <= sampleRate / 8
        ? Math.Tau * frequency / sampleRate
        : throw new ArgumentException("A dither needs a peak that is not negative, and at least eight samples to a cycle.");

    // In A a sample: about the dither's RMS step.
    readonly double slope = 5 * amplitude * frequency / sampleRate;

    // A power of two at the usual twenty samples to a cycle.
    readonly double rate = 20 * frequency / sampleRate / 256;

    // Half a step off zero, so that no sample falls on an edge of the square waves.
    Angle phase = Angle.FromRadians(Math.PI * frequency / sampleRate);
    double inPhase, quadrature, previous;

    /// <summary>What to add to the reference of the d current, in A.</summary>
    public double Dither { get; private set; }

    /// <summary>What to add to the inductance, as a share of the nominal one: from −0.85 to 1.5.</summary>
    public double Correction { get; private set; }

    /// <summary>Advances by one sample.</summary>
    /// <param name="current">The d current measured now, in A.</param>
    /// <param name="stretch">How much longer the observer's flux vector grew in this period than its model explains, in Wb.</param>
    /// <param name="speed">The electrical speed, in rad/s.</param>
    public void Step(double current, double stretch, double speed)
    {
        // Near the dither's frequency a sideband stands still in the stator, where errors of R and L look alike.
        var active = Math.Abs(speed) < 0.65 * advance * sampleRate;

        // The dither's own tone in Δi_d, whatever the current loop has made of it, on two square waves a quarter cycle apart.
        var triangle = Math.Abs(phase.Radians) * 2 / Math.PI - 1;
        var (rising, high) = (phase.Radians >= 0, triangle >= 0);
        var step = Math.Clamp((current - previous) / slope, -4, 4);
        inPhase += rate * ((rising ? step : -step) - inPhase);
        quadrature += rate * ((high ? step : -step) - quadrature);
        var tone = (rising ? inPhase : -inPhase) + (high ? quadrature : -quadrature);

        var heard = active && Math.Abs(inPhase) + Math.Abs(quadrature) > FaintestTone;
        var error = Math.Clamp(stretch / (inductance * slope), -4, 4);
        Correction = Math.Clamp(Correction + 2 * rate * (heard ? tone : 0) * error, -0.85, 1.5);

        Dither = active ? amplitude * Math.Clamp(1.5 * triangle, -1, 1) : 0;
        phase += Angle.FromRadians(advance);
        previous = current;
    }
}
