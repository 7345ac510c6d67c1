namespace EfcGen.Compiler.Graph;

/// <summary>One of C#'s integer types: the 2^<paramref name="Bits"/> whole numbers from <paramref name="Least"/>.</summary>
internal readonly record struct WholeType(double Least, int Bits)
{
    public static WholeType Int => new(int.MinValue, 32);

    public static WholeType UInt => new(0, 32);

    public double Count => Math.Pow(2, Bits);

    public Interval Range => new(Least, Least + Count - 1);

    /// <summary>Whether the low bits of an operation's result follow from the low bits of its operands.</summary>
    public static bool IsModular(Node node) => node is { Kind: Kind.Integer, Op: Op.Add or Op.Subtract or Op.Negate or Op.Multiply };

    public bool Holds(Interval range) => range.Lo >= Least && range.Hi <= Range.Hi;

    /// <summary>The value of this type that has the same low bits. It must have fewer than 63.</summary>
    public long Wrap(long value) => unchecked(((value - (long)Least) & ((1L << Bits) - 1)) + (long)Least);

    public override string ToString() => (Bits, Least < 0) switch
    {
        (8, true) => "sbyte",
        (8, false) => "byte",
        (16, var isSigned) => isSigned ? "short" : "ushort",
        (32, var isSigned) => isSigned ? "int" : "uint",
        (_, var isSigned) => isSigned ? "long" : "ulong",
    };
}
