namespace EfcGen.Simulation;

/// <summary>What stands between the controller and the motor. An observer sees only commanded voltages.</summary>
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

    /// <summary>What firmware meets.</summary>
    public static Rig Inverter { get; } = new("inverter", DeadTime: 1.55e-6, Delay: 1, AdcBits: 12, Noise: 0.02);

    public static IReadOnlyList<Rig> All { get; } = [Ideal, Paper, Inverter];
}
