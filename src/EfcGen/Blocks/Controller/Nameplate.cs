namespace EfcGen.Blocks;

/// <summary>A motor, its load and its inverter: all that a <see cref="MotorController"/> needs to be told.</summary>
/// <param name="Motor">R, the inductance of the q axis, and ψ.</param>
/// <param name="Ld">The inductance of the d axis, in H: less than that of the q axis with interior magnets, else the same.</param>
/// <param name="PolePairs">Half the number of magnet poles.</param>
/// <param name="Inertia">That of rotor and load, in kg·m².</param>
/// <param name="Bus">The DC bus at its usual voltage, in V.</param>
/// <param name="MaxCurrent">The full scale of the current's measurement, in A.</param>
/// <param name="DeadTime">The inverter's, in s.</param>
/// <param name="SampleRate">That of the PWM and of the step, in Hz.</param>
public readonly record struct Nameplate(
    Motor Motor, double Ld, int PolePairs, double Inertia, double Bus, double MaxCurrent, double DeadTime, double SampleRate)
{
    /// <summary>Work that need not be done in every step is done once in so many, a part in each.</summary>
    internal const int SlowDivider = 4;

    internal double Ts => 1 / SampleRate;

    internal double SlowTs => SlowDivider / SampleRate;

    /// <summary>Electrical rad/s per rpm.</summary>
    internal double PerRpm => PolePairs * Math.Tau / 60;

    /// <summary>L_q − L_d, in H.</summary>
    internal double Saliency => Motor.L - Ld;

    /// <summary>The magnet's torque, in N·m per A of q current.</summary>
    internal double TorquePerAmp => 1.5 * PolePairs * Motor.Flux;

    /// <summary>In electrical rad/s² per A of q current.</summary>
    internal double AccelerationPerAmp => PolePairs * TorquePerAmp / Inertia;

    /// <summary>At which the rotor swings about a fixed vector of the working current, in rad/s.</summary>
    internal double SwingFrequency => Math.Sqrt(AccelerationPerAmp * WorkingCurrent);

    /// <summary>The electrical speed at which the back-EMF takes the whole bus, in rad/s.</summary>
    internal double BaseSpeed => Svpwm.MaxVoltage(Bus) / Motor.Flux;

    /// <summary>Where the back-EMF is more than errors of R and of the dead time could feign, in rad/s.</summary>
    internal double LeastSpeed => Math.Max((DeadTimeVoltage + Motor.R * WorkingCurrent / 2) / Motor.Flux, BaseSpeed / 40);

    /// <summary>What each phase loses against its current, in V.</summary>
    internal double DeadTimeVoltage => DeadTime * SampleRate * Bus;

    /// <summary>
    /// The current that the other currents are sized by, in A. Half the ADC's range leaves room for transients,
    /// and the drop across R must leave over half the voltage for the back-EMF.
    /// </summary>
    internal double WorkingCurrent => Math.Min(MaxCurrent / 2, 0.25 * Bus / Motor.R);

    /// <summary>
    /// What drags the rotor in open loop, in A. On the d axis, a current of ψ/(L_q − L_d) would cancel the active flux,
    /// which holds the rotor and which the observer follows.
    /// </summary>
    internal double DragCurrent => Saliency > 0 ? Math.Min(WorkingCurrent, 0.6 * Motor.Flux / Saliency) : WorkingCurrent;
}
