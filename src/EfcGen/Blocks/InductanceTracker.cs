namespace EfcGen.Blocks;

/// <summary>
/// Finds the error of an observer's inductance from a small sine in the d current. An error ΔL stretches the observer's flux
/// vector by ΔL·Δi_d in each period. Errors of R and of the dead time stretch it in step with i_d, a quarter of a cycle later.
/// </summary>
/// <param name="inductance">The nominal inductance of the d axis, in H.</param>
/// <param name="amplitude">The dither's peak, in A. It must be above 0.</param>
/// <param name="frequency">The dither's frequency, in Hz. The estimate settles with a time constant of about ten cycles.</param>
/// <param name="sampleRate">How often <c>Step</c> runs, in Hz.</param>
public sealed class InductanceTracker(double inductance, double amplitude, double frequency, double sampleRate)
{
    // The share of the dither that must show in the current. A log without one, or a saturated loop, then moves nothing.
    const double FaintestTone = 0.25;

    readonly double advance = Math.Tau * frequency / sampleRate;
    readonly double rate = 0.1 * frequency / sampleRate;
    Angle phase;
    Dq tone;
    double previous;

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

        // The dither's own tone in Δi_d, whatever the current loop has made of it; 1 is the dither's steepest step.
        var steepest = amplitude * advance;
        var heard = tone.D * phase.Cos + tone.Q * phase.Sin;
        var rest = Math.Clamp((current - previous) / steepest, -2, 2) - heard;
        tone = (tone + rate * rest * new Dq(phase.Cos, phase.Sin)).Clamp(1.5);
        previous = current;

        if (active && tone.NormSquared > FaintestTone * FaintestTone)
        {
            var error = Math.Clamp(stretch / (inductance * steepest), -2, 2);
            Correction = Math.Clamp(Correction + 2 * rate * heard * error, -0.85, 1.5);
        }

        Dither = active ? amplitude * phase.Sin : 0;
        phase += Angle.FromRadians(advance);
    }
}
