namespace EfcGen.Blocks;

/// <summary>
/// The features and thresholds of a <see cref="MotorController"/>, which are fixed at build time.
/// Each follows from the nameplate unless it is set. A feature that is off leaves nothing in the C.
/// </summary>
/// <param name="plate">The motor, its load and its inverter.</param>
public sealed class ControllerSettings(Nameplate plate)
{
    /// <summary>The least L_q/L_d with which injection works.</summary>
    public const double LeastSaliency = 1.25;

    // Of the working current. An open-loop start with less may not get past the peak of a compressor's stroke.
    const double WeakStart = 0.8;

    readonly double? stallTime;
    readonly bool? injection;

    /// <summary>The motor, its load and its inverter.</summary>
    public Nameplate Plate { get; } = plate;

    /// <summary>What the command asks for.</summary>
    public ControlledQuantity Control { get; init; }

    /// <summary>With Hall sensors, the electrical angle at the middle of the half turn in which sensor A is high.</summary>
    public Angle? HallOffset { get; init; }

    /// <summary>
    /// Whether to follow the rotor at low speed by injection. It needs an L_q of at least 1.25 times L_d.
    /// By default it is on where there are no Hall sensors and the motor is too salient to start in open loop with its working current.
    /// </summary>
    public bool Injection
    {
        get => injection
            ?? (HallOffset is null && Plate.Motor.L >= LeastSaliency * Plate.Ld && Plate.DragCurrent < WeakStart * Plate.WorkingCurrent);
        init => injection = value;
    }

    /// <summary>With injection, whether a speed command of 0 holds the rotor still. If not, it opens the gates.</summary>
    public bool HoldsStill { get; init; }

    /// <summary>The top speed. By default the back-EMF there is 1.25 times what the bus can meet, or a sample takes 0.6 rad.</summary>
    public double MaxRpm { get; init; } = Math.Min(1.25 * plate.BaseSpeed, 0.6 * plate.SampleRate) / plate.PerRpm;

    /// <summary>
    /// Where the observer takes over, and without Halls or injection the least speed.
    /// By default the back-EMF there equals the dead-time voltage and half the drop across R, so that neither can feign it.
    /// </summary>
    public double HandoverRpm { get; init; } = plate.LeastSpeed / plate.PerRpm;

    /// <summary>At light load a d current makes up this much, in A, so that the sign of each phase's dead-time voltage is known.</summary>
    public double LeastCurrent { get; init; } = plate.WorkingCurrent / 4;

    /// <summary>The longest voltage vector, as a share of the longest that the bus can make. Less leaves time for shunts.</summary>
    public double MaxModulation { get; init; } = 1;

    /// <summary>The current of a phase that trips, in A.</summary>
    public double OverCurrent { get; init; } = 0.95 * plate.MaxCurrent;

    /// <summary>The bus that trips, in V.</summary>
    public double OverVoltage { get; init; } = 1.3 * plate.Bus;

    /// <summary>The bus that braking may reach, in V. Regeneration fades out over a tenth of the usual bus below it.</summary>
    public double BrakingVoltage { get; init; } = 1.2 * plate.Bus;

    /// <summary>The bus below which driving trips, in V.</summary>
    public double UnderVoltage { get; init; } = 0.55 * plate.Bus;

    /// <summary>How many failed starts and stalls in a row make a fault.</summary>
    public int Attempts { get; init; } = 5;

    /// <summary>The pause after a failed start, in s.</summary>
    public double RetryPause { get; init; } = 0.3;

    /// <summary>
    /// How long the motor may strain without turning, in s. By default 1.5 s at the current limit under speed control,
    /// and 5 s at over half of it under torque control, where holding a load for a while is usual.
    /// </summary>
    public double StallTime
    {
        get => stallTime ?? (Control == ControlledQuantity.Speed ? 1.5 : 5);
        init => stallTime = value;
    }

    /// <summary>In electrical rad/s.</summary>
    internal double MaxSpeed => MaxRpm * Plate.PerRpm;

    /// <summary>In electrical rad/s.</summary>
    internal double HandoverSpeed => HandoverRpm * Plate.PerRpm;

    /// <summary>The bound of every estimate of the speed, in electrical rad/s: a load may drive the rotor past its top speed.</summary>
    internal double SpeedRange => Math.Max(1.25 * MaxSpeed, 4 * HandoverSpeed);
}
