namespace EfcGen.Blocks;

/// <summary>How <see cref="OpenLoopStart"/> turns the motor. Speeds are electrical.</summary>
/// <param name="Current">What drags the rotor, in A: about 1.5 times what the heaviest load takes.</param>
/// <param name="Damping">
/// Current per volt of back-EMF that is missing, in A/V: about 1.2·√(J·Current/ψ³) / pole pairs, and under 1/R.
/// </param>
/// <param name="Acceleration">The slope of the ramp, in rad/s².</param>
/// <param name="HandoverSpeed">Where the observer takes over, in rad/s. It hands back below three quarters of that.</param>
/// <param name="MaxSpeed">The highest command, in rad/s.</param>
public readonly record struct StartSettings(
    double Current, double Damping, double Acceleration, double HandoverSpeed, double MaxSpeed);
