namespace EfcGen.Blocks;

/// <summary>How much q current the bus allows: for the current that it gives, for the current that it takes, and for its voltage.</summary>
internal sealed class BusLimiter(ControllerSettings settings)
{
    // In A of q current per A of the bus's. That is at most 0.87 times the q current, and more for a moment while the q current rises.
    const double Gain = 1 / 4.0;

    // Past the braking voltage the motor drives a little, which brings the bus back.
    const double LeastRoom = -0.05;

    readonly Nameplate plate = settings.Plate;
    double regenerating = settings.Plate.MaxCurrent;

    /// <summary>The most q current with the motion, in A.</summary>
    public double Driving { get; private set; } = settings.Plate.MaxCurrent;

    /// <summary>The share of the braking current that the bus has room for.</summary>
    public double Room(double bus) => Math.Clamp((settings.BrakingVoltage - bus) / (0.1 * plate.Bus), LeastRoom, 1);

    /// <summary>The most q current against the motion, in A, where the inverter allows <paramref name="most"/>.</summary>
    public double Braking(double most, double bus) => Math.Min(regenerating, Room(bus) * most);

    /// <summary>Advances by one slow step. Each allowance is the present q current and a share of what its limit has to spare.</summary>
    /// <param name="modulation">The voltage that has just acted, as a share of the bus.</param>
    /// <param name="i">The current measured now, in A.</param>
    /// <param name="q">The q current's reference, in A.</param>
    /// <param name="tuning">The limits.</param>
    public void Step(AlphaBeta modulation, AlphaBeta i, double q, ControllerTuning tuning)
    {
        // The voltage that the dead time takes never reaches the motor, and draws nothing.
        var undelivered = 4 / Math.PI * plate.DeadTime * plate.SampleRate * Math.Abs(q);
        var drawn = 1.5 * (modulation.Alpha * i.Alpha + modulation.Beta * i.Beta - undelivered);
        Driving = Math.Clamp(Math.Abs(q) + Gain * (tuning.SupplyCurrent - drawn), 0, plate.MaxCurrent);
        regenerating = Math.Clamp(Math.Abs(q) + Gain * (tuning.RegenerationCurrent + drawn), 0, plate.MaxCurrent);
    }
}
