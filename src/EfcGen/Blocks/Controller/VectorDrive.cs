namespace EfcGen.Blocks;

/// <summary>
/// Field-oriented control from a known angle and speed. The frame turns on a ramp until the observer has proven itself,
/// follows the observer from then on, and goes back to the ramp where the back-EMF is lost, as in a reversal.
/// </summary>
internal sealed class VectorDrive(ControllerSettings settings)
{
    // In rad: how far the frame may turn at the ramp's top before the start has failed.
    const double MostWait = 3 * Math.Tau;

    // In s: the speed's reference starts so far along its ramp, or a compressor's next stroke would stop a light rotor.
    const double HeadStart = 0.125;

    readonly Nameplate plate = settings.Plate;
    readonly double handover = settings.HandoverSpeed;
    readonly DecimatedEfc observer = new(settings.Plate);
    readonly VoltSeconds voltSeconds = new(settings.Plate);
    readonly AngleGuide guide = new(settings);
    readonly Injection? injection = settings.Injection ? new(settings) : null;
    readonly MotionCheck motion = new(settings);
    readonly Pll pll = new(
        ControllerTuning.PllRatio * ControllerTuning.For(settings.Plate).SpeedBandwidth, settings.SpeedRange, 1 / settings.Plate.SlowTs);
    readonly SwingDamper damper = new(settings);
    readonly TorqueControl torque = new(settings);
    readonly CurrentRegulator regulator = new(settings);

    // A voltage waits one period in the PWM unit, and then acts for one. Both are shares of the bus.
    AlphaBeta waiting, acting;
    double ramp, waited;
    int tick;

    public enum Event { None, Stalled, FailedStart }

    /// <summary>Whether the frame follows the rotor.</summary>
    public bool IsLocked { get; private set; }

    /// <summary>The frame's angle.</summary>
    public Angle Angle { get; private set; }

    /// <summary>The frame's speed, in rad/s.</summary>
    public double Speed { get; private set; }

    /// <summary>The current wanted, in A.</summary>
    public Dq Reference { get; private set; }

    /// <summary>The voltage for the next period, as a share of the bus.</summary>
    public AlphaBeta Modulation => waiting;

    /// <summary>Whether the latest step was the one in each slow step that judges the motion.</summary>
    public bool HasJudged => tick == 1;

    public bool IsStraining => torque.IsStraining;

    /// <summary>Starts with no current, on a rotor that will be at this angle two samples from now. The frame leads it.</summary>
    public void Begin(Angle angle, double speed, bool isLocked, double lead)
    {
        observer.Preset(angle, speed);
        motion.Preset(speed);
        pll.Preset(observer.Angle, speed);
        damper.Preset(speed);
        voltSeconds.Restart();
        guide.Restart();
        torque.Preset(0);
        regulator.Restart();
        (waiting, acting, Reference, waited, tick) = (default, default, default, 0, 2);
        (Angle, Speed, ramp, IsLocked) = (angle + Angle.FromRadians(lead - 2 * plate.Ts * speed), speed, speed, isLocked);
    }

    /// <summary>Advances by one sample.</summary>
    public Event Step(Currents currents, double bus, Orders orders)
    {
        var (i, wasLocked, happened) = (currents.Vector, IsLocked, Event.None);
        voltSeconds.Add(currents, acting);
        Angle += Angle.FromRadians(plate.Ts * Speed);
        tick = (tick + 1) % Nameplate.SlowDivider;
        switch (tick)
        {
            case 0:
                Observe(i, voltSeconds.Take(currents, bus), orders);
                break;
            case 1:
                happened = Judge(orders);
                break;
            case 2:
                Reference = IsLocked ? Follow(bus, orders) : Drag(orders);
                break;
            default:
                torque.Watch(regulator.Demand, acting, i, Reference.Q, orders.Tuning);
                regulator.Schedule(Reference, Speed, bus);
                break;
        }

        var current = i.ToDq(Angle);
        if (tick == 0 && !IsLocked)
        {
            damper.Note(observer.Emf.ToDq(Angle).Q);
        }

        // The frame has jumped, and the current and the voltage must not.
        if (IsLocked != wasLocked)
        {
            Reference = current.Clamp(plate.MaxCurrent);
            torque.Preset(current.Q);
            regulator.Preset(waiting.ToDq(Angle));
        }

        var injected = injection?.Step(tick, current.Q) ?? 0;
        var modulation = regulator.Step(Reference - current, Math.Abs(motion.Speed) < 2.25 * handover ? injected : 0);

        // The rotor turns on until the middle of the period in which this voltage acts.
        (acting, waiting) = (waiting, modulation.ToAlphaBeta(Angle + Angle.FromRadians(1.5 * plate.Ts * Speed)));
        return happened;
    }

    void Observe(AlphaBeta i, AlphaBeta integral, Orders orders)
    {
        var error = injection?.Error ?? orders.Halls.Error(Angle);
        var gains = injection?.Gains ?? HallSensors.Gains(plate.SlowTs * motion.Speed, plate.SlowTs * handover);
        observer.Step(i, integral, orders.IsGuided ? guide.Step(error, gains, motion.Speed) : default);
        if (IsLocked)
        {
            Angle = observer.Angle;
        }
    }

    Event Judge(Orders orders)
    {
        var leastEmf = IsLocked ? motion.Feigned(Reference.Q) : orders.Handover * plate.Motor.Flux;
        motion.Step(observer.Turn, observer.Radius, leastEmf);
        if (!IsLocked)
        {
            if (motion.IsProven || orders.IsGuided)
            {
                Lock(orders);
            }

            return waited > MostWait ? Event.FailedStart : Event.None;
        }

        Speed = pll.Step(observer.Angle);
        if (!motion.IsLost || orders.IsGuided)
        {
            return Event.None;
        }

        // Slowing down for a stop or a reversal is no stall.
        var isMeant = motion.WasForwards ? orders.Command <= 0 : orders.Command >= 0;
        Unlock();
        return isMeant ? Event.None : Event.Stalled;
    }

    void Lock(Orders orders)
    {
        pll.Preset(observer.Angle, motion.Speed);
        (Angle, Speed) = (observer.Angle + Angle.FromRadians(plate.Ts * motion.Speed), motion.Speed);
        (IsLocked, waited) = (true, 0);

        var lead = HeadStart * orders.Acceleration;
        ramp = Math.Clamp(orders.Command, Speed > 0 ? Speed : Speed - lead, Speed > 0 ? Speed + lead : Speed);
        ramp = Math.Clamp(ramp, -settings.SpeedRange, settings.SpeedRange);
    }

    // The current moves to the frame's d axis, which must then lead the rotor to keep up the torque.
    void Unlock()
    {
        Angle += Angle.FromRadians(Math.Clamp(Reference.Q / ControllerTuning.For(plate).StartCurrent, -0.8, 0.8));
        Speed = ramp = Math.Clamp(motion.Speed, -handover, handover);
        damper.Preset(Speed);
        IsLocked = false;
    }

    Dq Follow(double bus, Orders orders)
    {
        // MTPA's d current couples the axes of a saturated motor, which injection would read as an angle.
        // With strong saliency that is little, and the observer cannot do without the active flux that the d current adds.
        var mtpaShare = injection is null || plate.Motor.L >= 2 * plate.Ld ? 1 : 1 - guide.Weight(motion.Speed);
        if (settings.Control == ControlledQuantity.Torque)
        {
            ramp = Speed;
            return torque.Step(orders.Command, Speed, bus, mtpaShare, orders.Tuning);
        }

        Approach(Bounded(orders.Command, orders.IsGuided ? 0 : handover, settings.MaxSpeed), orders.Acceleration);
        return torque.Step(ramp, Speed, bus, mtpaShare, orders.Tuning);
    }

    Dq Drag(Orders orders)
    {
        // A quarter of the torque accelerates, and the rest is for the load.
        var goal = Bounded(orders.Command, 2 * orders.Handover, 2 * orders.Handover);
        var slope = Math.Min(orders.Acceleration, plate.AccelerationPerAmp * orders.UsualStartCurrent / 4);
        Approach(goal, orders.IsLabouring ? slope / 2 : slope);
        Speed = ramp;
        waited = Math.Abs(goal - ramp) < handover / 8 ? Math.Min(waited + plate.SlowTs * Math.Abs(ramp), 2 * MostWait) : 0;
        return damper.Current(ramp, orders.StartCurrent);
    }

    void Approach(double goal, double slope)
    {
        var change = Math.Clamp(goal - ramp, -plate.SlowTs * slope, plate.SlowTs * slope);
        ramp = Math.Clamp(ramp + change, -settings.SpeedRange, settings.SpeedRange);
    }

    static double Bounded(double command, double least, double most) =>
        Math.Sign(command) * Math.Min(Math.Max(Math.Abs(command), least), most);
}
