using EfcGen.Compiler.Emit.Text;
using EfcGen.Compiler.Integer;
using EfcGen.Compiler.Selection;
using static EfcGen.Compiler.Emit.C.CExpression;

namespace EfcGen.Compiler.Emit.C;

/// <summary>Each <see cref="Pattern"/> as a call of its helper.</summary>
internal static class CPatterns
{
    public static CExpression Express(Compute compute, IReadOnlyList<CExpression> operands) => compute.Pattern switch
    {
        Pattern.Rounded => Call("efc_round32", CType.I32, operands[0].To(CType.I32), operands[1].To(CType.U32)),
        Pattern.UpperOfScaled => Call("efc_times_shr16", CType.I32, [.. operands.Select(operand => operand.To(CType.I32))]),
        Pattern.ScaledUpper => Call("efc_shr16_times", CType.I32, [.. operands.Select(operand => operand.To(CType.I32))]),
        Pattern.RoundedHigh => Call("efc_round_high", CType.I32, operands[0].To(CType.I64)),
        Pattern.HighProduct => Product("efc_mul_high", operands),
        Pattern.RoundedProduct => Product("efc_mul_round", operands),
        Pattern.Within when PatternSearch.WindowOf(compute.It) is var (lo, hi, shift) => Compare(
            Call("efc_within32", CType.U32, operands[0].To(CType.I32), Literal(lo, CType.I32), Literal(hi, CType.I32),
                Literal(shift, CType.U32)),
            "!=",
            Literal(0, CType.U32)),
        Pattern.Other => Call("efc_other32", CType.I32, [.. operands.Select(operand => operand.To(CType.I32))]),
        Pattern.Saturation when compute.It[0].Type == Word.I64 => Call("efc_narrow64", CType.I32, operands[0].To(CType.I64)),
        Pattern.Saturation => Call(Saturation(compute.It[1].Value, compute.It[2].Value), CType.I32, operands[0].To(CType.I32)),
        _ => throw new ArgumentException($"{compute.Pattern} has no helper.", nameof(compute)),
    };

    static CExpression Product(string helper, IReadOnlyList<CExpression> factors) =>
        Call(helper, CType.I32, [.. factors.Select(factor => CInstructions.Factor(factor.To(CType.I32)))]);

    public static CExpression Loop(Dot dot, CExpression addend, CExpression position, string array, TableNames tables)
    {
        CExpression Address(string name, CExpression index) => new($"&{name}[{index.Text}]", CType.I32);
        CExpression Element(long offset) => Address(array, offset == 0 ? position : Binary(position, "+", Literal(offset, CType.I32)));

        var sum = dot.Table.Type == Word.I16 ? CType.I32 : CType.I64;
        var kind = dot.Sign switch { 0 => "dot", 1 => "folded", _ => "opposed" };
        CExpression[] samples = dot.Sign == 0 ? [Element(dot.First)] : [Element(dot.First), Element(dot.Mirror)];
        return Call(
            $"efc_{kind}{Numbers.Whole(dot.Table.Type.Bits())}{(dot.IsUnrolled ? "" : "_loop")}",
            sum,
            [addend.To(sum), .. samples, Address(tables[dot.Table], Literal(dot.Row, CType.I32)), Literal(dot.Count, CType.I32)]);
    }

    static string Saturation(long lo, long hi) =>
        lo == 0 ? "efc_usat" + Numbers.Whole(Interpreter.BitLength(hi)) : "efc_ssat" + Numbers.Whole(Interpreter.BitLength(hi) + 1);
}
