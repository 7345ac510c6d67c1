using EfcGen.Blocks;

namespace EfcGen.Examples;

/// <summary>
/// The paper's whole sensorless drive: the current loop at 10 kHz and the speed loop at 2 kHz, steered by EFC. It starts from
/// standstill in open loop. Call it from the ADC's interrupt, and write the duties to a PWM unit that loads them next period.
/// </summary>
[FixedPoint(SampleRate = Rate)]
public partial class Drive
{
    // True steers by RobustEfc, which also takes out the dead time and the error of L, and so can take over at a lower speed.
    const bool Robust = false;

    const double Rate = 10_000;
    const int SpeedDivider = 5;
    const int PolePairs = 4;
    const double Inertia = 2e-3;
    const double Bus = 300;
    const double DeadTime = 1.55e-6;
    const double LeastCurrent = 2;
    const double MaxRpm = 2500;
    const double PerRpm = PolePairs * Math.Tau / 60;

    static readonly Motor Motor = new(R: 1.38, L: 3.21e-3, Flux: 0.148);
    static readonly StartSettings Ramp = new(
        Current: 8, Damping: 0.6, Acceleration: 2000 * PerRpm, HandoverSpeed: (Robust ? 300 : 400) * PerRpm,
        MaxSpeed: MaxRpm * PerRpm);

    // In rad/s. A heavy rotor needs a slower loop, or the speed hunts on what the q current does to the observer.
    static readonly double SpeedPole =
        Math.Min(25, ControllerTuning.For(new(Motor, Motor.L, PolePairs, Inertia, Bus, 16, DeadTime, Rate)).SpeedBandwidth / 2);

    readonly Efc efc = new(Motor, Rate);
    readonly RobustEfc robustEfc = new(Motor, Rate, dither: 1.1, deadTimeVoltage: DeadTime * Rate * Bus);
    readonly Pll pll = new(bandwidth: Math.Min(200, 16 * SpeedPole), maxSpeed: 1.2 * MaxRpm * PerRpm, Rate);
    readonly OpenLoopStart start = new(Motor, Ramp, Rate);
    readonly PiController speedLoop = new(PiGains.ForSpeed(Motor, PolePairs, Inertia, SpeedPole), limit: 9, Rate / SpeedDivider);
    readonly CurrentLoop currentLoop = new(Motor, bandwidth: 2500, Svpwm.MaxVoltage(Bus), Rate);

    // A command waits one period in the PWM unit, then acts for one. The observer needs the one that has just acted.
    AlphaBeta waiting, acting;
    double torqueCurrent;
    int tick;

    [return: Output("Rpm", Unit = "rpm")]
    public (Abc Duty, bool Locked, Angle Theta, double Rpm) Step(
        [Input(16, Unit = "A")] Abc i, [Input(MaxRpm, Unit = "rpm")] double command)
    {
        var current = Clarke.Forward(i);
        var theta = Robust ? robustEfc.Step(current, acting) : efc.Step(current, acting);
        var speed = pll.Step(theta);
        start.Step(PerRpm * command, current, acting, theta, speed);

        if (!start.Locked)
        {
            // The speed loop will take over from the torque that the ramp makes.
            speedLoop.Preset(current.ToDq(theta).Q);
            torqueCurrent = speedLoop.Integral;
        }
        else if (tick == 0)
        {
            torqueCurrent = speedLoop.Step(start.Speed - speed);
        }

        tick = (tick + 1) % SpeedDivider;

        // With next to no current the dead-time voltage points anywhere, and the speed hunts. Some d current pins it.
        var dCurrent = Math.Max(0, LeastCurrent - Math.Abs(torqueCurrent)) + (Robust ? robustEfc.Dither : 0);
        var reference = start.Locked ? new Dq(dCurrent, torqueCurrent) : start.Current;
        var duty = Svpwm.Duties(currentLoop.Step(reference, current, start.Angle, start.Speed), Bus);
        (acting, waiting) = (waiting, Svpwm.Voltage(duty, Bus));
        return (duty, start.Locked, theta, speed / PerRpm);
    }
}
