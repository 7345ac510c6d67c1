using EfcGen.Simulation.Paper;
using EfcGen.Twins;

namespace EfcGen.Simulation.Robust;

/// <summary>A motor, and <c>robust-efc</c> compiled for it.</summary>
/// <param name="Name">As in reports.</param>
/// <param name="Machine">The truth.</param>
/// <param name="Contender">The twins.</param>
/// <param name="Tell">The knobs that give the observer wrong parameters, and a dead time in s.</param>
internal sealed record Subject(string Name, Machine Machine, Contender Contender, Func<Mismatch, double, Knob[]> Tell)
{
    public static Subject Paper { get; } =
        new("paper", Machine.Paper, Contender.RobustEfc, (wrong, deadTime) => [.. wrong.From(0), Knobs.DeadTime(deadTime)]);

    public static Subject Interior { get; } =
        Other("interior", Machine.Interior, () => new InteriorDesign.Q15(), () => new InteriorDesign.Q31());

    public static Subject Drone { get; } = Other("drone", Machine.Drone, () => new DroneDesign.Q15(), () => new DroneDesign.Q31());

    public static Subject Hub { get; } = Other("hub", Machine.Hub, () => new HubDesign.Q15(), () => new HubDesign.Q31());

    public Scenario At(double rpm, Rig rig) => new(Machine, rig.Switching ? rig.Suiting(Machine) : rig)
    {
        SampleRate = Contender.Wiring.Manifest.SampleRate!.Value,
        Rpm = _ => rpm,
    };

    /// <summary>Two runs: with the dead time told 10 % short, and 10 % long.</summary>
    public IEnumerable<IEnumerable<Frame>> Runs(string format, Scenario scenario, Mismatch wrong)
    {
        yield return Contender.Run(format, scenario, Tell(wrong, 0.9 * scenario.Rig.DeadTime));
        yield return Contender.Run(format, scenario, Tell(wrong, 1.1 * scenario.Rig.DeadTime));
    }

    static Subject Other(string name, Machine machine, Func<ITwin> q15, Func<ITwin> q31) => new(
        name,
        machine,
        new(Contender.RobustEfc.Name, q15, q31),
        (wrong, deadTime) => [new("times_r", _ => wrong.R), new("times_l", _ => wrong.L), new("times_rig_dead_time", _ => deadTime)]);
}
