using EfcGen.Blocks;

namespace EfcGen.Simulation.Designs;

[FixedPoint(SampleRate = TunableMotor.Rate)]
internal sealed partial class LinearEfcDesign
{
    readonly TunableMotor motor = new();
    readonly TunableGains gains = new();
    readonly LinearEfc observer = new(TunableMotor.Nominal, TunableMotor.Rate);

    /// <summary>While this is set, ψ̂ starts again from the tuned ψ.</summary>
    [Tunable(0, 1)] public bool Restart { get; set; }

    public (Angle Theta, double Flux) Step([Input(16, Unit = "A")] AlphaBeta i, [Input(300, Unit = "V")] AlphaBeta v)
    {
        (observer.Motor, observer.Gains) = (motor.Value, gains.Value);
        if (Restart)
        {
            observer.ResetFlux(motor.Flux);
        }

        return (observer.Step(i, v), observer.Flux);
    }
}
