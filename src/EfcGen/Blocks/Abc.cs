namespace EfcGen.Blocks;

/// <summary>One value for each phase: currents, voltages or duty cycles.</summary>
/// <param name="A">Phase A.</param>
/// <param name="B">Phase B, whose winding is 120° ahead of A's.</param>
/// <param name="C">Phase C.</param>
public readonly record struct Abc(double A, double B, double C)
{
    /// <inheritdoc/>
    public override string ToString() => FormattableString.Invariant($"({A}, {B}, {C})");
}
