using EfcGen.Blocks;

namespace EfcGen.Simulation.Designs;

[FixedPoint(SampleRate = TunableMotor.Rate)]
internal sealed partial class KalmanDesign
{
    readonly TunableMotor motor = new();
    readonly Kalman observer = new(TunableMotor.Nominal, TunableMotor.Rate, maxSpeed: 1200);

    [return: Output("theta")]
    public Angle Step([Input(16, Unit = "A")] AlphaBeta i, [Input(300, Unit = "V")] AlphaBeta v)
    {
        observer.Motor = motor.Value;
        return observer.Step(i, v);
    }
}
