namespace EfcGen.Blocks;

/// <summary>The result of a step of a <see cref="MotorController"/>.</summary>
/// <param name="Duty">The duty cycles, from 0 to 1, for a PWM unit that loads them at the start of its next period.</param>
/// <param name="Enabled">Whether the gates switch in that period. If not, all six are off.</param>
/// <param name="Locked">Whether the angle and the speed are the rotor's.</param>
/// <param name="Theta">The electrical angle.</param>
/// <param name="Rpm">The shaft's speed; 0 while the motor is not driven.</param>
/// <param name="Fault">The latched fault.</param>
public readonly record struct ControllerOutput(
    Abc Duty, bool Enabled, bool Locked, Angle Theta, [property: Output(Unit = "rpm")] double Rpm, ControllerFault Fault);
