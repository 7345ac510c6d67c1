using EfcGen.Blocks;

namespace EfcGen.Simulation;

/// <summary>Three legs, averaged over the switching period, which is the sample period. There is no switching ripple.</summary>
internal sealed class Inverter(Rig rig, double bus, double sampleRate)
{
    static readonly Abc Idle = new(0.5, 0.5, 0.5);

    readonly double deadShare = rig.DeadTime * sampleRate;
    readonly Queue<Abc> pending = new(Enumerable.Repeat(Idle, rig.Delay));
    Abc active = Idle;

    /// <summary>Takes a command and starts the next period, with the command whose delay has run out.</summary>
    public void Command(Abc duties)
    {
        pending.Enqueue(duties);
        active = pending.Dequeue();
    }

    /// <summary>The voltage at the motor while this true current flows.</summary>
    public AlphaBeta Voltage(AlphaBeta current)
    {
        var i = Clarke.Inverse(current);
        return Svpwm.Voltage(new(Leg(active.A, i.A), Leg(active.B, i.B), Leg(active.C, i.C)), bus);
    }

    // While both switches are off, a diode ties the leg to the rail that opposes the current. A leg held at a rail never switches.
    double Leg(double duty, double current) =>
        Math.Clamp(duty is > 0 and < 1 ? duty - (current > 0 ? deadShare : current < 0 ? -deadShare : 0) : duty, 0, 1);
}
