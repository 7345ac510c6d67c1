namespace EfcGen.Blocks;

/// <summary>Chooses the current vector while the rotor's angle is known: q for the command, d for the voltage and the losses.</summary>
internal sealed class TorqueControl(ControllerSettings settings)
{
    // Per slow step, of the iteration that finds the d current of MTPA.
    const double MtpaPole = 1 / 8.0;

    // The share of the current limit that may go into heating the winding while braking.
    const double MostBurnt = 0.7;

    readonly Nameplate plate = settings.Plate;
    readonly SpeedLoop speedLoop = new(settings.Plate);
    readonly FieldWeakening weakening = new(settings);
    readonly BusLimiter limiter = new(settings);
    double mtpa;

    /// <summary>Whether the command asks for the whole current limit, or under torque control for half.</summary>
    public bool IsStraining { get; private set; }

    /// <summary>Takes over from a q current, in A.</summary>
    public void Preset(double q)
    {
        speedLoop.Preset(q);
        weakening.Restart();
        (mtpa, IsStraining) = (0, false);
    }

    /// <summary>Follows the inverter, once in a slow step.</summary>
    /// <param name="demand">The square of the voltage wanted, over that of the most that can be made.</param>
    /// <param name="modulation">The voltage that has just acted, as a share of the bus.</param>
    /// <param name="i">The current measured now, in A.</param>
    /// <param name="q">The q current's reference, in A.</param>
    /// <param name="tuning">The limits.</param>
    public void Watch(double demand, AlphaBeta modulation, AlphaBeta i, double q, ControllerTuning tuning)
    {
        weakening.Step(demand, mtpa, tuning.CurrentLimit / ControllerTuning.Headroom);
        limiter.Step(modulation, i, q, tuning);
    }

    /// <summary>Advances by one slow step and returns the current wanted, in A.</summary>
    /// <param name="target">The speed in rad/s, or the torque in N·m.</param>
    /// <param name="speed">The rotor's, in rad/s.</param>
    /// <param name="bus">In V.</param>
    /// <param name="mtpaShare">How much of MTPA's d current to use.</param>
    /// <param name="tuning">The limits and the gain.</param>
    public Dq Step(double target, double speed, double bus, double mtpaShare, ControllerTuning tuning)
    {
        var field = Math.Max(weakening.Current, mtpa);
        var most = Math.Sqrt(Math.Max(tuning.CurrentLimit * tuning.CurrentLimit - field * field, 0));
        var (driving, braking) = (Math.Min(most, limiter.Driving), limiter.Braking(most, bus));

        // So slow a rotor gives back less than the winding burns.
        var lowest = speed > settings.HandoverSpeed / 2 ? -braking : -driving;
        var highest = speed < -settings.HandoverSpeed / 2 ? braking : driving;
        var wanted = settings.Control == ControlledQuantity.Speed
            ? speedLoop.Step(target - speed, tuning.SpeedBandwidth, lowest, highest)
            : ForTorque(target, field, speed, tuning);
        var q = Math.Min(Math.Max(wanted, lowest), highest);
        IsStraining = Math.Abs(wanted) > (settings.Control == ControlledQuantity.Speed ? 0.98 : 0.5) * most;

        // The most torque per ampere is where i_d = (i_q² − i_d²)·(L_q − L_d)/ψ, against the magnet.
        if (plate.Saliency > 0)
        {
            var best = mtpaShare * plate.Saliency / plate.Motor.Flux * (q * q - mtpa * mtpa);
            mtpa = Math.Clamp(mtpa + MtpaPole * (best - mtpa), 0, plate.MaxCurrent / 2);
        }

        // What the bus cannot take while braking goes into the winding.
        var isHeldBack = speed > 0 ? wanted < lowest : wanted > highest;
        var burnt = isHeldBack ? tuning.CurrentLimit * Math.Min(2 * (1 - limiter.Room(bus)), MostBurnt) : 0;
        return new(-Math.Max(Math.Max(field, burnt), settings.LeastCurrent - Math.Abs(q)), q);
    }

    // The torque fades out at the top speed, with the speed loop's gain.
    double ForTorque(double torque, double field, double speed, ControllerTuning tuning)
    {
        var q = torque / (plate.TorquePerAmp * (1 + Math.Max(plate.Saliency, 0) / plate.Motor.Flux * field));
        var gain = speedLoop.Gain(tuning.SpeedBandwidth);
        var highest = Math.Clamp(gain * (settings.MaxSpeed - speed), 0, plate.MaxCurrent);
        var lowest = Math.Clamp(gain * (-settings.MaxSpeed - speed), -plate.MaxCurrent, 0);
        return Math.Clamp(q, lowest, highest);
    }
}
