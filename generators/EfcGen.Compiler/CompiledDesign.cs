using EfcGen.Compiler.Diagnostics;
using EfcGen.Compiler.Emit;
using EfcGen.Compiler.Integer;
using EfcGen.Compiler.Ranges;

namespace EfcGen.Compiler;

/// <summary>All that the compiler makes of one design.</summary>
/// <param name="Ranged">The design, with its ranges.</param>
/// <param name="Programs">One for each integer format that the design asks for.</param>
/// <param name="Files">For each format in turn: <c>pump_q15.h</c>, <c>pump_q15.c</c> and <c>pump_q15.json</c>.</param>
/// <param name="Twins">The C# source that adds the nested classes <c>Q15</c> and <c>Q31</c> to the design.</param>
/// <param name="Warnings">The warnings and messages of every stage, before any is silenced.</param>
internal sealed record CompiledDesign(
    RangedDesign Ranged,
    IReadOnlyList<IntegerProgram> Programs,
    IReadOnlyList<GeneratedFile> Files,
    GeneratedFile Twins,
    IReadOnlyList<Problem> Warnings)
{
    /// <summary>The program in single precision, if the design asks for it. It has no twin, but the interpreter runs it.</summary>
    public IntegerProgram? Float32 { get; init; }
}
