namespace EfcGen.Compiler.Diagnostics;

internal static partial class Rules
{
    public static readonly Rule UnboundedState = new("EFC0201", "A state can grow without limit");
    public static readonly Rule UnstableFilter = new("EFC0202", "A filter is not stable");
    public static readonly Rule ZeroDivisor = new("EFC0203", "A divisor can be 0");
    public static readonly Rule OutsideDomain = new("EFC0204", "A function can reach its pole");
    public static readonly Rule IndexOutOfRange = new("EFC0205", "An index can be out of range");
    public static readonly Rule ValueNotFinite = new("EFC0206", "A value can be too large for any format");
    public static readonly Rule IntegerOverflow = new("EFC0207", "An integer is too large");
}
