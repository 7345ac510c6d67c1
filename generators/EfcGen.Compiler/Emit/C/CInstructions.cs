using EfcGen.Compiler.Emit.Text;
using EfcGen.Compiler.Integer;
using static EfcGen.Compiler.Emit.C.CExpression;

namespace EfcGen.Compiler.Emit.C;

/// <summary>Each computing instruction as a C expression with no undefined behaviour, spelt for the fewest machine instructions.</summary>
internal sealed class CInstructions(TableNames tables, Func<Instruction, CExpression> valueOf)
{
    /// <summary>The result, in whichever type it was computed in.</summary>
    public CExpression Express(Instruction it) => it.Opcode switch
    {
        Opcode.Constant => Literal(it.Value, CType.Of(it.Type)),
        _ when it.IsFloat => CFloats.Express(it, [.. it.Operands.Select(valueOf)]),
        Opcode.Convert when it.Type == Word.Flag && it.Wraps => Binary(As(it[0], CType.U32), "&", Literal(1, CType.U32)),
        Opcode.Convert or Opcode.Store or Opcode.StoreAt or Opcode.Output => valueOf(it[0]),
        Opcode.Add or Opcode.Subtract => Sum(it),
        Opcode.Negate => As(it[0], ArithmeticType(it)).Negated(),
        Opcode.Multiply => Product(it),
        Opcode.Divide => Binary(As(it[0], Promoted(it)), "/", As(it[1], Promoted(it))),
        Opcode.Remainder => Binary(As(it[0], Promoted(it)), "%", As(it[1], Promoted(it))),
        Opcode.MultiplyAddHigh => Call("efc_mac", CType.I32, [.. it.Operands.Select(operand => As(operand, CType.I32))]),
        Opcode.ShiftLeft => ShiftLeft(it),
        Opcode.ShiftRight => ShiftRight(it),
        Opcode.And => Bitwise(it, "and", "&", "&&"),
        Opcode.Or => Bitwise(it, "or", "|", "||"),
        Opcode.Xor => Bitwise(it, "xor", "^", "!="),
        Opcode.LeadingZeros => Call("efc_clz32", CType.U32, As(it[0], CType.U32)),
        Opcode.Abs => Abs(it),
        Opcode.Min => Extreme("min", it),
        Opcode.Max => Extreme("max", it),
        Opcode.Clamp => Clamp(it),
        Opcode.Less => Comparison(it, "<", ">"),
        Opcode.LessOrEqual => Comparison(it, "<=", ">="),
        Opcode.Equal => Comparison(it, "==", "=="),
        Opcode.Not => valueOf(it[0]).Not(),
        Opcode.Select => Choice(it),
        Opcode.Element => Element(it),
        Opcode.Line => Line(it),
        _ => throw new ArgumentException($"{it.Opcode} computes nothing.", nameof(it)),
    };

    static CType Promoted(Instruction it) => CType.Of(it.Type.Promoted());

    // Signed overflow is undefined, so signed arithmetic is only for operands and a result that all fit.
    static CType ArithmeticType(Instruction it) =>
        !it.Wraps && it.Operands.All(operand => operand.AlwaysFits(it.Type.Promoted())) ? Promoted(it) : Promoted(it).Modular;

    static bool IsPowerOfTwo(long value) => (value & (value - 1)) == 0;

    // Left to itself, GCC turns a product with a constant into as many as eleven shifts and adds.
    public static CExpression Factor(CExpression operand) =>
        operand.Constant is { } k && !IsPowerOfTwo(k) ? Call(operand.Type.Helper("factor"), operand.Type, operand) : operand;

    static CExpression Times(CExpression a, CExpression b) =>
        b is { Constant: { } k, Type.Bits: 32 } && !(IsPowerOfTwo(k - 1) || IsPowerOfTwo(k) || IsPowerOfTwo(k + 1))
            ? Call(b.Type.Helper("times"), b.Type, a, b)
            : b is { Constant: null, Type.Bits: 32 } ? Call(b.Type.Helper("mul"), b.Type, a, b)
            : Binary(a, "*", b);

    CExpression As(Instruction value, CType type) => valueOf(value).To(type);

    CExpression Sum(Instruction it)
    {
        var type = ArithmeticType(it);
        var adds = it.Opcode == Opcode.Add;
        return it[1] is { Opcode: Opcode.Constant, Value: < 0 and > int.MinValue }
            ? Binary(As(it[0], type), adds ? "-" : "+", Literal(-it[1].Value, type))
            : Binary(As(it[0], type), adds ? "+" : "-", As(it[1], type));
    }

    CExpression Product(Instruction it)
    {
        CExpression Wide(string helper, Instruction left, CType leftType, Instruction right, CType rightType) =>
            Call(helper, CType.I64, Factor(As(left, leftType)), Factor(As(right, rightType)));

        var (a, b, type) = (it[0], it[1], ArithmeticType(it));
        return it.Type switch
        {
            Word.I64 when a.AlwaysFits(Word.I32) && b.AlwaysFits(Word.I32) => Wide("efc_mul64", a, CType.I32, b, CType.I32),
            Word.I64 when a.AlwaysFits(Word.U32) && b.AlwaysFits(Word.U32) => Wide("efc_umul64", a, CType.U32, b, CType.U32),
            Word.I64 when a.AlwaysFits(Word.I32) && b.AlwaysFits(Word.U32) => Wide("efc_sumul64", a, CType.I32, b, CType.U32),
            Word.I64 when a.AlwaysFits(Word.U32) && b.AlwaysFits(Word.I32) => Wide("efc_sumul64", b, CType.I32, a, CType.U32),
            _ => Times(As(a, type), As(b, type)),
        };
    }

    CExpression ShiftLeft(Instruction it) => Shift(As(it[0], Promoted(it)), "shl", "<<", As(it[1], CType.U32));

    CExpression ShiftRight(Instruction it)
    {
        var (value, count) = (As(it[0], Promoted(it[0])), As(it[1], CType.U32));
        return count.Constant is { } bits and >= 32
            ? Shift(Call("efc_high", CType.I32, value), "shr", ">>", Literal(bits - 32, CType.U32))
            : Shift(value, "shr", ">>", count);
    }

    static CExpression Shift(CExpression value, string family, string symbol, CExpression count) =>
        count.Constant == 0 ? value
        : value.Type.IsSigned ? Call(value.Type.Helper(family), value.Type, value, count)
        : Binary(value, symbol, count);

    CExpression Bitwise(Instruction it, string family, string onBits, string onFlags)
    {
        CExpression Bits(int operand, CType type) => As(it[operand], type).Hexadecimal();

        return it.Operands.All(operand => operand.Type == Word.Flag) ? Binary(Bits(0, CType.Truth), onFlags, Bits(1, CType.Truth))
            : it.Operands.Append(it).All(value => value.AlwaysFits(Word.I32))
                ? Call(CType.I32.Helper(family), CType.I32, Bits(0, CType.I32), Bits(1, CType.I32))
            : Binary(Bits(0, Promoted(it).Modular), onBits, Bits(1, Promoted(it).Modular));
    }

    CExpression Abs(Instruction it)
    {
        var value = As(it[0], Promoted(it[0]));
        var mayBeLeast = it[0].Type == Word.I32 && (it.Wraps || it.Type is Word.U32 or Word.I64);
        return !it[0].Type.IsSigned() ? value
            : mayBeLeast ? Call("efc_magnitude32", CType.U32, value)
            : Call(value.Type.Helper("abs"), value.Type, value);
    }

    CExpression Extreme(string family, Instruction it)
    {
        var type = CType.Of(OperandTypes.Common(it.Operands));
        return Call(type.Helper(family), type, As(it[0], type), As(it[1], type));
    }

    CExpression Clamp(Instruction it)
    {
        var (word, lo, hi) = OperandTypes.Limits(it);
        var type = CType.Of(word);
        var value = As(it[0], type);
        return lo <= it[0].Type.Min() ? Call(type.Helper("min"), type, value, Literal(hi, type))
            : hi >= it[0].Type.Max() ? Call(type.Helper("max"), type, value, Literal(lo, type))
            : Call(type.Helper("clamp"), type, value, Literal(lo, type), Literal(hi, type));
    }

    CExpression Comparison(Instruction it, string symbol, string mirrored)
    {
        var type = CType.Of(OperandTypes.Common(it.Operands));
        var (left, right) = (As(it[0], type), As(it[1], type));
        return left.Constant is null ? Compare(left, symbol, right) : Compare(right, mirrored, left);
    }

    CExpression Choice(Instruction it)
    {
        var type = it.Type == Word.Flag ? CType.Truth : Promoted(it);
        return Select(valueOf(it[0]), As(it[1], type), As(it[2], type));
    }

    CExpression Element(Instruction it)
    {
        var table = it.Table!;
        var column = table.Columns == 1 ? "" : $"[{Numbers.Whole(it.Value)}]";
        return new(Row(table, As(it[0], it[0].Type == Word.U32 ? CType.U32 : CType.I32)) + column, CType.Of(table.Type).Stored);
    }

    CExpression Line(Instruction it)
    {
        var x = As(it[0], CType.I32);
        return Call("efc_line", CType.I32, new(Row(it.Table!, Shift(x, "shr", ">>", Literal(it.Value, CType.U32))), CType.U32), x);
    }

    // Counting from the address of row 0 lets the linker add the offset.
    string Row(Table table, CExpression row) =>
        table.FirstRow == 0 ? $"{tables[table]}[{row.Text}]"
        : table.FirstRow < 0 && -table.FirstRow < table.Rows ? $"(&{tables[table]}[{Numbers.Whole(-table.FirstRow)}])[{row.Text}]"
        : $"{tables[table]}[{Binary(row, table.FirstRow < 0 ? "+" : "-", Literal(Math.Abs(table.FirstRow), row.Type)).Text}]";
}
