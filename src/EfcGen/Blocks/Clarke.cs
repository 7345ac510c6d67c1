namespace EfcGen.Blocks;

/// <summary>
/// The amplitude-invariant Clarke transform. The Park transform is <see cref="AlphaBeta.ToDq"/>, and its inverse
/// is <see cref="Dq.ToAlphaBeta"/>.
/// </summary>
public static class Clarke
{
    const double Sqrt3 = 1.7320508075688772;

    /// <summary>From three phases. What they have in common is dropped.</summary>
    public static AlphaBeta Forward(Abc phases) => new((2 * phases.A - phases.B - phases.C) / 3, (phases.B - phases.C) / Sqrt3);

    /// <summary>From two phases, where the three add up to zero.</summary>
    public static AlphaBeta Forward(double a, double b) => new(a, (a + 2 * b) / Sqrt3);

    /// <summary>To three phases that add up to zero.</summary>
    public static Abc Inverse(AlphaBeta vector) =>
        new(vector.Alpha, Sqrt3 / 2 * vector.Beta - vector.Alpha / 2, -Sqrt3 / 2 * vector.Beta - vector.Alpha / 2);
}
