using EfcGen.Blocks;

namespace EfcGen.Simulation;

/// <summary>The bench's own speed and current loops, in double precision and tuned to the true motor, around an observer.</summary>
internal sealed class FieldOrientedControl
{
    // Bandwidths in rad/s, and the paper's ratio of the current loop's rate to the speed loop's.
    const double PllBandwidth = 200;
    const double SpeedBandwidth = 25;
    const double CurrentBandwidthPerHz = 0.25;
    const int SpeedDivider = 5;

    // Leaves the sensors room for overshoot and a dither.
    public const double UsableCurrent = 0.75;

    readonly Scenario scenario;
    readonly Observer? observer;
    readonly Pll pll;
    readonly PiController speedLoop;
    readonly CurrentLoop currentLoop;
    long steps;
    double torqueCurrent;

    public FieldOrientedControl(Scenario scenario, Observer? observer)
    {
        (this.scenario, this.observer) = (scenario, observer);
        var (machine, rate) = (scenario.Machine, scenario.SampleRate);
        var slowdown = Math.Min(1, rate / 10 / PllBandwidth);
        var speedGains = PiGains.ForSpeed(machine.Motor, machine.PolePairs, machine.Inertia, slowdown * SpeedBandwidth);
        pll = new(slowdown * PllBandwidth, Math.PI * rate, rate);
        speedLoop = new(speedGains, UsableCurrent * machine.MaxCurrent, rate / SpeedDivider);
        speedLoop.Preset(LoadCurrent(0));
        currentLoop = new(
            machine.Motor, CurrentBandwidthPerHz * rate, Svpwm.MaxVoltage(machine.Bus), rate, scenario.Rig.Delay, machine.Ld);
    }

    /// <summary>One step. The true angle and speed are used only before the handover, or where there is no observer.</summary>
    public Decision Step(Sample sample, Angle theta, double speed)
    {
        var estimate = observer?.Invoke(sample);
        if (estimate is { } estimated)
        {
            pll.Step(estimated.Theta);
            if (sample.Time >= scenario.Handover)
            {
                (theta, speed) = (estimated.Theta, pll.Speed);
            }
        }

        if (steps++ % SpeedDivider == 0)
        {
            torqueCurrent = scenario.Dynamometer ? LoadCurrent(sample.Time) : speedLoop.Step(sample.Command - speed);
        }

        var v = currentLoop.Step(new(estimate?.Dither ?? 0, torqueCurrent), sample.Current, theta, speed);
        return new(Svpwm.Duties(v, sample.Bus), estimate);
    }

    double LoadCurrent(double time) =>
        (scenario.RpmAt(time) < 0 ? -1 : 1) * scenario.TorqueAt(time) / scenario.Machine.TorqueConstant;
}
