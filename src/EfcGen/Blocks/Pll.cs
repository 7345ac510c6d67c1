namespace EfcGen.Blocks;

/// <summary>
/// A phase-locked loop that gives the speed of an angle, and that angle smoothed. It does not lag at constant speed.
/// </summary>
/// <param name="bandwidth">Its double pole, in rad/s: at most a tenth of the sample rate in Hz.</param>
/// <param name="maxSpeed">The speed stays within ±<paramref name="maxSpeed"/>, in rad/s.</param>
/// <param name="sampleRate">How often <c>Step</c> runs, in Hz.</param>
public sealed class Pll(double bandwidth, double maxSpeed, double sampleRate)
{
    readonly double ts = 1 / sampleRate;

    /// <summary>The bandwidth in use, in rad/s. A design that tunes it sets this before each step.</summary>
    public double Bandwidth { get; set; } = bandwidth;

    /// <summary>The smoothed angle at the latest sample.</summary>
    public Angle Angle { get; private set; }

    /// <summary>The speed, in rad/s.</summary>
    public double Speed { get; private set; }

    /// <summary>Sets the angle at the latest sample and the speed, in rad/s, to take over from another source.</summary>
    public void Preset(Angle angle, double speed) => (Angle, Speed) = (angle, Math.Clamp(speed, -maxSpeed, maxSpeed));

    /// <summary>Advances by one sample and returns the speed, in rad/s.</summary>
    /// <param name="measured">The angle to follow.</param>
    public double Step(Angle measured)
    {
        var predicted = Angle + Angle.FromRadians(ts * Speed);
        var error = (measured - predicted).Radians;
        Angle = predicted + Angle.FromRadians(ts * 2 * Bandwidth * error);
        Speed = Math.Clamp(Speed + ts * Bandwidth * Bandwidth * error, -maxSpeed, maxSpeed);
        return Speed;
    }
}
