namespace EfcGen.Blocks;

/// <summary>
/// A PI controller with a limited output. The integral moves only as far as the output has room, so it never winds up.
/// </summary>
/// <param name="gains">The gains.</param>
/// <param name="limit">The output stays within ±<paramref name="limit"/>.</param>
/// <param name="sampleRate">How often <c>Step</c> runs, in Hz.</param>
public sealed class PiController(PiGains gains, double limit, double sampleRate)
{
    readonly double ts = 1 / sampleRate;

    /// <summary>The gains in use. A design that tunes them sets this before each step.</summary>
    public PiGains Gains { get; set; } = gains;

    /// <summary>The integral part of the output.</summary>
    public double Integral { get; private set; }

    /// <summary>Sets the integral, to take over from another source without a bump.</summary>
    public void Preset(double output) => Integral = Math.Clamp(output, -limit, limit);

    /// <summary>Advances by one sample and returns the output.</summary>
    /// <param name="error">The reference less the measurement.</param>
    /// <param name="feedForward">Added to the output, inside the limit.</param>
    public double Step(double error, double feedForward = 0)
    {
        var direct = Gains.Kp * error + feedForward;
        var lowest = Math.Min(Integral, -limit - direct);
        var highest = Math.Max(Integral, limit - direct);
        Preset(Math.Min(Math.Max(Integral + ts * Gains.Ki * error, lowest), highest));
        return Math.Clamp(direct + Integral, -limit, limit);
    }
}
