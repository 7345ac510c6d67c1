namespace EfcGen.Tooling.Tests.Emulation;

static class Chips
{
    public static TheoryData<string> All { get; } = new("cortex-m0", "cortex-m3", "cortex-m4f", "rv32imc", "rv32ec", "atmega328p");

    /// <summary>The target, or a skipped test where its tools are not installed.</summary>
    public static Target Require(string name)
    {
        var target = Target.Named(name);
        Programs.Require(target.Family.Compiler.Program, target.Family.Emulator.Program);
        return target;
    }
}
