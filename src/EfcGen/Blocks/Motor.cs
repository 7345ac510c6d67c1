namespace EfcGen.Blocks;

/// <summary>The electrical parameters of a permanent-magnet synchronous motor, per phase.</summary>
/// <param name="R">Stator resistance, in Ω.</param>
/// <param name="L">Stator inductance, in H. With interior magnets, that of the q axis.</param>
/// <param name="Flux">The magnet's flux linkage ψ, in Wb (peak).</param>
public readonly record struct Motor(double R, double L, double Flux);
