namespace EfcGen.Simulation;

/// <summary>What stands between the controller and the motor's nameplate. An observer sees only commanded voltages.</summary>
/// <param name="Name">As in reports and on the command line.</param>
/// <param name="DeadTime">Per switching period, in s.</param>
/// <param name="Delay">Whole periods from a command to the start of its voltage.</param>
/// <param name="AdcBits">The resolution of each phase's current sensor; null for none.</param>
/// <param name="Noise">On each phase's current, in A RMS.</param>
/// <param name="EncoderOffset">What the encoder, against which errors are measured, adds to the true angle, in rad.</param>
internal sealed record Rig(
    string Name, double DeadTime = 0, int Delay = 0, int? AdcBits = null, double Noise = 0, double EncoderOffset = 0)
{
    public static Rig Ideal { get; } = new("ideal");

    /// <summary>The paper's bench. Dead time and offset are fitted, on the nominal row of its Table II alone.</summary>
    public static Rig Paper { get; } = new("paper", DeadTime: 1.55e-6, Delay: 1, EncoderOffset: -0.074);

    /// <summary>An inverter averaged over its period, with a converter and noise.</summary>
    public static Rig Inverter { get; } = new("inverter", DeadTime: 1.55e-6, Delay: 1, AdcBits: 12, Noise: 0.02);

    /// <summary>What firmware meets on an ordinary board. Its noise suits the paper's motor: see <see cref="Suiting"/>.</summary>
    public static Rig Switched { get; } = Inverter with
    {
        Name = "switched",
        Switching = true,
        Saturation = 0.05,
        Fifth = 0.03,
        Seventh = 0.015,
        CurrentOffset = 0.002,
        GainError = 0.01,
        BusNoise = 0.00125,
    };

    public static IReadOnlyList<Rig> All { get; } = [Ideal, Paper, Inverter, Switched];

    /// <summary>Whether every edge of the PWM is simulated, and not only each period's mean voltage.</summary>
    public bool Switching { get; init; }

    /// <summary>The share of the inductance that is lost at full load.</summary>
    public double Saturation { get; init; }

    /// <summary>The back-EMF's fifth harmonic, as a share of its fundamental.</summary>
    public double Fifth { get; init; }

    /// <summary>Its seventh.</summary>
    public double Seventh { get; init; }

    /// <summary>As a share of the sensors' range. Phase A reads so much high, and phase B so much low.</summary>
    public double CurrentOffset { get; init; }

    /// <summary>As a share of the current. Phase A reads so much high, and phase B so much low.</summary>
    public double GainError { get; init; }

    /// <summary>On the measured bus, RMS, as a share of it.</summary>
    public double BusNoise { get; init; }

    /// <summary>This rig with its noise the same share of this motor's current range as of the paper's.</summary>
    public Rig Suiting(Machine machine) => this with { Noise = Noise * machine.MaxCurrent / Machine.Paper.MaxCurrent };
}
