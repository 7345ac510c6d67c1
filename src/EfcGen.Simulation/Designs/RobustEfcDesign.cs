namespace EfcGen.Simulation.Designs;

[FixedPoint(SampleRate = TunableMotor.Rate)]
internal sealed partial class RobustEfcDesign
{
    readonly TunableMotor motor = new();
    readonly RobustOnRig rig = new(TunableMotor.Nominal, TunableMotor.Rate, fullLoadCurrent: 4.5, bus: 300);

    /// <inheritdoc cref="EfcDesign.Restart"/>
    [Tunable(0, 1)] public bool Restart { get; set; }

    public (Angle Theta, double Dither, double Flux, bool Trusted) Step(
        [Input(16, Unit = "A")] AlphaBeta i, [Input(300, Unit = "V")] AlphaBeta v)
    {
        if (Restart)
        {
            rig.Observer.ResetFlux(motor.Flux);
        }

        return rig.Step(motor.Value, i, v);
    }
}
