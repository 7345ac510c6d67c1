using EfcGen.Compiler.Graph;
using EfcGen.Compiler.Integer;
using EfcGen.Compiler.Scaling;

namespace EfcGen.Compiler.Lowering.Float;

/// <summary>
/// Makes the instructions of a Float32 program. Nothing proves that program, so each is defined for any operand: integers wrap,
/// and a conversion saturates.
/// </summary>
internal sealed class FloatCode(Assembler assembler)
{
    public Assembler Assembler { get; } = assembler;

    public Raw Real(double value) => Assembler.Unbounded(new(Opcode.Constant, Word.F32, []) { Value = Word.F32.Encode(value) });

    public Raw Whole(long value) => Assembler.Constant(value);

    public Raw Name(Raw value, string name) => Assembler.Name(value, name);

    public Raw Make(Opcode opcode, Word type, params Raw[] operands)
    {
        var wraps = type is Word.I32 or Word.U32 && opcode is not (Opcode.Select or Opcode.Clamp or Opcode.Divide or Opcode.Reinterpret)
            && !(opcode is Opcode.Min or Opcode.Max or Opcode.Remainder or Opcode.ShiftRight
                && operands.All(operand => operand.Type == type));
        var instruction = new Instruction(opcode, type, [.. operands.Select(operand => operand.Code)]) { Wraps = wraps };
        if (!operands.All(operand => operand.IsConstant))
        {
            return Assembler.Unbounded(instruction);
        }

        long Operand(int index) => index < operands.Length ? operands[index].Code.Value : 0;
        var value = Interpreter.Evaluate(instruction, Operand(0), Operand(1), Operand(2));
        return type == Word.F32 ? Real(type.Decode(value)) : type == Word.Flag ? Assembler.Flag(value != 0) : Whole(value);
    }

    public Raw To(Word type, Raw value) => value.Type == type ? value : Make(Opcode.Convert, type, value);

    public Raw Add(Raw a, Raw b) => Make(Opcode.Add, a.Type, a, b);

    public Raw Subtract(Raw a, Raw b) => Make(Opcode.Subtract, a.Type, a, b);

    public Raw Multiply(Raw a, Raw b) => Make(Opcode.Multiply, a.Type, a, b);

    public Raw Divide(Raw a, Raw b) => Make(Opcode.Divide, a.Type, a, b);

    public Raw Negate(Raw a) => Make(Opcode.Negate, a.Type, a);

    public Raw ShiftRight(Raw a, Raw count) => Make(Opcode.ShiftRight, a.Type, a, count);

    /// <summary>The value of one of C#'s types that has an integer's low bits.</summary>
    public Raw Wrap(Raw a, WholeType type)
    {
        var word = To(type.Least < 0 ? Word.I32 : Word.U32, a);
        if (type.Bits >= 32)
        {
            return word;
        }

        var spare = Whole(32 - type.Bits);
        return type.Least < 0
            ? ShiftRight(Make(Opcode.ShiftLeft, Word.I32, word, spare), spare)
            : Make(Opcode.And, Word.U32, word, Whole((1L << type.Bits) - 1));
    }

    public Raw Plus(Raw a, double constant) => constant == 0 ? a : constant < 0 ? Subtract(a, Real(-constant)) : Add(a, Real(constant));

    public Raw Times(Raw a, double constant) => constant == 1 ? a : constant == -1 ? Negate(a) : Multiply(a, Real(constant));

    public Raw Abs(Raw a, Interval range) => range.Lo >= 0 ? a : Make(Opcode.Abs, Word.F32, a);

    public Raw Less(Raw a, Raw b) => Make(Opcode.Less, Word.Flag, a, b);

    public Raw Select(Raw flag, Raw a, Raw b) =>
        flag.IsConstant ? (flag.Code.Value != 0 ? a : b) : a == b ? a : Make(Opcode.Select, a.Type, flag, a, b);

    /// <summary>A float held within constant limits, either of which may be infinite.</summary>
    public Raw Clamp(Raw a, Interval limits) => (double.IsInfinity(limits.Lo), double.IsInfinity(limits.Hi)) switch
    {
        (false, false) => Make(Opcode.Clamp, Word.F32, a, Real(limits.Lo), Real(limits.Hi)),
        (false, true) => Make(Opcode.Max, Word.F32, a, Real(limits.Lo)),
        (true, false) => Make(Opcode.Min, Word.F32, a, Real(limits.Hi)),
        _ => a,
    };

    /// <summary>An integer held within limits that its type holds.</summary>
    public Raw Clamp(Raw a, long lo, long hi) =>
        lo <= a.Type.Min() && hi >= a.Type.Max() ? a : Make(Opcode.Clamp, a.Type, a, Whole(lo), Whole(hi));

    /// <summary>A value with the sign of a float that lies in this range.</summary>
    public Raw Signed(Raw size, Raw like, Interval range) => range.Lo >= 0 ? size : Select(Less(like, Real(0)), Negate(size), size);
}
