using EfcGen.Compiler.Integer;

namespace EfcGen.Compiler.Scaling;

// Each result gets the narrowest type that holds it. Where the caller names a type to wrap in, only the low bits count.
internal sealed partial class Assembler
{
    public Raw Add(Raw a, Raw b, Word? wrap = null) =>
        Is(a, 0) ? b : Is(b, 0) ? a
        : a.IsConstant && !b.IsConstant ? Add(b, a, wrap)
        : b.IsConstant && b.Lo is < 0 and > int.MinValue ? Subtract(a, Constant(-b.Lo), wrap)
        : Exact(Opcode.Add, (decimal)a.Lo + b.Lo, (decimal)a.Hi + b.Hi, wrap, a, b);

    public Raw Subtract(Raw a, Raw b, Word? wrap = null) =>
        Is(b, 0) ? a : Exact(Opcode.Subtract, (decimal)a.Lo - b.Hi, (decimal)a.Hi - b.Lo, wrap, a, b);

    public Raw Negate(Raw a, Word? wrap = null) => Exact(Opcode.Negate, -(decimal)a.Hi, -(decimal)a.Lo, wrap, a);

    public Raw Multiply(Raw a, Raw b, Word? wrap = null)
    {
        if (Is(a, 1) || Is(b, 1))
        {
            return Is(a, 1) ? b : a;
        }

        decimal[] corners = [(decimal)a.Lo * b.Lo, (decimal)a.Lo * b.Hi, (decimal)a.Hi * b.Lo, (decimal)a.Hi * b.Hi];
        var lo = a == b ? Math.Max(0, corners.Min()) : corners.Min();

        // A long multiply is one instruction only if its operands agree in signedness.
        var (x, y) = a.Lo >= 0 && b.Lo >= 0 ? Alike(a, b) : (a, b);
        return x.IsConstant ? Exact(Opcode.Multiply, lo, corners.Max(), wrap, y, x) : Exact(Opcode.Multiply, lo, corners.Max(), wrap, x, y);
    }

    /// <summary>c plus the high word of a·b, within a count.</summary>
    public Raw MultiplyAddHigh(Raw c, Raw a, Raw b)
    {
        long[] corners = [a.Lo * b.Lo, a.Lo * b.Hi, a.Hi * b.Lo, a.Hi * b.Hi];
        return Exact(Opcode.MultiplyAddHigh, c.Lo + (corners.Min() >> 32), c.Hi + (corners.Max() >> 32) + 1, null, c, a, b);
    }

    public Raw ShiftLeft(Raw a, int count, Word? wrap = null) =>
        count == 0 || Is(a, 0) ? a
        : count >= wrap?.Bits() ? Constant(0)
        : Exact(Opcode.ShiftLeft, a.Lo * (decimal)(1L << count), a.Hi * (decimal)(1L << count), wrap, a, Constant(count));

    public Raw ShiftRight(Raw a, int count) =>
        count == 0 ? a
        : count >= a.Type.Bits() && a.Lo >= 0 ? Constant(0)
        : ShiftRight(a, Constant(Math.Min(count, a.Type.Bits() - 1)));

    public Raw ShiftRight(Raw a, Raw count)
    {
        var lo = a.Lo >> (int)(a.Lo < 0 ? count.Lo : count.Hi);
        var hi = a.Hi >> (int)(a.Hi < 0 ? count.Hi : count.Lo);
        return Is(count, 0) ? a : Make(Opcode.ShiftRight, Holding(lo, hi) ?? Word.I64, lo, hi, a, count);
    }

    /// <summary>A right shift to the nearest count.</summary>
    public Raw Round(Raw a, int count)
    {
        if (count == 0 || count >= a.Type.Bits())
        {
            return count == 0 ? a : Constant(0);
        }

        // Adding 1 before the last bit goes needs no headroom.
        var half = 1L << (count - 1);
        return a.Type == Word.I64 || a.Hi + half <= a.Type.Max()
            ? ShiftRight(Add(a, Constant(half)), count)
            : count == 1 ? Add(ShiftRight(a, 1), Mask(a, 1))
            : ShiftRight(Add(ShiftRight(a, count - 1), Constant(1)), 1);
    }

    /// <summary>The lowest <paramref name="count"/> bits: what a right shift by as many leaves behind.</summary>
    public Raw LowBits(Raw a, int count) => a.Lo >= 0 && a.Hi < 1L << count ? a : Mask(a, (1L << count) - 1);

    public Raw Mask(Raw a, long mask)
    {
        var hi = a.Lo >= 0 ? Math.Min(a.Hi, mask) : mask;
        var source = a.Type == Word.I64 ? Wrap(a, Word.U32) : a;
        return Make(Opcode.And, Holding(0, hi)!.Value, 0, hi, source, Constant(mask));
    }

    /// <summary>An and, an or or an exclusive or. Above the bits that the operands need, the result is all sign too.</summary>
    public Raw Bitwise(Opcode opcode, Raw a, Raw b)
    {
        var (least, most) = (Math.Min(a.Lo, b.Lo), Math.Max(a.Hi, b.Hi));
        var ones = (1L << Interpreter.BitLength(Math.Max(most, ~least))) - 1;
        var (lo, hi) = opcode == Opcode.And && Math.Max(a.Lo, b.Lo) >= 0
            ? (0, Math.Min(a.Lo >= 0 ? a.Hi : b.Hi, b.Lo >= 0 ? b.Hi : a.Hi))
            : (least >= 0 ? 0 : ~ones, ones);
        return Make(opcode, Holding(lo, hi) ?? Word.I64, lo, hi, a, b);
    }

    /// <summary>Of two words taken as signed.</summary>
    public Raw Xor(Raw a, Raw b)
    {
        var (x, y) = (Wrap(a, Word.I32), Wrap(b, Word.I32));
        return Is(x, 0) ? y : Is(y, 0) ? x : Make(Opcode.Xor, Word.I32, int.MinValue, int.MaxValue, x, y);
    }

    /// <summary>The magnitude, less a count if negative: cheaper than the exact one.</summary>
    public Raw Fold(Raw a) =>
        a.Lo >= 0 ? a : a.Hi < 0 ? Subtract(Constant(-1), a) : Make(Opcode.Xor, Word.I32, 0, Math.Max(a.Hi, ~a.Lo), a, ShiftRight(a, 31));

    /// <summary>The left shift that brings the top bit of a value that is not negative to bit 31. For 0 it is 31.</summary>
    public Raw LeadingZeros(Raw a) =>
        Make(Opcode.LeadingZeros, Word.I32, 32 - Interpreter.BitLength(a.Hi | 1), 32 - Interpreter.BitLength(a.Lo | 1), a);

    /// <summary>A left shift by no more than the value's leading zeros, which therefore loses nothing.</summary>
    public Raw Normalise(Raw a, Raw count) =>
        count.IsConstant ? ShiftLeft(a, (int)count.Lo) : Make(Opcode.ShiftLeft, Word.U32, 0, Is(a, 0) ? 0 : uint.MaxValue, a, count);

    /// <summary>A signed word shifted left as far as it goes without losing a bit, and by how many.</summary>
    public (Raw Filled, Raw Count) Fill(Raw a)
    {
        var count = Subtract(LeadingZeros(Fold(a)), Constant(1));
        return count.IsConstant
            ? (ShiftLeft(a, (int)count.Lo), count)
            : (Make(Opcode.ShiftLeft, Word.I32, a.Lo < 0 ? int.MinValue : 0, a.Hi > 0 ? int.MaxValue : 0, a, count), count);
    }

    /// <summary>A shift to the left, or to the right for a negative count, whose result is known to fit an unsigned word.</summary>
    public Raw ShiftEitherWay(Raw a, Raw count)
    {
        var (left, right) = (Max(count, Constant(0)), Max(Negate(count), Constant(0)));
        return ShiftRight(Make(Opcode.ShiftLeft, Word.U32, 0, a.Hi * (decimal)(1L << (int)left.Hi), a, left), right);
    }

    Raw Exact(Opcode opcode, decimal lo, decimal hi, Word? wrap, params Raw[] operands)
    {
        var type = wrap ?? (operands.Any(operand => operand.Type == Word.I64) ? null : Holding(lo, hi)) ?? Word.I64;
        return wrap is null && type == Word.I64 && (!Target.HasLongProducts || lo < long.MinValue || hi > long.MaxValue)
            ? throw new InvalidOperationException($"{opcode} was planned with a result from {lo} to {hi}.")
            : Make(opcode, type, lo, hi, operands);
    }

    static bool Is(Raw a, long value) => a.IsConstant && a.Lo == value;
}
