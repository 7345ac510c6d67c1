using System.Numerics;
using EfcGen.Compiler.Integer;

namespace EfcGen.Compiler.Proof;

/// <summary>What each operation can give on unbounded integers, from the bounds of its operands.</summary>
internal static class Intervals
{
    const int MaxDepth = 6;

    /// <summary>The values for which an operation's last operand is allowed, if it is a count, a row or a word to scan.</summary>
    public static Bounds? Domain(Instruction instruction) => instruction.Opcode switch
    {
        Opcode.ShiftLeft => new(0, instruction.Type.Bits() - 1),
        Opcode.ShiftRight => new(0, instruction[0].Type.Bits() - 1),
        Opcode.LeadingZeros => new(0, uint.MaxValue),
        Opcode.Line => new(
            instruction.Table!.FirstRow << (int)instruction.Value,
            ((instruction.Table.FirstRow + instruction.Table.Rows) << (int)instruction.Value) - 1),
        Opcode.Element => new(instruction.Table!.FirstRow, instruction.Table.FirstRow + instruction.Table.Rows - 1),
        _ => null,
    };

    /// <summary>The exact result of any instruction but a load, where its operands are within its <see cref="Domain"/>.</summary>
    public static Bounds Result(Instruction instruction, Func<Instruction, Bounds> boundsOf)
    {
        if (instruction.Operands.Count == 0)
        {
            return instruction.Opcode == Opcode.Constant ? Bounds.Point(instruction.Value) : Bounds.Of(instruction.Type);
        }

        var (a, last) = (boundsOf(instruction[0]), boundsOf(instruction[instruction.Operands.Count - 1]));
        var b = Domain(instruction) is { } domain ? last.Within(domain) : last;
        return instruction.Opcode switch
        {
            Opcode.Add => a + b,
            Opcode.Subtract => a + -b,
            Opcode.Negate => -a,
            Opcode.Multiply => Plain(instruction[0]) == Plain(instruction[1]) ? a.Abs() * a.Abs() : a * b,
            Opcode.MultiplyAddHigh => a + ((boundsOf(instruction[1]) * b + Bounds.Of(Word.U32)) >> 32),
            Opcode.ShiftLeft =>
                Normalised(instruction, a * new Bounds(BigInteger.One << (int)b.Lo, BigInteger.One << (int)b.Hi), boundsOf),
            Opcode.ShiftRight => (a >> (int)b.Lo).Hull(a >> (int)b.Hi),
            Opcode.Xor when IsSignOf(instruction[1], instruction[0], boundsOf) => new(0, BigInteger.Max(a.Hi, -a.Lo - 1)),
            Opcode.And or Opcode.Or or Opcode.Xor => Bitwise(instruction.Opcode, a, b),
            Opcode.LeadingZeros => new(32 - BitLength(b.Hi | 1), 32 - BitLength(b.Lo | 1)),
            Opcode.Abs => a.Abs(),
            Opcode.Min => Bounds.Min(a, b),
            Opcode.Max => Bounds.Max(a, b),
            Opcode.Clamp => a.Within(new(instruction[1].Value, instruction[2].Value)),
            Opcode.Less => Truth(a.Hi < b.Lo, a.Lo < b.Hi),
            Opcode.LessOrEqual => Truth(a.Hi <= b.Lo, a.Lo <= b.Hi),
            Opcode.Equal => Truth(a.IsPoint && a == b, a.Lo <= b.Hi && b.Lo <= a.Hi),
            Opcode.Not => Bounds.Point(1) + -a,
            Opcode.Select => a.Hi.IsZero ? b : a.Lo.IsOne ? boundsOf(instruction[1]) : b.Hull(boundsOf(instruction[1])),
            Opcode.Line => Lines(instruction, (long)b.Lo, (long)b.Hi),
            Opcode.Element => Entries(instruction, (long)b.Lo, (long)b.Hi),
            Opcode.Convert or Opcode.Store or Opcode.StoreAt or Opcode.Output => a,
            _ => throw new ArgumentException($"The proof has no rule for {instruction.Opcode}.", nameof(instruction)),
        };
    }

    /// <summary>A value before any conversions that keep it.</summary>
    public static Instruction Plain(Instruction value)
    {
        while (value is { Opcode: Opcode.Convert, Wraps: false })
        {
            value = value[0];
        }

        return value;
    }

    static Bounds Truth(bool isSure, bool isPossible) => new(isSure ? 1 : 0, isPossible ? 1 : 0);

    /// <summary>Whether a mask is −1 where a value is negative and else 0, so that their xor is not negative.</summary>
    static bool IsSignOf(Instruction mask, Instruction value, Func<Instruction, Bounds> boundsOf) =>
        Plain(mask) is { Opcode: Opcode.ShiftRight, Wraps: false } shift && Plain(shift[0]) == Plain(value)
            && boundsOf(shift).IsInside(new(-1, 0));

    static int BitLength(BigInteger value) => value.IsZero ? 0 : 1 + BitLength(value >> 1);

    static Bounds Entries(Instruction element, long first, long last)
    {
        var (lo, hi) = (long.MaxValue, long.MinValue);
        for (var row = first; row <= last; row++)
        {
            var entry = element.Table![row, element.Value];
            (lo, hi) = (Math.Min(lo, entry), Math.Max(hi, entry));
        }

        return new(lo, hi);
    }

    /// <summary>A straight line is at its extremes where a row or the operand's range ends.</summary>
    static Bounds Lines(Instruction line, long first, long last)
    {
        var (bits, lo, hi) = ((int)line.Value, long.MaxValue, long.MinValue);
        for (var start = first; start <= last; start = ((start >> bits) + 1) << bits)
        {
            var (a, b) = (line.Table!.LineAt(start, bits), line.Table.LineAt(Math.Min(last, start | ((1L << bits) - 1)), bits));
            (lo, hi) = (Math.Min(lo, Math.Min(a, b)), Math.Max(hi, Math.Max(a, b)));
        }

        return new(lo, hi);
    }

    static Bounds Bitwise(Opcode opcode, Bounds a, Bounds b)
    {
        // Above this many bits both operands are all sign, and so is the result.
        var both = a.Hull(b);
        var ones = (BigInteger.One << BitLength(BigInteger.Max(both.Hi, -both.Lo - 1))) - 1;
        return opcode switch
        {
            _ when a.IsPoint && b.IsPoint =>
                Bounds.Point(opcode == Opcode.And ? a.Lo & b.Lo : opcode == Opcode.Or ? a.Lo | b.Lo : a.Lo ^ b.Lo),
            Opcode.And when a.Lo >= 0 || b.Lo >= 0 => new(0, BigInteger.Min(a.Lo >= 0 ? a.Hi : b.Hi, b.Lo >= 0 ? b.Hi : a.Hi)),
            Opcode.Or when both.Lo >= 0 => new(BigInteger.Max(a.Lo, b.Lo), ones),
            _ => new(both.Lo >= 0 ? 0 : -ones - 1, ones),
        };
    }

    /// <summary>A shift by the leading zeros of a value that is no smaller, or by some of their bits, stays within 32 bits.</summary>
    static Bounds Normalised(Instruction shift, Bounds plain, Func<Instruction, Bounds> boundsOf)
    {
        var (value, count) = (Plain(shift[0]), Plain(shift[1]));
        if (IsSpareBitsOf(count, value, boundsOf))
        {
            return plain.Within(Bounds.Of(Word.I32));
        }

        var zeros = count is { Opcode: Opcode.And, Wraps: false } ? Plain(count[0]) : count;
        if (zeros is not { Opcode: Opcode.LeadingZeros, Wraps: false } || boundsOf(shift[0]).Lo < 0)
        {
            return plain;
        }

        var fillsWord = zeros == count && value == Plain(zeros[0]) && boundsOf(shift[0]).Lo > 0;
        return IsAtMost(value, zeros[0], boundsOf, MaxDepth) ? plain.Within(new(fillsWord ? 1L << 31 : 0, uint.MaxValue)) : plain;
    }

    /// <summary>Whether a count is one less than the leading zeros of a value, or of its complement where it is negative.</summary>
    static bool IsSpareBitsOf(Instruction count, Instruction value, Func<Instruction, Bounds> boundsOf)
    {
        if (count is not { Opcode: Opcode.Subtract, Wraps: false } || boundsOf(count[1]) != Bounds.Point(1)
            || Plain(count[0]) is not { Opcode: Opcode.LeadingZeros, Wraps: false } zeros)
        {
            return false;
        }

        var folded = Plain(zeros[0]);
        return folded == value || (!folded.Wraps && folded.Opcode switch
        {
            Opcode.Xor => Plain(folded[0]) == value && IsSignOf(folded[1], value, boundsOf),
            Opcode.Subtract => Plain(folded[1]) == value && boundsOf(folded[0]) == Bounds.Point(-1),
            _ => false,
        });
    }

    static bool IsAtMost(Instruction small, Instruction large, Func<Instruction, Bounds> boundsOf, int depth)
    {
        var (y, x) = (Plain(small), Plain(large));
        var covers = x.Opcode == Opcode.Max || (x.Opcode == Opcode.Or && x.Operands.All(operand => boundsOf(operand).Lo >= 0));
        return y == x || boundsOf(y).Hi <= boundsOf(x).Lo || (depth > 0 && (
            (covers && !x.Wraps && x.Operands.Any(operand => IsAtMost(y, operand, boundsOf, depth - 1)))
            || (y is { Opcode: Opcode.Min, Wraps: false }
                && y.Operands.Any(operand => IsAtMost(operand, x, boundsOf, depth - 1)))));
    }
}
