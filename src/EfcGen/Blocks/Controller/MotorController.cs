namespace EfcGen.Blocks;

/// <summary>
/// A whole drive for a permanent-magnet motor: phase currents, the bus and a command in, duty cycles out. It starts a resting or
/// a turning rotor, limits its currents and its bus, and stops with a latched fault where it cannot go on.
/// </summary>
/// <param name="settings">The nameplate, the features and the thresholds.</param>
public sealed class MotorController(ControllerSettings settings)
{
    // In rad. The first current leads a resting rotor by this much, so that an error in its angle does not pull it backwards.
    const double HeadStart = 0.4;

    readonly Nameplate plate = settings.Plate;
    readonly int pause = Math.Max((int)(settings.RetryPause * settings.Plate.SampleRate), 1);
    readonly Protection protection = new(settings);
    readonly PhaseWatch phases = new(settings.Plate);
    readonly CurrentOffset offset = new(settings.Plate);
    readonly FlyingStart flyingStart = new(settings);
    readonly PolarityPulses pulses = new(settings.Plate);
    readonly VectorDrive drive = new(settings);
    readonly Attempts attempts = new(settings);

    // The samples that are left of a pause or of the calibration.
    int countdown;

    // Shorting is all three low switches on.
    enum Gates { Off, Shorting, Modulating }

    /// <summary>The tuning in use. A design that tunes it sets this before each step.</summary>
    public ControllerTuning Tuning { get; set; } = ControllerTuning.For(settings.Plate);

    /// <summary>With Hall sensors, set this before each step: the sum of 1, 2 and 4 for those of A, B and C that are high.</summary>
    public int Hall { get; set; }

    /// <summary>Set this to let the motor go without braking. The gates open as soon as its back-EMF is below the bus.</summary>
    public bool Coast { get; set; }

    /// <summary>What it is doing.</summary>
    public ControllerMode Mode { get; private set; }

    /// <summary>The latched fault. The gates stay off while there is one.</summary>
    public ControllerFault Fault { get; private set; }

    HallSensors Halls => new(Hall, settings.HallOffset ?? default);

    bool HasHalls => settings.HallOffset is not null && Halls.AreSound;

    bool IsGuided => settings.Injection || HasHalls;

    // A load that stalled the rotor just after a handover gets a later one.
    double Handover => settings.HandoverSpeed * (1 + Math.Min(attempts.Failures, 2) / 4.0);

    bool ControlsSpeed => settings.Control == ControlledQuantity.Speed;

    /// <summary>Clears the fault. The motor starts again if there is a command.</summary>
    public void ClearFault()
    {
        if (Fault != ControllerFault.None)
        {
            Fault = ControllerFault.None;
            attempts.Restart();
        }
    }

    /// <summary>Advances by one sample.</summary>
    /// <param name="i">The phase currents, in A, sampled in the middle of the zero vector.</param>
    /// <param name="bus">The DC bus, in V.</param>
    /// <param name="command">In rpm or in N·m. At 0 the motor stops and the gates open, unless the settings say to hold it still.</param>
    public ControllerOutput Step(Abc i, double bus, double command)
    {
        var tripped = protection.Step(i, bus, Mode > ControllerMode.Calibrating);
        var isWanted = !Coast && (command != 0 || (settings.Injection && settings.HoldsStill && ControlsSpeed));
        var currents = offset.Remove(i);
        var (modulation, gates, isLocked, speed) = (default(AlphaBeta), Gates.Off, false, 0.0);
        if (Mode == ControllerMode.Driving)
        {
            Drive(currents, command, isWanted);
            (modulation, gates, isLocked, speed) = (drive.Modulation, Gates.Modulating, drive.IsLocked, drive.Speed);
        }
        else if (Mode == ControllerMode.Stopped)
        {
            Wait(isWanted);
        }
        else if (Mode == ControllerMode.Calibrating)
        {
            Calibrate(i);
        }
        else
        {
            gates = Search(currents, command);
            modulation = pulses.Modulation;
        }

        Latch(tripped);
        var isSound = Fault == ControllerFault.None;
        var duty = gates == Gates.Modulating ? Svpwm.Duties(modulation, 1) : default;
        return new(duty, isSound && gates != Gates.Off, isSound && isLocked, drive.Angle, speed / plate.PerRpm, Fault);
    }

    void Wait(bool isWanted)
    {
        countdown = Math.Max(countdown - 1, 0);
        if (!isWanted)
        {
            attempts.Restart();
        }
        else if (countdown == 0 && Fault == ControllerFault.None)
        {
            offset.Restart();
            flyingStart.Restart();
            pulses.Restart();
            phases.Restart();
            (Mode, countdown) = (ControllerMode.Calibrating, CurrentOffset.Samples);
        }
    }

    void Calibrate(Abc i)
    {
        offset.Add(i);
        countdown = Math.Max(countdown - 1, 0);
        if (countdown == 0)
        {
            Mode = ControllerMode.Catching;
        }
    }

    Gates Search(Currents i, double command)
    {
        var (gates, isFound, angle, speed) = (Gates.Off, false, Halls.Middle, 0.0);
        if (Mode == ControllerMode.Locating)
        {
            phases.Note(i.Phases);
            (isFound, angle) = (pulses.Step(i.Vector), pulses.Angle);
            gates = pulses.IsPulsing ? Gates.Modulating : Gates.Off;
            Latch(isFound && !phases.HasSeenAll ? ControllerFault.LostPhase : ControllerFault.None);
        }
        else
        {
            switch (flyingStart.Step(i.Vector))
            {
                case FlyingStart.Finding.Turning:
                    (isFound, angle, speed) = (true, flyingStart.Angle, flyingStart.Speed);
                    break;
                case FlyingStart.Finding.Resting when HasHalls:
                    isFound = true;
                    break;
                case FlyingStart.Finding.Resting:
                    Mode = ControllerMode.Locating;
                    break;
            }

            gates = flyingStart.IsShorting ? Gates.Shorting : Gates.Off;
        }

        if (isFound && Fault == ControllerFault.None)
        {
            var isLocked = IsGuided || Math.Abs(speed) > 1.25 * Handover;
            drive.Begin(angle, speed, isLocked, isLocked ? 0 : HeadStart * Math.Sign(command));
            Mode = ControllerMode.Driving;
        }

        return gates;
    }

    void Drive(Currents i, double command, bool isWanted)
    {
        var target = ControlsSpeed ? plate.PerRpm * command : command;
        var isLabouring = attempts.Failures % 2 == 1;
        var orders = new Orders(Coast ? 0 : target, Handover, plate.PerRpm * Tuning.Acceleration, Halls, IsGuided, isLabouring, Tuning);
        var happened = drive.Step(i, protection.Bus, orders);
        if (drive.HasJudged)
        {
            phases.Note(i.Phases);
            Supervise(happened, isWanted);
        }
    }

    void Supervise(VectorDrive.Event happened, bool isWanted)
    {
        // An observer alone can be made to turn this fast by an error of R.
        var speed = Math.Abs(drive.Speed);
        var isSlow = speed < (IsGuided ? 0.25 : 2) * settings.HandoverSpeed;
        var isStuck = attempts.Step(drive.IsLocked && !(IsGuided && isSlow), drive.IsLocked && isSlow && drive.IsStraining);
        if (isStuck || happened != VectorDrive.Event.None)
        {
            attempts.CountFailure();
        }

        // With the gates off, a back-EMF above the bus would charge it through the diodes.
        var canLetGo = ControlsSpeed && !Coast
            ? speed < settings.HandoverSpeed
            : speed * plate.Motor.Flux < Svpwm.MaxVoltage(protection.Bus);
        if (isStuck || happened == VectorDrive.Event.FailedStart)
        {
            (Mode, countdown) = (ControllerMode.Stopped, pause);
        }
        else if (happened == VectorDrive.Event.Stalled || (!isWanted && (canLetGo || !drive.IsLocked)))
        {
            (Mode, countdown) = (ControllerMode.Stopped, CurrentOffset.Samples);
        }

        // A torque that does not move the rotor would not on another attempt.
        Latch(isStuck && !ControlsSpeed ? ControllerFault.Stall : ControllerFault.None);
        Latch(phases.Step(drive.Reference, drive.Speed) ? ControllerFault.LostPhase : attempts.Fault);
    }

    void Latch(ControllerFault fault)
    {
        if (fault != ControllerFault.None && Fault == ControllerFault.None)
        {
            (Fault, Mode, countdown) = (fault, ControllerMode.Stopped, pause);
        }
    }
}
