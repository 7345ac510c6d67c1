using EfcGen.Blocks;

namespace EfcGen.Examples;

/// <summary>
/// The pump's motor on a real inverter. Give it the voltage that was commanded last, and add the dither to the reference of
/// the d current. R, L and ψ may each be 50 % off, and the dead time 10 %.
/// </summary>
[FixedPoint(SampleRate = Rate)]
public partial class RobustPump
{
    const double Rate = 10_000;
    const double Bus = 300;
    const double FullLoadCurrent = 4.5;
    const double MaxSpeed = 1200;

    readonly RobustEfc observer = new(
        new Motor(R: 1.38, L: 3.21e-3, Flux: 0.148), Rate,
        dither: FullLoadCurrent / 4, deadTimeVoltage: 1.55e-6 * Rate * Bus, delay: 1);

    [return: Output("Dither", Unit = "A")]
    [return: Output("Speed", Unit = "rad/s")]
    public (Angle Theta, double Dither, double Speed, bool Trusted) Step(
        [Input(16, Unit = "A")] AlphaBeta i, [Input(Bus, Unit = "V")] AlphaBeta v)
    {
        var theta = observer.Step(i, v);
        return (theta, observer.Dither, Math.Clamp(observer.Speed, -MaxSpeed, MaxSpeed), observer.Trusted);
    }
}
