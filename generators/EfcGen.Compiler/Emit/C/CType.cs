using EfcGen.Compiler.Integer;

namespace EfcGen.Compiler.Emit.C;

/// <summary>The essential type of a C expression, in MISRA's sense.</summary>
internal sealed record CType(string Name, int Bits, bool IsSigned)
{
    /// <summary>The result of a comparison. C89 has no type for it, so a variable holds it as <see cref="U32"/>.</summary>
    public static readonly CType Truth = new("", 1, false);
    public static readonly CType I16 = new("int16_t", 16, true);
    public static readonly CType U16 = new("uint16_t", 16, false);
    public static readonly CType I32 = new("int32_t", 32, true);
    public static readonly CType U32 = new("uint32_t", 32, false);
    public static readonly CType I64 = new("int64_t", 64, true);
    public static readonly CType U64 = new("uint64_t", 64, false);
    public static readonly CType Float = new("float", 32, true);

    /// <summary>The type of a variable that holds this.</summary>
    public CType Stored => this == Truth ? U32 : this;

    /// <summary>The unsigned type in which this one's arithmetic can wrap.</summary>
    public CType Modular => Bits == 64 ? U64 : U32;

    public static CType Of(Word? word) => word switch
    {
        null or Word.F32 => Float,
        Word.Flag => Truth,
        Word.I16 => I16,
        Word.U16 => U16,
        Word.I32 => I32,
        Word.U32 => U32,
        _ => I64,
    };

    /// <summary>The member of a family of helpers that takes this type: <c>efc_min32</c>, <c>efc_umin32</c>, <c>efc_minf</c>.</summary>
    public string Helper(string family) =>
        this == Float ? $"efc_{family}f" : $"efc_{(IsSigned ? "" : "u")}{family}{(Bits == 64 ? "64" : "32")}";
}
