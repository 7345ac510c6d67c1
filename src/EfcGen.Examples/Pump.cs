using EfcGen.Blocks;

namespace EfcGen.Examples;

/// <summary>The rotor angle of the paper's 1 kW motor, from its currents and voltages.</summary>
[FixedPoint(SampleRate = Rate)]
public partial class Pump
{
    const double Rate = 10_000;
    readonly Efc observer = new(new Motor(R: 1.38, L: 3.21e-3, Flux: 0.148), Rate);

    [return: Output("theta")]
    public Angle Step([Input(16, Unit = "A")] AlphaBeta i, [Input(300, Unit = "V")] AlphaBeta v) =>
        observer.Step(i, v);
}
