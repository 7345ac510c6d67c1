using EfcGen.Compiler.Graph;
using EfcGen.Compiler.Scaling;
using static EfcGen.Compiler.Scaling.Scales;

namespace EfcGen.Compiler.Functions;

/// <summary>Functions over domains that no single table spans: each reduces its argument first.</summary>
internal sealed class Elementary(Assembler code, Grid grid, Lookup lookup)
{
    /// <summary>All read one table. It runs a quarter of a turn over, so that a sine and its cosine share a position.</summary>
    public Fixed Wave(Fixed phase, bool isCosine, double tolerance, bool hasCosines)
    {
        const long Quarter = 1L << 30;
        var turn = new Domain(int.MinValue, int.MaxValue + (hasCosines ? Quarter : 0), Scales.Phase);
        var table = lookup.Reduced(new("sin", new(Op.Sin, Curve.X), turn, tolerance, null) { IsExactAtZero = true, LongestShift = 30 });
        return table.At(code, phase.Raw, isCosine ? Quarter : 0).Off(phase.TurnError);
    }

    /// <summary>√(4ᵏ·x) = 2ᵏ·√x.</summary>
    public Fixed Root(Fixed x, Interval range, Goal goal)
    {
        var radicand = code.Max(x.Raw, code.Constant(0));
        var zeros = code.LeadingZeros(radicand);
        var shift = code.Name(code.Mask(zeros, 30), "shift");
        var fewest = (int)zeros.Lo / 2;
        var scale = Power(16 - fewest) * Math.Sqrt(x.Lsb);
        var octaves = new Domain(1L << 30, uint.MaxValue, Power(-32));
        var request = new TableRequest("sqrt", new(Op.Sqrt, Curve.X), octaves, goal.Tolerance / scale, goal.Unit / scale);
        var root = lookup.Reduced(request with { IsZeroBelow = true }).At(code, code.Name(code.Normalise(radicand, shift), "normalised"));
        var raw = code.ShiftRight(root.Raw, code.Subtract(code.ShiftRight(zeros, 1), code.Constant(fewest)));
        var inherited = x.Error == 0 ? 0 : Math.Min(Math.Sqrt(x.Error), x.Error / Math.Sqrt(Math.Max(0, range.Lo)));
        return new(raw, root.Lsb * scale, (root.Error + root.Lsb) * scale + inherited);
    }

    /// <summary>eˣ = 2ᵏ·eʳ, where x = k·ln 2 + r.</summary>
    public Fixed Exponential(Fixed x, Interval range, Goal goal)
    {
        var (octave, largest) = (Math.Log(2), Math.Exp(range.Hi));
        var top = (long)Math.Floor(range.Hi / octave);
        var bits = Math.Min(26, FloorExponent(Room / (Math.Abs(top) + 32)));
        var within = Math.Max(goal.Tolerance / largest, Power(code.HasLongProducts ? -28 : -17));
        var limited = grid.Guard(x, new(0, (Math.Abs(top) + 32) * octave), 4);
        var exponent = grid.Place(limited, octave / Power(bits), (top - 31) << bits, ((top + 1) << bits) - 1, within / 4);
        var scale = Power((int)top);
        var mantissa = lookup.Reduced(new("exp", new(Op.Exp, Curve.X), new(0, (1L << bits) - 1, exponent.Lsb), within, goal.Unit))
            .At(code, code.LowBits(exponent.Raw, bits));
        var raw = code.ShiftRight(mantissa.Raw, code.Subtract(code.Constant(top), code.ShiftRight(exponent.Raw, bits)));
        var moved = exponent.Error + exponent.Lsb;
        return new(raw, mantissa.Lsb * scale, (mantissa.Error + 2 * mantissa.Lsb) * scale + largest * (Math.Exp(moved) - 1));
    }

    /// <summary>The length of a vector whose squares add up exactly in 32 bits, or null if they do not.</summary>
    public Fixed? ShortLength(Fixed x, Fixed y, Goal goal)
    {
        if (Math.Pow(x.Raw.Magnitude, 2) + Math.Pow(y.Raw.Magnitude, 2) > uint.MaxValue)
        {
            return null;
        }

        var squares = new Fixed(code.Add(code.Multiply(x.Raw, x.Raw), code.Multiply(y.Raw, y.Raw)), x.Lsb * x.Lsb);
        return Root(squares, squares.Span, goal).Off(x.Error + y.Error);
    }
}
