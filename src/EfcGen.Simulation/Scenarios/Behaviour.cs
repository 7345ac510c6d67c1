namespace EfcGen.Simulation.Scenarios;

/// <summary>
/// What a controller did in one run. Extremes count from a given time, so that a scenario can leave out its start, and means are over
/// the run's last stretch. A figure is null where the design lacks the output that it needs.
/// </summary>
internal sealed record Behaviour
{
    // The speed has settled once it stays within this share of its command.
    const double SettledBand = 0.05;

    // A run is cut short once the speed has stayed within this share of its command, or a fault has stood, for a while.
    const double SteadyBand = 0.01;

    // An angle that is this far off, in rad, loses half the torque.
    const double FarOff = 1;

    /// <summary>The mean speed at the end.</summary>
    public double Rpm { get; private set; }

    /// <summary>Its distance from the last command, as a share of that.</summary>
    public double SpeedError { get; private set; }

    /// <summary>The RMS ripple of the speed at the end, as a share of the last command.</summary>
    public double SpeedRipple { get; private set; }

    /// <summary>The last time at which the speed was off its command, in s.</summary>
    public double SettledAt { get; private set; }

    /// <summary>The share of the last stretch in which the design claimed its lock.</summary>
    public double? LockedShare { get; private set; }

    /// <summary>How often the lock flag fell.</summary>
    public int? LockLosses { get; private set; }

    /// <summary>For how long the design claimed its lock while its angle was far off, in s.</summary>
    public double? Fooled { get; private set; }

    /// <summary>At the end, in rad.</summary>
    public double? AngleRms { get; private set; }

    /// <summary>The largest error while the design claimed its lock, in rad.</summary>
    public double? AnglePeak { get; private set; }

    /// <summary>Of any phase, ripple included, in A.</summary>
    public double PeakCurrent { get; private set; }

    /// <summary>In V.</summary>
    public double PeakBus { get; private set; }

    /// <summary>The mean at the end, in W.</summary>
    public double CopperLoss { get; private set; }

    /// <summary>How far the rotor ever was behind its starting point, against the command, in electrical rad.</summary>
    public double Backwards { get; private set; }

    /// <summary>The fault code at the end; 0 for none.</summary>
    public int Fault { get; private set; }

    /// <param name="scenario">What was run.</param>
    /// <param name="frames">The run.</param>
    /// <param name="watch">From when extremes count, in s.</param>
    /// <param name="calm">From when nothing more is done to the drive, in s. Once it is steady after that, the last stretch begins.</param>
    public static Behaviour Of(Scenario scenario, IEnumerable<Frame> frames, double watch, double calm)
    {
        var (seen, period) = (new Behaviour(), 1 / scenario.SampleRate);
        var (end, steadySince) = (scenario.Duration, calm);
        var (count, speeds, speedSquares, losses, travel, wasLocked) = (0, 0.0, 0.0, 0.0, 0.0, false);
        double? errorSquares = 0, locks = 0;
        foreach (var frame in frames.TakeWhile(frame => frame.Time < end))
        {
            var (command, locked, error) = (frame.Sample.Command, frame.Estimate?.Locked, frame.Error);
            travel += period * frame.Speed * Math.Sign(command);
            seen.Backwards = Math.Max(seen.Backwards, -travel);
            seen.Fault = frame.Fault;
            if (!(Math.Abs(frame.Speed - command) <= SettledBand * Math.Abs(command)))
            {
                seen.SettledAt = frame.Time;
            }

            var isSteady = frame.Fault != 0 || (locked != false && Math.Abs(frame.Speed - command) <= SteadyBand * Math.Abs(command));
            steadySince = isSteady ? steadySince : Math.Max(frame.Time, calm);
            if (frame.Time - steadySince > Challenge.Window)
            {
                end = Math.Min(end, frame.Time + Challenge.Window);
            }

            if (frame.Time >= watch)
            {
                seen.Watch(frame, error, wasLocked, period);
            }

            if (frame.Time >= end - Challenge.Window)
            {
                (count, speeds, speedSquares) = (count + 1, speeds + frame.Speed, speedSquares + frame.Speed * frame.Speed);
                (losses, errorSquares) = (losses + frame.CopperLoss, errorSquares + error * error);
                locks += locked is { } claimed ? Convert.ToDouble(claimed) : null;
            }

            wasLocked = locked == true;
        }

        var (speed, wanted) = (speeds / count, scenario.SpeedAt(scenario.Duration));
        seen.Rpm = scenario.Machine.RpmOf(speed);
        seen.SpeedError = Math.Abs(speed / wanted - 1);
        seen.SpeedRipple = Math.Sqrt(Math.Max(0, speedSquares / count - speed * speed)) / Math.Abs(wanted);
        seen.AngleRms = errorSquares is { } sum ? Math.Sqrt(sum / count) : null;
        (seen.LockedShare, seen.CopperLoss) = (locks / count, losses / count);
        return seen;
    }

    void Watch(in Frame frame, double? error, bool wasLocked, double period)
    {
        PeakCurrent = Math.Max(PeakCurrent, frame.PeakCurrent);
        PeakBus = Math.Max(PeakBus, frame.Bus);
        if (frame.Estimate?.Locked is not { } locked)
        {
            return;
        }

        var claimedError = locked ? Math.Abs(error!.Value) : 0;
        LockLosses = (LockLosses ?? 0) + (wasLocked && !locked ? 1 : 0);
        Fooled = (Fooled ?? 0) + (claimedError > FarOff ? period : 0);
        AnglePeak = Math.Max(AnglePeak ?? 0, claimedError);
    }
}
