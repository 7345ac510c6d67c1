namespace EfcGen.Simulation.Scenarios;

/// <summary>The most that one figure of a run may be.</summary>
/// <param name="Name">As in reports.</param>
/// <param name="Unit">Of the figure and the limit; empty for a count.</param>
/// <param name="Limit">The most.</param>
/// <param name="Figure">Null where the design lacks the output for it. It is then not judged.</param>
internal sealed record Requirement(string Name, string Unit, double Limit, Func<Behaviour, double?> Figure)
{
    public const string PeakCurrent = "peak current", PeakBus = "peak bus";

    public static Requirement NoFault { get; } = new("fault code", "", 0, run => Math.Abs(run.Fault));

    public static Requirement KeepsLock { get; } = new("losses of lock", "", 0, run => run.LockLosses);

    /// <summary>At its commanded speed in the end, steadily, locked and with no fault.</summary>
    public static IReadOnlyList<Requirement> Runs { get; } =
    [
        NoFault,
        new("speed error", "%", 2, run => 100 * run.SpeedError),
        new("speed ripple", "%", 5, run => 100 * run.SpeedRipple),
        new("time unlocked at the end", "%", 0, run => 100 * (1 - run.LockedShare)),
        Fooled(0.02),
    ];

    /// <summary>Stopped for good: with a fault, no current, and no claim of a lock.</summary>
    public static IReadOnlyList<Requirement> GivesUp(Machine machine) =>
    [
        new("runs with no fault raised", "", 0, run => run.Fault == 0 ? 1 : 0),
        Cold(machine),
        new("time locked at the end", "%", 0, run => 100 * run.LockedShare),
    ];

    /// <summary>No current to speak of: a 400th of the loss at full load, which a twentieth of its current makes.</summary>
    public static Requirement Cold(Machine machine) =>
        new("copper loss", "W", 1.5 * machine.R * Math.Pow(machine.FullLoadCurrent / 20, 2), run => run.CopperLoss);

    public static Requirement Fooled(double seconds) => new("time locked on a wrong angle", "s", seconds, run => run.Fooled);

    public static Requirement Current(double amps) => new(PeakCurrent, "A", amps, run => run.PeakCurrent);

    public static Requirement Bus(double volts) => new(PeakBus, "V", volts, run => run.PeakBus);

    public static Requirement Settles(double seconds) => new("time to speed", "s", seconds, run => run.SettledAt);

    public static Requirement Backwards(double radians) => new("turn backwards", "rad", radians, run => run.Backwards);

    public static Requirement AngleRms(double radians) => new("RMS angle error", "rad", radians, run => run.AngleRms);

    public static Requirement AnglePeak(double radians) => new("peak angle error", "rad", radians, run => run.AnglePeak);
}
