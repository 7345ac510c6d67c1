namespace EfcGen.Blocks;

/// <summary>
/// Says whether a flux observer's angle can be trusted. An error in the flux vector shows in its length within half a turn,
/// so trust is earned by half a turn of steady length at a back-EMF above the voltage's errors, and lost soon without.
/// </summary>
/// <param name="motor">The motor's nominal parameters.</param>
/// <param name="sampleRate">How often <c>Step</c> runs, in Hz.</param>
public sealed class LockDetector(Motor motor, double sampleRate)
{
    // The residual that passes, as a share of the flux; and in s, how long a failure takes to wipe out a whole turn's evidence.
    const double Tolerance = 1 / 16.0;
    const double Patience = 0.004;

    // In rad.
    double evidence;

    /// <summary>Advances by one sample and returns whether the angle can be trusted.</summary>
    /// <param name="speed">The observer's electrical speed, in rad/s.</param>
    /// <param name="flux">Its flux ψ̂, in Wb.</param>
    /// <param name="residual">The length of its flux vector less ψ̂, in Wb.</param>
    /// <param name="leastEmf">The back-EMF that errors in the voltage could feign, in V.</param>
    public bool Step(double speed, double flux, double residual, double leastEmf)
    {
        var sound = Math.Abs(residual) < Tolerance * flux && Math.Abs(speed) * flux > leastEmf && flux > motor.Flux / 4;
        evidence = Math.Clamp(evidence + (sound ? Math.Abs(speed) : -Math.Tau / Patience) / sampleRate, 0, Math.Tau);
        return evidence > Math.PI;
    }
}
