using EfcGen.Compiler.Integer;

namespace EfcGen.Compiler.Emit;

/// <summary>The types that operations are carried out in, which C and C# share.</summary>
internal static class OperandTypes
{
    static readonly Word[] Wide = [Word.I32, Word.U32, Word.I64];

    /// <summary>The type of 32 bits or more that holds every value of this one.</summary>
    public static Word Promoted(this Word word) => word is Word.Flag or Word.I16 or Word.U16 ? Word.I32 : word;

    /// <summary>Whether the instruction's type, or its value if it is a constant, shows that it fits.</summary>
    public static bool AlwaysFits(this Instruction value, Word word) => value.Opcode == Opcode.Constant
        ? word.Min() <= value.Value && value.Value <= word.Max()
        : word.Min() <= value.Type.Min() && value.Type.Max() <= word.Max();

    /// <summary>The narrowest type of 32 bits or more in which the values can be compared.</summary>
    public static Word Common(IReadOnlyList<Instruction> values) => Wide.First(word => values.All(value => value.AlwaysFits(word)));

    /// <summary>The limits of a clamp, within the type that it is carried out in.</summary>
    public static (Word Type, long Lo, long Hi) Limits(Instruction clamp)
    {
        var type = clamp[0].Type.Promoted();
        return (type, Math.Max(clamp[1].Value, type.Min()), Math.Min(clamp[2].Value, type.Max()));
    }
}
