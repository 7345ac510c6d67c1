namespace EfcGen.Blocks;

/// <summary>How much q current the bus allows: for the current that it gives, for the current that it takes, and for its voltage.</summary>
internal sealed class BusLimiter(ControllerSettings settings)
{
    // In A of q current per A of the bus's, in a slow step. The bus's current is at most 0.87 times the q current.
    const double Gain = 1 / 8.0;

    // Past the braking voltage the motor drives a little, which brings the bus back.
    const double LeastRoom = -0.05;

    readonly double largest = settings.Plate.MaxCurrent;
    double regenerating = settings.Plate.MaxCurrent;

    /// <summary>The most q current with the motion, in A.</summary>
    public double Driving { get; private set; } = settings.Plate.MaxCurrent;

    /// <summary>The share of the braking current that the bus has room for.</summary>
    public double Room(double bus) => Math.Clamp((settings.BrakingVoltage - bus) / (0.1 * settings.Plate.Bus), LeastRoom, 1);

    /// <summary>The most q current against the motion, in A, where the inverter allows <paramref name="most"/>.</summary>
    public double Braking(double most, double bus) => Math.Min(regenerating, Room(bus) * most);

    /// <summary>Advances by one slow step. Each allowance integrates what its limit has to spare.</summary>
    /// <param name="drawn">The current from the bus, in A.</param>
    /// <param name="tuning">The limits.</param>
    public void Step(double drawn, ControllerTuning tuning)
    {
        var ceiling = Math.Min(tuning.CurrentLimit, largest);
        Driving = Math.Clamp(Driving + Gain * (tuning.SupplyCurrent - drawn), 0, ceiling);
        regenerating = Math.Clamp(regenerating + Gain * (tuning.RegenerationCurrent + drawn), 0, ceiling);
    }
}
