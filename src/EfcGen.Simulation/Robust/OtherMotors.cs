using EfcGen.Simulation.Designs;

namespace EfcGen.Simulation.Robust;

/// <summary>The observer for one of the simulator's motors, with R and L tunable as multiples of the truth.</summary>
internal sealed class Mistuned(Machine machine, double rate)
{
    public RobustOnRig Rig { get; } = new(machine.Motor, rate, machine.FullLoadCurrent, machine.Bus, machine.Ld);

    [Tunable(0.4, 1.6)] public double R { get; set; } = 1;

    [Tunable(0.4, 1.6)] public double L { get; set; } = 1;

    public (Angle, double) Step(AlphaBeta i, AlphaBeta v)
    {
        var (theta, dither, _, _) = Rig.Step(new(R * machine.R, L * machine.Lq, machine.Flux), i, v);
        return (theta, dither);
    }
}

[FixedPoint(SampleRate = Rate)]
internal sealed partial class InteriorDesign
{
    const double Rate = 10_000;
    readonly Mistuned times = new(Machine.Interior, Rate);

    public (Angle Theta, double Dither) Step([Input(16)] AlphaBeta i, [Input(540)] AlphaBeta v) => times.Step(i, v);
}

[FixedPoint(SampleRate = Rate)]
internal sealed partial class DroneDesign
{
    const double Rate = 20_000;
    readonly Mistuned times = new(Machine.Drone, Rate);

    public (Angle Theta, double Dither) Step([Input(80)] AlphaBeta i, [Input(24)] AlphaBeta v) => times.Step(i, v);
}

[FixedPoint(SampleRate = Rate)]
internal sealed partial class HubDesign
{
    const double Rate = 16_000;
    readonly Mistuned times = new(Machine.Hub, Rate);

    public (Angle Theta, double Dither) Step([Input(60)] AlphaBeta i, [Input(48)] AlphaBeta v) => times.Step(i, v);
}
