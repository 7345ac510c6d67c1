using EfcGen.Blocks;

namespace EfcGen.Simulation.Designs;

[FixedPoint(SampleRate = TunableMotor.Rate)]
internal sealed partial class ActiveFluxDesign
{
    readonly TunableMotor motor = new();
    readonly ActiveFlux observer = new(TunableMotor.Nominal, TunableMotor.Rate);

    [return: Output("theta")]
    public Angle Step([Input(16, Unit = "A")] AlphaBeta i, [Input(300, Unit = "V")] AlphaBeta v)
    {
        observer.Motor = motor.Value;
        return observer.Step(i, v);
    }
}
