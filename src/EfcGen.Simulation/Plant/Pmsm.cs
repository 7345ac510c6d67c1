using System.Numerics;

namespace EfcGen.Simulation;

/// <summary>
/// The windings and the shaft. The state is the stator's flux linkage in the stator frame, so the back-EMF is exact at
/// any speed and only the resistive drop is integrated numerically. The speed is constant within a period.
/// </summary>
internal sealed class Pmsm
{
    // A sub-step covers at most this many radians, or this share of the winding's time constant.
    const double Stride = 0.05;
    const int FewestSubsteps = 4;
    const int MostSubsteps = 256;

    readonly Machine machine;
    readonly Magnetics iron;
    Complex linkage, current, rotor;
    double torque;

    // Over the period so far.
    (double Torque, Complex Voltage, double Squares, double Power, double Peak) sum;

    public Pmsm(Machine machine, Angle theta, double speed, Rig? rig = null)
    {
        (this.machine, iron, Theta, Speed) = (machine, new(machine, rig ?? Rig.Ideal), theta, speed);
        rotor = new(theta.Cos, theta.Sin);
        linkage = iron.Magnet(rotor).Flux * rotor;
    }

    public Angle Theta { get; private set; }

    /// <summary>Electrical, in rad/s. A dynamometer sets it.</summary>
    public double Speed { get; set; }

    public AlphaBeta Current => new(current.Real, current.Imaginary);

    /// <summary>The mean over the latest period, in N·m.</summary>
    public double Torque { get; private set; }

    /// <summary>The mean at the terminals over the latest period, in V.</summary>
    public AlphaBeta Voltage { get; private set; }

    /// <summary>The mean that went in at the terminals over the latest period, in W.</summary>
    public double Power { get; private set; }

    /// <summary>The mean over the latest period, in W.</summary>
    public double CopperLoss { get; private set; }

    /// <summary>The largest current of any phase within the latest period, in A.</summary>
    public double PeakCurrent { get; private set; }

    /// <summary>The longest interval that keeps the integration accurate, in s.</summary>
    public double LongestInterval(double period)
    {
        var fastest = Math.Max(Math.Abs(Speed), machine.R / Math.Min(machine.Ld, machine.Lq));
        return period / Math.Clamp(Math.Ceiling(fastest * period / Stride), FewestSubsteps, MostSubsteps);
    }

    /// <summary>Runs the windings for one period.</summary>
    /// <param name="period">In s.</param>
    /// <param name="terminals">The voltage, which may depend on the current that flows.</param>
    public void Conduct(double period, Func<AlphaBeta, AlphaBeta> terminals)
    {
        var length = LongestInterval(period);
        for (var n = Math.Round(period / length); n > 0; n--)
        {
            var (alpha, beta) = terminals(Current);
            var next = Next(length);
            Pass(next, new(alpha, beta), next.After(new(alpha, beta)));
        }

        EndPeriod(period);
    }

    /// <summary>The interval that starts now. It is no longer than <see cref="LongestInterval"/>.</summary>
    public Interval Next(double length)
    {
        // The series of e^jx. Each period starts again from the exact angle.
        var x = Speed * length;
        var turn = new Complex(1 - x * x / 2 * (1 - x * x / 12), x * (1 - x * x / 6 * (1 - x * x / 20)));
        return new(iron, machine.R, (linkage, current), rotor * turn, length);
    }

    /// <summary>Lets an interval pass, with the voltage that it got and the state in which that leaves it.</summary>
    public void Pass(in Interval interval, Complex voltage, (Complex Linkage, Complex Current) end)
    {
        var (first, last, length) = (current, end.Current, interval.Length);
        var torqueAtEnd = Dot(Complex.ImaginaryOne * end.Linkage + interval.MagnetSlope * interval.Rotor, last);
        sum.Torque += length * (torque + torqueAtEnd) / 2;
        sum.Voltage += length * voltage;
        sum.Squares += length * (Dot(first, first) + Dot(first, last) + Dot(last, last)) / 3;
        sum.Power += length * Dot(voltage, first + last) / 2;
        sum.Peak = Math.Max(sum.Peak, Math.Max(Math.Abs(last.Real), (Math.Abs(last.Real) + Math.Sqrt(3) * Math.Abs(last.Imaginary)) / 2));
        (linkage, current, rotor, torque) = (end.Linkage, last, interval.Rotor, torqueAtEnd);
    }

    /// <summary>Closes a period whose intervals have all passed.</summary>
    public void EndPeriod(double period)
    {
        Theta += Angle.FromRadians(Speed * period);
        var (sin, cos) = Math.SinCos(Theta.Radians);
        rotor = new(cos, sin);
        Torque = 1.5 * machine.PolePairs * sum.Torque / period;
        Voltage = new(sum.Voltage.Real / period, sum.Voltage.Imaginary / period);
        (Power, CopperLoss, PeakCurrent) = (1.5 * sum.Power / period, 1.5 * machine.R * sum.Squares / period, sum.Peak);
        sum = default;
    }

    /// <summary>Runs the shaft for one period.</summary>
    /// <param name="period">In s.</param>
    /// <param name="load">A brake, in N·m: it opposes motion, and holds a rotor that has stopped.</param>
    /// <param name="pull">A torque towards negative speeds, in N·m, whatever the rotor does.</param>
    public void Accelerate(double period, double load, double pull = 0)
    {
        var gain = period * machine.PolePairs / machine.Inertia;
        var free = Speed + gain * (Torque - pull);
        Speed = Math.CopySign(Math.Max(Math.Abs(free) - gain * load, 0), free);
    }

    static double Dot(Complex left, Complex right) => left.Real * right.Real + left.Imaginary * right.Imaginary;
}
