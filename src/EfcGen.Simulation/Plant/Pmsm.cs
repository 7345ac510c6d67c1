namespace EfcGen.Simulation;

/// <summary>
/// The windings and the shaft. The state is the stator's flux linkage in the stator frame, so the back-EMF is exact at
/// any speed and only the resistive drop is integrated numerically.
/// </summary>
internal sealed class Pmsm
{
    // A sub-step covers at most this many radians, or this share of the winding's time constant.
    const double Stride = 0.05;
    const int FewestSubsteps = 4;
    const int MostSubsteps = 256;

    readonly Machine machine;
    AlphaBeta linkage;

    public Pmsm(Machine machine, Angle theta, double speed)
    {
        (this.machine, Theta, Speed) = (machine, theta, speed);
        linkage = new Dq(machine.Flux, 0).ToAlphaBeta(theta);
    }

    public Angle Theta { get; private set; }

    /// <summary>Electrical, in rad/s. A dynamometer sets it.</summary>
    public double Speed { get; set; }

    public AlphaBeta Current { get; private set; }

    /// <summary>The mean over the latest period, in N·m.</summary>
    public double Torque { get; private set; }

    /// <summary>The mean at the terminals over the latest period, in V.</summary>
    public AlphaBeta Voltage { get; private set; }

    /// <summary>Runs the windings for one period at the present speed, by the midpoint rule.</summary>
    /// <param name="period">In s.</param>
    /// <param name="terminals">The voltage, which may depend on the current that flows.</param>
    public void Conduct(double period, Func<AlphaBeta, AlphaBeta> terminals)
    {
        var fastest = Math.Max(Math.Abs(Speed), machine.R / Math.Min(machine.Ld, machine.Lq));
        var substeps = (int)Math.Clamp(Math.Ceiling(fastest * period / Stride), FewestSubsteps, MostSubsteps);
        var h = period / substeps;
        var (halfStep, rotor) = (Direction(Speed * h / 2), Direction(Theta.Radians));
        var (torque, voltage) = (0.0, default(AlphaBeta));
        for (var n = 0; n < substeps; n++)
        {
            var v = terminals(Current);
            var midway = linkage + h / 2 * (v - machine.R * Current);
            rotor = Turn(rotor, halfStep);
            var i = CurrentOf(midway, rotor);
            linkage += h * (v - machine.R * i);
            rotor = Turn(rotor, halfStep);
            Current = CurrentOf(linkage, rotor);
            torque += midway.Alpha * i.Beta - midway.Beta * i.Alpha;
            voltage += v;
        }

        Theta += Angle.FromRadians(Speed * period);
        Torque = 1.5 * machine.PolePairs * torque / substeps;
        Voltage = voltage / substeps;
    }

    /// <summary>Runs the shaft for one period. The load is a brake: it opposes motion, and holds a rotor that has stopped.</summary>
    public void Accelerate(double period, double load)
    {
        var gain = period * machine.PolePairs / machine.Inertia;
        var free = Speed + gain * Torque;
        Speed = Math.CopySign(Math.Max(Math.Abs(free) - gain * load, 0), free);
    }

    AlphaBeta CurrentOf(AlphaBeta flux, AlphaBeta rotor)
    {
        var inRotor = Turn(flux, rotor with { Beta = -rotor.Beta });
        return Turn(new((inRotor.Alpha - machine.Flux) / machine.Ld, inRotor.Beta / machine.Lq), rotor);
    }

    static AlphaBeta Direction(double radians) => new(Math.Cos(radians), Math.Sin(radians));

    static AlphaBeta Turn(AlphaBeta vector, AlphaBeta by) =>
        new(vector.Alpha * by.Alpha - vector.Beta * by.Beta, vector.Alpha * by.Beta + vector.Beta * by.Alpha);
}
