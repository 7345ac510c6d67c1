namespace EfcGen.Compiler.Integer;

/// <summary>An integer type. Arithmetic is in 32 or 64 bits; the 16-bit types are for ports, tables and conversions.</summary>
internal enum Word
{
    /// <summary>A truth value, 0 or 1.</summary>
    Flag,
    I16,
    U16,
    I32,
    U32,
    I64,

    /// <summary>Single precision, in Float32 programs alone. Its raw value is its bits, as an I32.</summary>
    F32,
}

internal static class Words
{
    public static int Bits(this Word word) => word switch
    {
        Word.Flag => 1,
        Word.I16 or Word.U16 => 16,
        Word.I32 or Word.U32 or Word.F32 => 32,
        _ => 64,
    };

    public static bool IsSigned(this Word word) => word is Word.I16 or Word.I32 or Word.I64 or Word.F32;

    public static long Min(this Word word) => word.IsSigned() ? -1L << (word.Bits() - 1) : 0;

    public static long Max(this Word word) => word.IsSigned() ? ~word.Min() : (1L << word.Bits()) - 1;

    /// <summary>Whether they are the least and the greatest value of some number of bits, with a sign or without.</summary>
    public static bool AreBitLimits(long lo, long hi) => hi > 0 && (hi & (hi + 1)) == 0 && (lo == 0 || lo == ~hi);

    /// <summary>The value of this type that has the same low bits.</summary>
    public static long Wrap(this Word word, long value) =>
        word.IsSigned() ? value << (64 - word.Bits()) >> (64 - word.Bits()) : value & word.Max();
}
