namespace EfcGen.Blocks;

/// <summary>
/// Blends Hall sensors or injection into the observer where the back-EMF is small. The voltage model follows quick motion,
/// and a PI on the other source's error takes out its drift. It fades out between the handover speed and twice that.
/// </summary>
internal sealed class AngleGuide(ControllerSettings settings)
{
    readonly double largestDrift = Math.Min(2 * settings.HandoverSpeed * settings.Plate.SlowTs, 0.25);

    // In rad a slow step.
    double drift;

    /// <summary>From 1 at low speed to 0 where the observer needs no help.</summary>
    public double Weight(double speed) => Math.Clamp(2 - Math.Abs(speed) / settings.HandoverSpeed, 0, 1);

    public void Restart() => drift = 0;

    /// <summary>Advances by one slow step.</summary>
    /// <param name="error">How far the rotor is ahead of the observer, in rad.</param>
    /// <param name="gains">Per slow step.</param>
    /// <param name="speed">The rotor's, in rad/s.</param>
    public Guidance Step(double error, PiGains gains, double speed)
    {
        var weight = Weight(speed);
        drift = weight > 0 ? Math.Clamp(drift + gains.Ki * weight * error, -largestDrift, largestDrift) : 0;
        return new(weight * (gains.Kp * error + drift), weight);
    }
}
