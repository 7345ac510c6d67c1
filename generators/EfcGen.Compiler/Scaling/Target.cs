using EfcGen.Compiler.Graph;
using EfcGen.Compiler.Integer;

namespace EfcGen.Compiler.Scaling;

/// <summary>The arithmetic that a format may use, and what it aims for with it. Every other value has 32 bits.</summary>
/// <param name="Port">The type of a port, and of the samples and taps of a FIR filter.</param>
/// <param name="Product">The widest type that a product can have.</param>
/// <param name="TableBits">The bits that a table gives with one product for each step of Horner's rule.</param>
/// <param name="RemainderBits">The bits below a state's last that a constant increment keeps.</param>
/// <param name="Precision">Its usual tolerances.</param>
internal sealed record Target(Word Port, Word Product, int TableBits, int RemainderBits, Precision Precision)
{
    public static Target Q15 { get; } = new(Word.I16, Word.U32, TableBits: 17, RemainderBits: 24, Precision.Q15);

    public static Target Q31 { get; } = new(Word.I32, Word.I64, TableBits: 31, RemainderBits: 32, Precision.Q31);

    /// <summary>The bits of a port, without its sign.</summary>
    public int PortBits => Port.Bits() - 1;

    /// <summary>What a product is planned to reach.</summary>
    public double ProductRoom => Scales.Room * Scales.Power(Product.Bits() - 32);

    /// <summary>Whether two whole words can be multiplied, so that neither factor need give up bits.</summary>
    public bool HasLongProducts => Product == Word.I64;

    public static Target Of(NumberFormat format) => format == NumberFormat.Q15 ? Q15 : Q31;
}
