namespace EfcGen.Blocks;

/// <summary>Voltage-feedback field weakening: a current against the magnet grows while the voltage is near its limit.</summary>
internal sealed class FieldWeakening
{
    // The share of the voltage to settle at. The rest is for the current loop.
    const double Target = 0.97;

    readonly double gain, most;

    public FieldWeakening(ControllerSettings settings)
    {
        var (plate, speed) = (settings.Plate, settings.Plate.BaseSpeed);
        var (r, reactance) = (plate.Motor.R, speed * plate.Ld);

        // The voltage first moves the wrong way, for about a radian of the rotor's turn, so the loop is slower than that.
        var bandwidth = Math.Min(plate.SampleRate / 80, speed / 8);
        gain = plate.SlowTs * bandwidth * Svpwm.MaxVoltage(plate.Bus) / (2 * (reactance + r));

        // More than this raises the voltage again: by its drop across R, or by reversing the flux.
        most = Math.Min(speed * plate.Motor.Flux * reactance / (r * r + reactance * reactance), plate.MaxCurrent);
    }

    /// <summary>The current against the magnet, in A: 0 or more.</summary>
    public double Current { get; private set; }

    public void Restart() => Current = 0;

    /// <summary>Advances by one slow step.</summary>
    /// <param name="demand">The square of the voltage wanted, over that of the most that can be made.</param>
    /// <param name="least">What flows against the magnet anyway, in A. Starting from there, it acts as soon as the voltage runs
    /// out.</param>
    /// <param name="limit">The most current that can be spared, in A.</param>
    public void Step(double demand, double least, double limit) =>
        Current = Math.Clamp(Math.Max(Current, least) + gain * (Math.Min(demand, 1.5) - Target * Target), 0, Math.Min(most, limit));
}
