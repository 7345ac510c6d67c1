namespace EfcGen.Blocks;

/// <summary>
/// A PI for the current vector, on a bus that varies. The voltage is limited in length and keeps its direction, and the integral follows
/// what was really made (back-calculation). What changes slowly, the feed-forward and 1/bus, is worked out in <see cref="Schedule"/>.
/// </summary>
internal sealed class CurrentRegulator(ControllerSettings settings)
{
    // In rad a sample. With a period of delay, a loop of this bandwidth does not overshoot, and stays stable down to a quarter of L.
    const double Pole = 0.25;

    // The PI's zero cancels the winding's pole, unless that is so slow that an error of the feed-forward would linger.
    const double SlowestZero = Pole / 12;

    readonly Nameplate plate = settings.Plate;
    readonly double zero = Math.Clamp(settings.Plate.Motor.R * settings.Plate.Ts / settings.Plate.Motor.L, SlowestZero, 1);
    readonly double longest = settings.MaxModulation * Svpwm.MaxVoltage(1);
    readonly double largest = settings.Plate.Bus;
    Dq feedForward, integral;
    double perVolt = 1 / settings.Plate.Bus;

    /// <summary>The square of the voltage that was last wanted, over that of the most that can be made.</summary>
    public double Demand { get; private set; }

    public void Restart() => (integral, Demand) = (default, 0);

    /// <summary>Carries on from a voltage, in V, when the frame has jumped.</summary>
    public void Preset(Dq voltage) => integral = (voltage - feedForward).Clamp(largest);

    public void Schedule(Dq reference, double speed, double bus)
    {
        feedForward = (speed * new Dq(-plate.Motor.L * reference.Q, plate.Motor.Flux + plate.Ld * reference.D)).Clamp(largest);
        perVolt = 1 / Math.Max(bus, settings.UnderVoltage);
    }

    /// <summary>Advances by one sample and returns the voltage, as a share of the bus.</summary>
    /// <param name="error">The reference less the current, in A.</param>
    /// <param name="injected">A voltage to add on the d axis, in V.</param>
    public Dq Step(Dq error, double injected)
    {
        var direct = Pole * plate.SampleRate * new Dq(plate.Ld * error.D, plate.Motor.L * error.Q);
        var voltage = (feedForward + integral + direct + new Dq(injected, 0)).Clamp(largest);
        var modulation = perVolt * voltage;
        Demand = Math.Min(modulation.NormSquared / (longest * longest), 4);
        if (Demand > 1)
        {
            var scale = 1 / Math.Sqrt(Demand);
            (voltage, modulation) = (scale * voltage, scale * modulation);
        }

        integral = (integral + zero * (voltage - new Dq(injected, 0) - feedForward - integral)).Clamp(largest);
        return modulation.Clamp(longest);
    }
}
