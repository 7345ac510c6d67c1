using System.Numerics;
using EfcGen.Blocks;

namespace EfcGen.Simulation;

/// <summary>
/// Six switches with ideal diodes, edge by edge. The PWM is centred, and a period starts and ends with every leg low, which is where
/// the currents are sampled. A switch closes one dead time after its partner opens.
/// </summary>
internal sealed class Bridge(double deadTime, double period)
{
    // The diodes' voltages are found to this share of the bus, or as nearly as so many sweeps allow.
    const double Settled = 1e-5;
    const int MostSweeps = 60;

    // A pulse that is narrower than this share of the period is not made: the leg stays at its rail.
    const double NarrowestPulse = 1e-4;

    static readonly Complex[] Axes = [1, new(-0.5, Math.Sqrt(3) / 2), new(-0.5, -Math.Sqrt(3) / 2)];

    readonly Leg[] legs = new Leg[3];
    readonly double[] volts = new double[3];

    enum Leg
    {
        Low,
        High,
        Off,
        Cut,
    }

    /// <summary>Runs the motor's windings for one period.</summary>
    /// <param name="motor">The motor.</param>
    /// <param name="duties">Null with the gates off.</param>
    /// <param name="bus">In V.</param>
    /// <param name="phaseLost">Whether the wire to phase C is cut.</param>
    public void Conduct(Pmsm motor, Abc? duties, double bus, bool phaseLost = false)
    {
        var longest = motor.LongestInterval(period);
        for (double time = 0, until; time < period; time = until)
        {
            until = Math.Min(period, time + longest);
            legs[0] = LegAt(time, duties?.A, ref until);
            legs[1] = LegAt(time, duties?.B, ref until);
            legs[2] = phaseLost ? Leg.Cut : LegAt(time, duties?.C, ref until);

            // Edges that differ only by a rounding leave no time for anything to happen.
            if (until - time > 1e-9 * period)
            {
                Feed(motor, motor.Next(until - time), bus);
            }
        }

        motor.EndPeriod(period);
    }

    // Also brings `until` forward to the leg's next edge.
    Leg LegAt(double time, double? duty, ref double until)
    {
        switch (duty)
        {
            case null:
                return Leg.Off;
            case not > NarrowestPulse:
                return Leg.Low;
            case > 1 - NarrowestPulse:
                return Leg.High;
        }

        var lowOpens = period * (1 - duty.Value) / 2;
        var highOpens = period - lowOpens;
        var (leg, edge) = time switch
        {
            _ when time < lowOpens => (Leg.Low, lowOpens),
            _ when time < lowOpens + deadTime => (Leg.Off, lowOpens + deadTime),
            _ when time < highOpens => (Leg.High, highOpens),
            _ when time < highOpens + deadTime => (Leg.Off, highOpens + deadTime),
            _ => (Leg.Low, period),
        };
        until = Math.Min(until, edge);
        return leg;
    }

    // A leg that is off floats to where its current ends at zero, unless a diode catches it at a rail first. That is a linear
    // complementarity problem, solved by projected Gauss-Seidel sweeps from the rail that the present current would choose.
    void Feed(Pmsm motor, in Interval interval, double bus)
    {
        if (legs is [>= Leg.Off, >= Leg.Off, >= Leg.Off] && Spread(interval.Quenching) <= bus)
        {
            motor.Pass(interval, interval.Quenching, interval.Quenched);
            return;
        }

        var now = new Complex(motor.Current.Alpha, motor.Current.Beta);
        for (var k = 0; k < 3; k++)
        {
            volts[k] = legs[k] == Leg.High || (legs[k] == Leg.Off && Phase(now, k) < 0) ? bus : 0;
        }

        var end = interval.After(Voltage());
        for (var (sweep, moving) = (0, true); moving && sweep < MostSweeps; sweep++)
        {
            moving = false;
            for (var k = 0; k < 3; k++)
            {
                if (legs[k] >= Leg.Off && Float(k, interval, Phase(end.Current, k), bus))
                {
                    (end, moving) = (interval.After(Voltage()), true);
                }
            }
        }

        motor.Pass(interval, Voltage(), end);
    }

    // Moves a floating leg against the current that it would end with, and says whether it had anywhere to go.
    bool Float(int k, in Interval interval, double current, double bus)
    {
        var caught = legs[k] == Leg.Off && volts[k] == (current < 0 ? bus : 0);
        if (caught)
        {
            return false;
        }

        var free = volts[k] - 1.5 * current / interval.Conductance(Axes[k]);
        var next = legs[k] == Leg.Cut ? free : Math.Clamp(free, 0, bus);
        if (Math.Abs(next - volts[k]) <= Settled * bus)
        {
            return false;
        }

        volts[k] = next;
        return true;
    }

    Complex Voltage() => new((2 * volts[0] - volts[1] - volts[2]) / 3, (volts[1] - volts[2]) / Math.Sqrt(3));

    static double Phase(Complex vector, int k) => vector.Real * Axes[k].Real + vector.Imaginary * Axes[k].Imaginary;

    static double Spread(Complex voltage)
    {
        var (a, b, c) = (Phase(voltage, 0), Phase(voltage, 1), Phase(voltage, 2));
        return Math.Max(a, Math.Max(b, c)) - Math.Min(a, Math.Min(b, c));
    }
}
