namespace EfcGen.Blocks;

/// <summary>
/// An angle observer for a real inverter, low speed, interior magnets, and R, L and ψ all wrong: <see cref="ScheduledEfc"/>
/// behind models of the inverter's delay and dead time, with L and the current's offset tracked. It has no gains to tune, and a part
/// that is left at its default costs nothing.
/// </summary>
/// <param name="motor">The motor's nominal parameters.</param>
/// <param name="sampleRate">How often <c>Step</c> runs, in Hz.</param>
/// <param name="dither">The peak of <see cref="Dither"/>, in A: a quarter of the full-load current. With 0, L is not tracked.</param>
/// <param name="deadTimeVoltage">What each phase loses, in V: dead time × PWM frequency × bus voltage.</param>
/// <param name="delay">The periods from a command to the start of its voltage: 1 where the PWM unit buffers its duties.</param>
/// <param name="ld">With interior magnets, the inductance of the d axis, in H.</param>
/// <param name="ditherFrequency">In Hz; by default a twentieth of the sample rate. The current loop must pass a quarter of it.</param>
public sealed class RobustEfc(
    Motor motor, double sampleRate, double dither = 0, double deadTimeVoltage = 0, double delay = 0, double? ld = null,
    double? ditherFrequency = null)
{
    // The pole of the speed's filter, in rad a sample.
    const double SpeedPole = 1 / 32.0;

    // The share of the resistive drop and the dead-time voltage that could pass for back-EMF.
    const double VoltageError = 0.2;

    readonly double nominalL = motor.L;
    readonly double band = Band(motor, sampleRate, dither, deadTimeVoltage, ld);
    readonly VoltageDelay pwm = new(delay);
    readonly DeadTime deadTime = new(Band(motor, sampleRate, dither, deadTimeVoltage, ld));
    readonly ScheduledEfc observer = new(motor, sampleRate, ld);
    readonly InductanceTracker tracker = new(ld ?? motor.L, dither, ditherFrequency ?? sampleRate / 20, sampleRate);
    readonly LockDetector detector = new(motor, sampleRate);
    readonly OffsetTracker offset = new(motor.R, deadTimeVoltage, Band(motor, sampleRate, dither, deadTimeVoltage, ld));
    readonly bool tracksOffset = deadTimeVoltage > 0;

    /// <inheritdoc cref="Efc.Motor"/>
    public Motor Motor { get; set; } = motor;

    /// <summary>The dead-time voltage in use, in V. Where the bus varies, a design sets this before each step.</summary>
    public double DeadTimeVoltage { get; set; } = deadTimeVoltage;

    /// <summary>What to add to the reference of the d current after each step, in A.</summary>
    public double Dither => tracker.Dither;

    /// <summary>The electrical speed, in rad/s. It lags by 32 samples.</summary>
    public double Speed { get; private set; }

    /// <summary>Whether the angle can be trusted: false until the observer has locked, and where the back-EMF is too small.</summary>
    public bool Trusted { get; private set; }

    /// <summary>The estimate of L, in H. With interior magnets, that of the q axis.</summary>
    public double Inductance => Motor.L + nominalL * tracker.Correction;

    /// <summary>The estimate of the measured current's offset, in A. It is followed only where there is a dead time.</summary>
    public AlphaBeta Offset => offset.Value;

    /// <inheritdoc cref="ScheduledEfc.Flux"/>
    public double Flux => observer.Flux;

    /// <inheritdoc cref="Efc.ResetFlux"/>
    public void ResetFlux(double flux) => observer.ResetFlux(flux);

    /// <summary>Advances by one sample and returns the electrical angle at that sample.</summary>
    /// <param name="i">The current measured now, in A.</param>
    /// <param name="v">What the previous step commanded, in V. With no delay, that is the mean over the period that ends now.</param>
    public Angle Step(AlphaBeta i, AlphaBeta v)
    {
        var current = i - offset.Value;
        var applied = pwm.Step(v) - DeadTimeVoltage * deadTime.Step(current);

        // Under load a phase crosses zero while its axis lies along d, so the doubt is all in d. At no load it is not.
        var load = Math.Abs(observer.Current.Q);
        var doubt = Math.Abs(DeadTimeVoltage) * Math.Min(deadTime.Doubt, load / (20 * band));

        observer.Motor = Motor with { L = Inductance };
        var theta = observer.Step(current, applied, doubt);
        Speed += SpeedPole * (sampleRate * observer.Turn - Speed);
        Trusted = detector.Step(Speed, Flux, observer.Residual, VoltageError * (Motor.R * load + DeadTimeVoltage));
        if (tracksOffset)
        {
            offset.Step(observer.Correction, Speed);
        }

        if (dither > 0)
        {
            tracker.Step(observer.Current.D, observer.Stretch, Speed);
        }

        return theta;
    }

    // Half of what the dead-time voltage moves the current in one period, and no finer than the currents in play can be read.
    static double Band(Motor motor, double sampleRate, double dither, double deadTimeVoltage, double? ld) =>
        Math.Max(deadTimeVoltage / (2 * sampleRate * (ld ?? motor.L)), Math.Max(dither / 20, motor.Flux / motor.L / 2000));
}
