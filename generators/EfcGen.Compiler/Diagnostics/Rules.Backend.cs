namespace EfcGen.Compiler.Diagnostics;

/// <summary>The refusals, in one file per stage: EFC01xx the language, EFC02xx ranges, EFC03xx integer code, EFC04xx output.</summary>
internal static partial class Rules
{
    public static readonly Rule DoesNotFit = new("EFC0301", "A value does not fit the format");
    public static readonly Rule NotProven = new("EFC0302", "The integer code could not be proven safe");
    public static readonly Rule NamesCollide = new("EFC0401", "Two designs have the same name in C");
    public static readonly Rule InternalError = new("EFC0901", "The compiler failed");
}
