using EfcGen;
using EfcGen.Blocks;

/// <summary>
/// A sensorless speed drive that starts in open loop. Call it from the ADC's interrupt, and write the duties to a PWM unit
/// that loads them next period. Its tuning is a first guess from the motor's data: try it with "efcgen simulate".
/// </summary>
[FixedPoint(SampleRate = Rate)]
public partial class Fan
{
    const double Rate = 16_000; // Hz
    const int PolePairs = 4;
    const double MaxSpeed = 2309; // electrical rad/s
    const double PerRpm = PolePairs * Math.Tau / 60;
    const double Bus = 400; // V
    const double Inertia = 110e-6; // kg m^2, of rotor and load. A guess: put yours here.
    const int SpeedDivider = 8;

    // Per phase: ohm, H and Wb (peak).
    static readonly Motor motor = new(R: 4.7, L: 11e-3, Flux: 0.09);

    readonly Efc observer = new(motor, Rate);
    readonly Pll pll = new(bandwidth: 320, maxSpeed: 1.2 * MaxSpeed, Rate);
    readonly OpenLoopStart start = new(
        motor,
        new(Current: 1.6, Damping: 0.15, Acceleration: 1800, HandoverSpeed: 370, MaxSpeed),
        Rate);
    readonly PiController speedLoop = new(PiGains.ForSpeed(motor, PolePairs, Inertia, bandwidth: 25), limit: 1.6, Rate / SpeedDivider);
    readonly CurrentLoop currentLoop = new(motor, bandwidth: Rate / 4, Svpwm.MaxVoltage(Bus), Rate);

    AlphaBeta waiting, acting; // The voltage that the PWM unit holds for the next period, and the one that it has just made.
    double torqueCurrent;
    int tick;

    [return: Output("Rpm", Unit = "rpm")]
    public (Abc Duty, bool Locked, Angle Theta, double Rpm) Step(
        [Input(3.3, Unit = "A")] Abc i, [Input(5513, Unit = "rpm")] double command)
    {
        var current = Clarke.Forward(i);
        var theta = observer.Step(current, acting);
        var speed = pll.Step(theta);
        start.Step(PerRpm * command, current, acting, theta, speed);

        if (!start.Locked)
        {
            speedLoop.Preset(current.ToDq(theta).Q);
            torqueCurrent = speedLoop.Integral;
        }
        else if (tick == 0)
        {
            torqueCurrent = speedLoop.Step(start.Speed - speed);
        }

        tick = (tick + 1) % SpeedDivider;

        // At light load some d current keeps the dead-time voltage steady.
        var dCurrent = Math.Max(0, 0.41 - Math.Abs(torqueCurrent));
        var reference = start.Locked ? new Dq(dCurrent, torqueCurrent) : start.Current;
        var duty = Svpwm.Duties(currentLoop.Step(reference, current, start.Angle, start.Speed), Bus);
        (acting, waiting) = (waiting, Svpwm.Voltage(duty, Bus));
        return (duty, start.Locked, theta, speed / PerRpm);
    }
}
