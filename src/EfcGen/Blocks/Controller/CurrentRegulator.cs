namespace EfcGen.Blocks;

/// <summary>
/// A PI for the current vector, whose voltages are shares of the bus. The voltage is limited in length, and the integral follows
/// what was really made (back-calculation). The feed-forward changes slowly, and is worked out in <see cref="Schedule"/>.
/// </summary>
internal sealed class CurrentRegulator(ControllerSettings settings)
{
    // In rad a sample, on the usual bus. With a period of delay the loop does not overshoot, and stays stable down to a quarter of L.
    const double Pole = 0.25;

    // The same for a winding whose current a jam would drive too far. The loop then overshoots a little.
    const double QuickestPole = 0.35;

    // The PI's zero cancels the winding's pole, unless that is so slow that an error of the feed-forward would linger.
    const double SlowestZero = Pole / 12;

    // How far each axis may ask for more than can be made. The demand then stays under 3.
    const double Excess = 1.22;

    readonly Nameplate plate = settings.Plate;
    readonly double pole = PoleFor(settings.Plate);
    readonly double zero = Math.Clamp(settings.Plate.Motor.R * settings.Plate.Ts / settings.Plate.Motor.L, SlowestZero, 1);
    readonly double longest = settings.MaxModulation * Svpwm.MaxVoltage(1);
    Dq feedForward, integral;

    /// <summary>The square of the voltage that was last wanted, over that of the most that can be made.</summary>
    public double Demand { get; private set; }

    public void Restart() => (integral, Demand) = (default, 0);

    /// <summary>Carries on from a voltage, as a share of the bus, when the frame has jumped.</summary>
    public void Preset(Dq modulation) => integral = (modulation - feedForward).Clamp(1);

    public void Schedule(Dq reference, double speed, double bus)
    {
        var volts = speed * new Dq(-plate.Motor.L * reference.Q, plate.Motor.Flux + plate.Ld * reference.D);
        feedForward = (1 / Math.Max(bus, settings.UnderVoltage) * volts).Clamp(1);
    }

    /// <summary>Advances by one sample and returns the voltage, as a share of the bus.</summary>
    /// <param name="error">The reference less the current, in A.</param>
    /// <param name="injected">A voltage to add on the d axis, in V.</param>
    public Dq Step(Dq error, double injected)
    {
        var open = feedForward + new Dq(injected / plate.Bus, 0);
        var direct = pole * plate.SampleRate / plate.Bus * new Dq(plate.Ld * error.D, plate.Motor.L * error.Q);
        var modulation = (open + integral + direct).Clamp(Excess * longest);
        Demand = modulation.NormSquared / (longest * longest);
        if (Demand > 1)
        {
            // A parabola for 1/√Demand, which needs no table: at most 0.4 % above it and 6 % below.
            var over = Demand - 1;
            modulation = (1 - over * (0.45 - 0.12 * over)) * modulation;
        }

        integral = (integral + zero * (modulation - open - integral)).Clamp(1);
        return modulation;
    }

    // A jam at a third of base speed takes that back-EMF away at once, and the loop needs an error of the current to answer it.
    static double PoleFor(Nameplate plate)
    {
        var risePerSample = Svpwm.MaxVoltage(plate.Bus) / 3 * plate.Ts / plate.Motor.L;
        return Math.Clamp(risePerSample / (0.45 * plate.MaxCurrent), Pole, QuickestPole);
    }
}
