namespace EfcGen.Compiler.Diagnostics;

/// <summary>EFC05xx: what does not stop a build.</summary>
internal static partial class Rules
{
    public static readonly Rule Inaccurate = new("EFC0501", "An output is not accurate", Severity.Warning);
    public static readonly Rule CoarsePort = new("EFC0502", "A port keeps too few bits", Severity.Warning);
    public static readonly Rule RoundedTunable = new("EFC0503", "Rounding moves a tunable's initial value", Severity.Warning);
    public static readonly Rule Saturates = new("EFC0510", "A value between the ports can be infinite or undefined", Severity.Warning);
    public static readonly Rule Wraps = new("EFC0511", "An int can overflow", Severity.Warning);
    public static readonly Rule PortWastesBits = new("EFC0512", "A port is wider than its value", Severity.Info);
    public static readonly Rule ReachableThrow = new("EFC0520", "Plain C# can throw where firmware goes on", Severity.Warning);
}
