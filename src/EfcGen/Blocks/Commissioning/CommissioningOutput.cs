namespace EfcGen.Blocks;

/// <summary>The result of a step of <see cref="Commissioning"/>. The measurements hold once <paramref name="Done"/> is set.</summary>
/// <param name="Duty">The duty cycles, from 0 to 1, for a PWM unit that loads them at the start of its next period.</param>
/// <param name="Enabled">Whether the gates switch in that period. If not, all six are off.</param>
/// <param name="Done">Whether everything has been measured.</param>
/// <param name="Fault">Why it gave up.</param>
/// <param name="R">The resistance of a phase, with that of the switches.</param>
/// <param name="Ld">The inductance of the d axis.</param>
/// <param name="Lq">The inductance of the q axis.</param>
/// <param name="Flux">The magnet's flux linkage, peak.</param>
/// <param name="DeadTime">The inverter's, as it acts on the voltage.</param>
public readonly record struct CommissioningOutput(
    Abc Duty,
    bool Enabled,
    bool Done,
    ControllerFault Fault,
    [property: Output(Unit = "ohm")] double R,
    [property: Output(Unit = "H")] double Ld,
    [property: Output(Unit = "H")] double Lq,
    [property: Output(Unit = "Wb")] double Flux,
    [property: Output(Unit = "s")] double DeadTime);
