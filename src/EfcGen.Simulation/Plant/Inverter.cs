using EfcGen.Blocks;

namespace EfcGen.Simulation;

/// <summary>
/// The PWM unit and the legs. The switching period is the sample period. Unless the rig switches, each leg gives its mean voltage
/// and there is no ripple; with the gates off or a phase lost there is no such mean, and the <see cref="Bridge"/> takes over.
/// </summary>
internal sealed class Inverter(Rig rig, double sampleRate)
{
    static readonly Abc Idle = new(0.5, 0.5, 0.5);

    readonly double deadShare = rig.DeadTime * sampleRate;
    readonly Bridge bridge = new(rig.DeadTime, 1 / sampleRate);
    Queue<Abc?>? pending;

    /// <summary>The duty cycles of the present period; null with the gates off.</summary>
    public Abc? Active { get; private set; }

    /// <summary>Takes a command, null for gates off, and starts the next period with the command whose delay has run out.</summary>
    public void Command(Abc? duties)
    {
        // Firmware that starts with its gates off had them off before.
        pending ??= new(Enumerable.Repeat<Abc?>(duties is null ? null : Idle, rig.Delay));
        pending.Enqueue(duties);
        Active = pending.Dequeue();
    }

    /// <inheritdoc cref="Bridge.Conduct"/>
    public void Conduct(Pmsm motor, double bus, bool phaseLost)
    {
        if (rig.Switching || phaseLost || Active is not { } duties)
        {
            bridge.Conduct(motor, Active, bus, phaseLost);
        }
        else
        {
            Average(motor, duties, bus);
        }
    }

    void Average(Pmsm motor, Abc duties, double bus) => motor.Conduct(1 / sampleRate, current =>
    {
        var i = Clarke.Inverse(current);
        return Svpwm.Voltage(new(Leg(duties.A, i.A), Leg(duties.B, i.B), Leg(duties.C, i.C)), bus);
    });

    // While both switches are off, a diode ties the leg to the rail that opposes the current. A leg held at a rail never switches.
    double Leg(double duty, double current) =>
        Math.Clamp(duty is > 0 and < 1 ? duty - (current > 0 ? deadShare : current < 0 ? -deadShare : 0) : duty, 0, 1);
}
