using EfcGen.Compiler.Integer;

namespace EfcGen.Compiler.Scaling;

/// <summary>An integer of the program being built, with the bounds that plain intervals give it.</summary>
internal readonly record struct Raw(Instruction Code, long Lo, long Hi)
{
    public Word Type => Code.Type;

    public bool IsConstant => Code.Opcode == Opcode.Constant;

    public double Magnitude => Math.Max(Math.Abs((double)Lo), Math.Abs((double)Hi));

    /// <summary>Whether it has so many bits that its last is not worth an instruction.</summary>
    public bool IsWide => Magnitude >= 1 << 24;
}
