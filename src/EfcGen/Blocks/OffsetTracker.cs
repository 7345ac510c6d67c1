namespace EfcGen.Blocks;

/// <summary>
/// Follows the offset of the measured current while the rotor turns. An offset acts on an observer as a constant error of the voltage:
/// through R, and far more through the signs of the dead time. What the observer adds to its flux to make up for that is integrated.
/// </summary>
/// <param name="resistance">R, in Ω.</param>
/// <param name="deadTimeVoltage">What each phase loses, in V.</param>
/// <param name="band">The current over which that loss changes its sign, in A.</param>
internal sealed class OffsetTracker(double resistance, double deadTimeVoltage, double band)
{
    // In rad/s: the loop's bandwidth at no load, where the currents dwell in the band. Under load it is slower, and matters less.
    const double Bandwidth = 8;

    // In A/Wb.
    readonly double gain = Bandwidth / Math.Max(deadTimeVoltage / band, 8 * resistance);

    /// <summary>In A.</summary>
    public AlphaBeta Value { get; private set; }

    /// <summary>Advances by one sample.</summary>
    /// <param name="correction">What the observer added to its flux vector, in Wb.</param>
    /// <param name="speed">The electrical speed, in rad/s. On a slower rotor than the loop, any error would pass for an offset.</param>
    public void Step(AlphaBeta correction, double speed)
    {
        if (Math.Abs(speed) > 1.5 * Bandwidth)
        {
            Value = (Value + gain * correction).Clamp(4 * band);
        }
    }
}
