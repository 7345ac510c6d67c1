namespace EfcGen.Blocks;

/// <summary>
/// Gets a sensorless drive through the speeds at which an observer is blind. A current vector on a speed ramp drags the rotor
/// until the observer agrees with it. It takes over again when the command falls, and starts afresh after a stall.
/// </summary>
/// <param name="motor">The motor's nominal parameters.</param>
/// <param name="settings">The ramp.</param>
/// <param name="sampleRate">How often <c>Step</c> runs, in Hz.</param>
public sealed class OpenLoopStart(Motor motor, StartSettings settings, double sampleRate)
{
    // In rad/s: well above the swing of the rotor about the current vector.
    const double EmfBandwidth = 500;

    readonly double ts = 1 / sampleRate;
    readonly double maxEmf = 2 * settings.MaxSpeed * motor.Flux;
    readonly VoltageModel model = new(sampleRate);

    // In samples, so that every format decides at the same one: the evidence that changes Locked takes 75 ms to gather,
    // and the ramp starts again if it has not come in 1 s.
    readonly int proof = (int)(0.025 * sampleRate);
    readonly int patience = (int)sampleRate;

    Dq emf;
    int evidence;
    int waited;

    /// <summary>Whether the observer steers.</summary>
    public bool Locked { get; private set; }

    /// <summary>The angle to steer by: the ramp's, or the observer's once locked.</summary>
    public Angle Angle { get; private set; }

    /// <summary>The command after the ramp, in rad/s: the reference of the speed loop once locked.</summary>
    public double Speed { get; private set; }

    /// <summary>The current to impose until locked, in A. Its q part damps the rotor's swing, which nothing else would.</summary>
    public Dq Current =>
        new(settings.Current, Math.Clamp(settings.Damping * (Speed * motor.Flux - emf.Q), -settings.Current, settings.Current));

    /// <summary>Advances by one sample.</summary>
    /// <param name="command">The electrical speed wanted, in rad/s.</param>
    /// <param name="i">The current measured now, in A.</param>
    /// <param name="v">The mean voltage over the period that ends now, in V.</param>
    /// <param name="theta">The observer's angle.</param>
    /// <param name="speed">The observer's speed, in rad/s.</param>
    public void Step(double command, AlphaBeta i, AlphaBeta v, Angle theta, double speed)
    {
        var top = Locked ? settings.MaxSpeed : settings.HandoverSpeed;
        var slope = ts * settings.Acceleration;
        var change = Math.Clamp(Math.Clamp(command, -top, top) - Speed, -slope, slope);
        Speed = Math.Clamp(Speed + change, -settings.MaxSpeed, settings.MaxSpeed);
        Angle = Locked ? theta : Angle + Angle.FromRadians(ts * Speed);

        var measured = (sampleRate * model.Step(motor, i, v)).ToDq(Angle);
        emf = (emf + ts * EmfBandwidth * (measured - emf)).Clamp(maxEmf);
        Supervise(speed);
    }

    void Supervise(double speed)
    {
        // On a stalled rotor an observer can spin on the inverter's errors alone, but it finds too little back-EMF for its speed.
        var turning = Math.Abs(speed) > settings.HandoverSpeed / 3 && emf.Norm > Math.Abs(speed) * motor.Flux / 2;

        // Half a step off, so that a ramp of round figures does not land on the threshold, where rounding would decide.
        var ready = Math.Abs(Speed) > 0.99 * settings.HandoverSpeed - ts * settings.Acceleration / 2;
        var agrees = Math.Abs(speed - Speed) < settings.HandoverSpeed / 4;
        evidence = Math.Clamp(evidence + (turning && (Locked || (ready && agrees)) ? 1 : -1), -2 * proof, 2 * proof);
        waited = ready && !Locked ? Math.Min(waited + 1, patience) : 0;

        var failed = Locked ? evidence < -proof : waited == patience;
        var slow = Math.Abs(Speed) < 0.75 * settings.HandoverSpeed;
        Locked = !failed && !slow && (Locked || evidence > proof);
        if (failed)
        {
            Speed = 0;
        }
    }
}
