using EfcGen.Blocks;

namespace EfcGen.Simulation.Designs;

/// <summary><see cref="RobustEfc"/> by its one rule, with what it is told of the inverter left tunable, since rigs differ.</summary>
internal sealed class RobustOnRig(Motor nominal, double rate, double fullLoadCurrent, double bus, double? ld = null)
{
    const double UsualDeadTime = 1.55e-6;

    readonly VoltageDelay pwm = new(1);

    [Tunable(0, 2e-6, Unit = "s")] public double DeadTime { get; set; } = UsualDeadTime;

    [Tunable(0, 1)] public bool Delayed { get; set; } = true;

    public RobustEfc Observer { get; } = new(nominal, rate, fullLoadCurrent / 4, UsualDeadTime * rate * bus, ld: ld);

    public (Angle Theta, double Dither, double Flux, bool Trusted) Step(Motor believed, AlphaBeta i, AlphaBeta v)
    {
        var held = pwm.Step(v);
        (Observer.Motor, Observer.DeadTimeVoltage) = (believed, DeadTime * rate * bus);
        return (Observer.Step(i, Delayed ? held : v), Observer.Dither, Observer.Flux, Observer.Trusted);
    }
}
