namespace EfcGen.Compiler.Frontend;

/// <summary>How large a design may be. docs/language.md states these.</summary>
internal static class Limits
{
    /// <summary>Operations in one step, once loops are unrolled and calls inlined.</summary>
    public const int Operations = 50_000;

    /// <summary>The same before those that reach no output are dropped.</summary>
    public const int DraftOperations = 4 * Operations;

    public static readonly string TooManyOperations =
        $"One step has more than {Operations} operations once it is unrolled. Shorten its loops and arrays, or split the design.";

    /// <summary>Expressions evaluated and array elements touched while reading one design.</summary>
    public const int Work = 10_000_000;

    public const int ArrayLength = 65_536;

    /// <summary>Elements of an array input, and steps in a block.</summary>
    public const int PortLength = 4096;

    /// <summary>Turns of a loop whose end, so far, depends on values of the running design.</summary>
    public const int UncertainTurns = 1024;

    public const int CallDepth = 256;

    /// <summary>Expressions and statements inside one another, counted through calls.</summary>
    public const int Nesting = 10_000;

    /// <summary>Brackets inside one another. Roslyn's parser takes time in the square of this.</summary>
    public const int Brackets = 4096;

    /// <summary>Structs inside one another.</summary>
    public const int StructDepth = 64;

    /// <summary>LINQ operators in one chain.</summary>
    public const int QueryDepth = 64;
}
