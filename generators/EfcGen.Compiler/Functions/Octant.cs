using EfcGen.Compiler.Integer;
using EfcGen.Compiler.Scaling;
using static EfcGen.Compiler.Scaling.Scales;

namespace EfcGen.Compiler.Functions;

/// <summary>A vector folded into the first octant.</summary>
/// <param name="Larger">The magnitude of its larger component.</param>
/// <param name="Smaller">That of its smaller, at the same scale.</param>
/// <param name="Reflections">What to xor with an angle in the first octant to unfold it.</param>
/// <param name="Moved">The most that it is from the exact vector.</param>
/// <param name="MayCross">Whether it can be on the other side of the cut at ±π than the exact one.</param>
internal sealed record Octant(Fixed Larger, Raw Smaller, Raw Reflections, double Moved, bool MayCross)
{
    const int MostLostBits = 5;

    /// <summary>Whether its components have many bits and are already rounded, so that a count is nothing to them.</summary>
    public bool IsRough { get; private init; }

    /// <summary>The most that rescaling has turned it, in radians.</summary>
    public double Skew { get; private init; }

    /// <summary>Of components at one scale. Those that come from inputs alone are held to every count.</summary>
    public static Octant Of(Assembler code, Fixed x, Fixed y, bool followsState)
    {
        var isRough = followsState && x.Raw.IsWide && y.Raw.IsWide && x.Error + y.Error > 0;
        Raw Size(Fixed value) => isRough ? code.Fold(value.Raw) : code.Abs(value.Raw);
        var octant = Fold(code, (x, y), (Size(x), Size(y)), x.Lsb);
        return isRough ? octant with { IsRough = true, Moved = octant.Moved + 2 * x.Lsb } : octant;
    }

    /// <summary>
    /// Of components whose scales differ, for the angle alone. Both are normalised before either is rescaled, so that a
    /// short vector loses no more to that than a long one.
    /// </summary>
    public static Octant Across(Assembler code, Grid grid, Fixed x, Fixed y, double tolerance)
    {
        // The coarser component first comes as near to the other's scale as its spare bits allow.
        Fixed Neared(Fixed value, Fixed other) => grid.Shift(
            value, Math.Min(value.Lsb, Math.Max(Finest(value.Lsb, value.Span.Magnitude), Finest(value.Lsb, other.Lsb, 1))), 0);
        var (nearX, nearY) = (Neared(x, y), Neared(y, x));

        // What is still far finer counts for less in the normalisation, and keeps its low bits as far as that shifts it back.
        var coarsest = Math.Max(nearX.Lsb, nearY.Lsb);
        int Excess(Fixed value) => FloorExponent(coarsest / value.Lsb) is > MostLostBits and var bits ? Math.Min(bits, 31) : 0;
        double LsbOf(Fixed value) => value.Lsb * Power(Excess(value));
        Raw Weight(Fixed value) => code.ShiftRight(code.Abs(value.Raw), Excess(value));
        var shift = code.LeadingZeros(code.Max(Weight(nearX), Weight(nearY)));
        Fixed Top(Fixed value) => Excess(value) == 0
            ? new(code.Normalise(code.Abs(value.Raw), shift), value.Lsb)
            : new(code.ShiftEitherWay(code.Abs(value.Raw), code.Subtract(shift, code.Constant(Excess(value)))), LsbOf(value), LsbOf(value));

        var shortest = Power(31) * Math.Min(LsbOf(nearX), LsbOf(nearY));
        var (topX, topY) = grid.Align(Top(nearX), Top(nearY), null, shortest * tolerance / 16);
        var skew = 2 * (topX.Error + topY.Error + 2 * topX.Lsb) / shortest;
        return Fold(code, (x, y), (code.Abs(topX.Raw), code.Abs(topY.Raw)), topX.Lsb) with { Skew = skew };
    }

    static Octant Fold(Assembler code, (Fixed X, Fixed Y) vector, (Raw X, Raw Y) size, double lsb)
    {
        // Each reflection complements the angle's low 30, 31 or 32 bits, so one mask does all three.
        Raw Sign(Raw value, int bits) => code.ShiftRight(code.Wrap(code.ShiftRight(value, 31), Word.U32), 32 - bits);
        var (x, y) = (code.Name(size.X, "abs_x"), code.Name(size.Y, "abs_y"));
        var quadrant = code.Xor(Sign(vector.X.Raw, 31), code.ShiftRight(vector.Y.Raw, 31));
        var steep = Math.Max(x.Hi, y.Hi) <= int.MaxValue
            ? Sign(code.Subtract(x, y), 30)
            : code.Select(code.Less(x, y), code.Constant((1 << 30) - 1), code.Constant(0));
        var reflections = code.Name(code.Xor(quadrant, steep), "octant", "Fold the vector into the first octant.");

        // The sign of y decides between π and −π.
        var mayCross = vector.Y.Error > 0 && vector.X.Span.Lo < vector.X.Error;
        var larger = code.Name(code.Max(x, y), "larger");
        return new(new(larger, lsb), code.Name(code.Min(x, y), "smaller"), reflections, vector.X.Error + vector.Y.Error, mayCross);
    }
}
