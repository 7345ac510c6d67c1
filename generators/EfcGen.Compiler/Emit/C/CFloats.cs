using EfcGen.Compiler.Integer;
using static EfcGen.Compiler.Emit.C.CExpression;

namespace EfcGen.Compiler.Emit.C;

/// <summary>Each instruction that computes with floats as a C expression.</summary>
internal static class CFloats
{
    public static CExpression Express(Instruction it, CExpression[] x) => it.Opcode switch
    {
        Opcode.Convert when it.Type == Word.F32 => x[0].To(CType.Float),
        Opcode.Convert => Call(it.Type == Word.U32 ? "efc_utruncate" : "efc_truncate", CType.Of(it.Type), x),
        Opcode.Reinterpret => Call(it.Type == Word.F32 ? "efc_from_bits" : "efc_bits", CType.Of(it.Type), x),
        Opcode.Add => Binary(x[0], "+", x[1]),
        Opcode.Subtract => Binary(x[0], "-", x[1]),
        Opcode.Multiply => Binary(x[0], "*", x[1]),
        Opcode.Divide => Binary(x[0], "/", x[1]),
        Opcode.Negate => x[0].Negated(),
        Opcode.Root => Call(IsSumOfSquares(it[0]) ? "efc_rootf" : "efc_sqrtf", CType.Float, x),
        Opcode.WrapAngle => Call("efc_wrap", CType.Float, x),
        Opcode.Abs => Call("efc_absf", CType.Float, x),
        Opcode.Min => Call("efc_minf", CType.Float, x),
        Opcode.Max => Call("efc_maxf", CType.Float, x),
        Opcode.Clamp when Word.F32.Decode(it[1].Value) == -Word.F32.Decode(it[2].Value) => Call("efc_limitf", CType.Float, x[0], x[2]),
        Opcode.Clamp => Call("efc_clampf", CType.Float, x),
        Opcode.Less => it[0].Opcode == Opcode.Constant ? Compare(x[1], ">", x[0]) : Compare(x[0], "<", x[1]),
        Opcode.LessOrEqual => it[0].Opcode == Opcode.Constant ? Compare(x[1], ">=", x[0]) : Compare(x[0], "<=", x[1]),
        Opcode.Equal => Compare(x[0], "==", x[1]),
        _ => throw new ArgumentException($"{it.Opcode} is not defined for floats.", nameof(it)),
    };

    static bool IsSumOfSquares(Instruction value) =>
        value.Opcode == Opcode.Add && value.Operands.All(term => term.Opcode == Opcode.Multiply && term[0] == term[1]);
}
