using EfcGen.Compiler.Graph;
using EfcGen.Compiler.Integer;
using EfcGen.Compiler.Ranges;
using EfcGen.Compiler.Scaling;

namespace EfcGen.Compiler.Lowering.Float;

/// <summary>Rounding, quotients and remainders in a Float32 program.</summary>
internal sealed class FloatRounding(FloatCode code)
{
    /// <summary>A quotient up to this is exact in a float, with bits to spare.</summary>
    const double Stride = 1 << 20;

    public Raw Floor(Raw x, Interval range, Word type)
    {
        var whole = code.To(type, x);
        return range.Lo > 0 ? whole : code.Select(code.Less(x, code.To(Word.F32, whole)), code.Subtract(whole, code.Whole(1)), whole);
    }

    /// <summary>The nearest whole number, and of two the even one.</summary>
    public Raw Round(Raw x, Interval range, Word type)
    {
        var floor = code.Name(Floor(x, range, type), "below");
        var (rest, half) = (code.Name(code.Subtract(x, code.To(Word.F32, floor)), "rest"), code.Real(0.5));
        var tie = code.Add(floor, code.Make(Opcode.And, type, floor, code.Whole(1)));
        return code.Select(code.Less(rest, half), floor, code.Select(code.Less(half, rest), code.Add(floor, code.Whole(1)), tie));
    }

    /// <summary>C#'s % of floats.</summary>
    public Raw Remainder(Raw a, Raw b, NodeRange range)
    {
        var (rest, size) = (code.Abs(a, range.Operands[0]), code.Abs(b, range.Operands[1]));
        var most = range.Operands[0].Magnitude / Math.Max(range.Clearance, range.Operands[1].LeastMagnitude);
        for (var pass = (int)Math.Max(0, Math.Min(Math.Log(most, Stride), 5)); pass >= 0; pass--)
        {
            // The quotient may have been rounded up to a whole number.
            var step = code.Times(size, Math.Pow(Stride, pass));
            var left = code.Subtract(rest, code.Multiply(code.To(Word.F32, code.To(Word.I32, code.Divide(rest, step))), step));
            rest = code.Select(code.Less(left, code.Real(0)), code.Add(left, step), left);
        }

        return code.Signed(rest, a, range.Operands[0]);
    }

    /// <summary>C#'s / or % of whole numbers. Any divisor that varies is made one for which C defines them.</summary>
    public Raw Divide(Opcode opcode, Raw a, Raw b, Word type)
    {
        if (b.IsConstant && a.Type.Max() >= b.Code.Value)
        {
            return code.Make(opcode, a.Type, a, b);
        }

        Raw Size(Raw value) => value.Type == Word.U32 ? value : code.Make(Opcode.Abs, Word.U32, value);
        Raw IsNegative(Raw value) => value.Type == Word.U32 ? code.Assembler.Flag(false) : code.Less(value, code.Whole(0));
        Raw Flipped(Raw value, Raw like) => code.Select(IsNegative(like), code.Negate(value), value);
        var size = code.To(
            type, code.Make(opcode, Word.U32, code.To(Word.U32, Size(a)), code.Make(Opcode.Max, Word.U32, Size(b), code.Whole(1))));
        return Flipped(opcode == Opcode.Divide ? Flipped(size, b) : size, a);
    }
}
