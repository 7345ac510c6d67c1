namespace EfcGen.Simulation;

/// <summary>One run: a motor on a rig, and what is asked of it. By default, rated speed and full load for 3 s at 10 kHz.</summary>
internal sealed record Scenario(Machine Machine, Rig Rig)
{
    /// <summary>Of the current loop and the PWM, in Hz.</summary>
    public double SampleRate { get; init; } = 10_000;

    /// <summary>In s.</summary>
    public double Duration { get; init; } = 3;

    /// <summary>The speed command at each time; null for the motor's rated speed.</summary>
    public Func<double, double>? Rpm { get; init; }

    /// <summary>The braking torque at each time, as a share of full load.</summary>
    public Func<double, double> Load { get; init; } = _ => 1;

    /// <summary>The share by which the braking torque swings once a turn of the shaft, as in a compressor.</summary>
    public double Pulsation { get; init; }

    /// <summary>A fan's torque at the rated speed, as a share of full load. It goes with the square of the speed.</summary>
    public double Fan { get; init; }

    /// <summary>
    /// A torque towards negative speeds at each time, as a share of full load: a slope, or wind. If negative it overhauls.
    /// </summary>
    public Func<double, double> Pull { get; init; } = _ => 0;

    /// <summary>Whether the rotor is held still at each time.</summary>
    public Func<double, bool> Jammed { get; init; } = _ => false;

    /// <summary>Whether the wire to phase C is cut at each time.</summary>
    public Func<double, bool> PhaseLost { get; init; } = _ => false;

    /// <summary>The supply's voltage at each time, as a share of the machine's bus.</summary>
    public Func<double, double> Supply { get; init; } = _ => 1;

    /// <summary>Of a bus behind a rectifier, in F; null for a stiff one.</summary>
    public double? Capacitance { get; init; }

    /// <summary>What the current sensors' offset has grown by at each time, as a share of their range.</summary>
    public Func<double, double> Drift { get; init; } = _ => 0;

    /// <summary>Until this time, in s, the true angle and speed steer the motor, and an observer only watches.</summary>
    public double Handover { get; init; } = 0.3;

    /// <summary>Whether a load machine imposes the speed. The speed loop is then off, and the load is the torque command.</summary>
    public bool Dynamometer { get; init; }

    /// <summary>The electrical speed at each sample, in rad/s, where the rotor is coupled to that of an earlier run.</summary>
    public IReadOnlyList<double>? Shaft { get; init; }

    /// <summary>
    /// Whether firmware holds its commands back by the rig's delay, so that an observer sees the one that has just acted.
    /// </summary>
    public bool AlignsVoltage { get; init; }

    /// <summary>Whether the rotor starts at rest, and not at the commanded speed.</summary>
    public bool FromStandstill { get; init; }

    /// <summary>The rotor's speed at time 0, where it is neither at rest nor at the commanded speed.</summary>
    public double? StartRpm { get; init; }

    /// <summary>The rotor's electrical angle at time 0, in rad.</summary>
    public double StartAngle { get; init; }

    /// <summary>Of the sensors' noise.</summary>
    public int Seed { get; init; } = 1;

    public long Samples => (long)Math.Round(Duration * SampleRate);

    public double RpmAt(double time) => Rpm?.Invoke(time) ?? Machine.RatedRpm;

    /// <summary>The speed command, in electrical rad/s.</summary>
    public double SpeedAt(double time) => Machine.SpeedOf(RpmAt(time));

    /// <summary>The braking torque, in N·m.</summary>
    public double TorqueAt(double time) => Load(time) * Machine.FullLoad;
}
