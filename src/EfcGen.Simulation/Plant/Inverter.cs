using EfcGen.Blocks;

namespace EfcGen.Simulation;

/// <summary>Three legs, averaged over the switching period, which is the sample period. There is no switching ripple.</summary>
internal sealed class Inverter(Rig rig, double bus, double sampleRate)
{
    static readonly Abc Idle = new(0.5, 0.5, 0.5);

    readonly double deadShare = rig.DeadTime * sampleRate;
    readonly Queue<Abc> pending = new(Enumerable.Repeat(Idle, rig.Delay));

    /// <summary>The duty cycles of the present period.</summary>
    public Abc Active { get; private set; } = Idle;

    /// <summary>Takes a command and starts the next period, with the command whose delay has run out.</summary>
    public void Command(Abc duties)
    {
        pending.Enqueue(duties);
        Active = pending.Dequeue();
    }

    /// <summary>The voltage at the motor while this true current flows.</summary>
    public AlphaBeta Voltage(AlphaBeta current)
    {
        var i = Clarke.Inverse(current);
        return Svpwm.Voltage(new(Leg(Active.A, i.A), Leg(Active.B, i.B), Leg(Active.C, i.C)), bus);
    }

    // While both switches are off, a diode ties the leg to the rail that opposes the current. A leg held at a rail never switches.
    double Leg(double duty, double current) =>
        Math.Clamp(duty is > 0 and < 1 ? duty - (current > 0 ? deadShare : current < 0 ? -deadShare : 0) : duty, 0, 1);
}
