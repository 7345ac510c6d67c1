using EfcGen.Compiler.Scaling;
using static EfcGen.Compiler.Scaling.Scales;

namespace EfcGen.Compiler.Functions;

/// <summary>Compares a vector's length with a limit by their squares, which takes no root.</summary>
internal sealed class LengthComparison(Assembler code, Sums sums, Grid grid)
{
    /// <summary>The two squares, at one scale, and how far their roots can be from the exact values.</summary>
    /// <param name="x">One component.</param>
    /// <param name="y">The other, at the same scale.</param>
    /// <param name="limit">The limit, which is not negative.</param>
    /// <param name="roundsUp">Which way the square of a constant limit goes to a count, so that the comparison stays exact.</param>
    public (Raw Length, Raw Limit, double Error) Squares(Fixed x, Fixed y, Fixed limit, bool roundsUp)
    {
        // Only a vector near the limit needs its bits. One that is cut off at twice the limit is still longer.
        var room = code.Target.HasLongProducts ? Power(30) : 1.4 * Power(15);
        var (whole, reach) = (Math.Max(x.Span.Magnitude, y.Span.Magnitude), 2 * Math.Max(0, limit.Span.Hi) + x.Lsb);
        var longest = whole <= 2 * reach ? whole : reach;
        var lsb = Math.Max(x.Lsb, Finest(x.Lsb, longest, room - 1));
        var most = AtLeast(longest, lsb);
        Raw Square(Raw value) => code.Multiply(value, value);

        var (a, b) = (grid.Shift(x, lsb, 4 * lsb), grid.Shift(y, lsb, 4 * lsb));
        var length = code.Add(Square(code.Clamp(a.Raw, -most, most)), Square(code.Clamp(b.Raw, -most, most)));
        var beyond = (long)Math.Sqrt(length.Hi) + 1;
        if (limit.Raw.IsConstant)
        {
            var squared = Math.Pow(Math.Min(limit.Span.Hi / lsb, beyond), 2);
            return (length, code.Constant(roundsUp ? AtLeast(squared, 1) : AtMost(squared, 1)), a.Error + b.Error + limit.Error);
        }

        var placed = grid.Place(sums.Rescale(limit, lsb, lsb), lsb, 0, beyond, 4 * lsb);
        return (length, Square(placed.Raw), a.Error + b.Error + placed.Error);
    }
}
