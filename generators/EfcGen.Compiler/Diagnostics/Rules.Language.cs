namespace EfcGen.Compiler.Diagnostics;

internal static partial class Rules
{
    public static readonly Rule Unsupported = new("EFC0101", "The construct is not part of the design language");
    public static readonly Rule NoSource = new("EFC0102", "A call to something that has no source");
    public static readonly Rule BuildTimeOnly = new("EFC0103", "A value must be known at build time");
    public static readonly Rule EndlessLoop = new("EFC0104", "A loop has no known end");
    public static readonly Rule Recursion = new("EFC0105", "A method calls itself");
    public static readonly Rule NotFinite = new("EFC0106", "A constant is not finite");
    public static readonly Rule Throws = new("EFC0107", "The design can throw");
    public static readonly Rule MutableStatic = new("EFC0108", "A static value can change");
    public static readonly Rule ChangingReference = new("EFC0109", "A reference changes from step to step");
    public static readonly Rule TooLarge = new("EFC0110", "The design is too large");
    public static readonly Rule TooDeep = new("EFC0111", "The design is nested too deeply");
    public static readonly Rule BadClass = new("EFC0120", "The class cannot be a design");
    public static readonly Rule BadStep = new("EFC0121", "The design needs one public Step that returns a value");
    public static readonly Rule NoRange = new("EFC0122", "An input has no range");
    public static readonly Rule BadRange = new("EFC0123", "A range is reversed, empty or not finite");
    public static readonly Rule BadPort = new("EFC0124", "A type cannot be a port");
    public static readonly Rule BadTunable = new("EFC0125", "A member cannot be a tunable");
    public static readonly Rule BadSetting = new("EFC0126", "An attribute has a wrong setting");
    public static readonly Rule BadEntry = new("EFC0127", "A method cannot be an entry");
    public static readonly Rule InvalidSource = new("EFC0130", "The design has C# errors");
}
