using EfcGen.Compiler.Integer;

namespace EfcGen.Compiler.Selection;

/// <summary>Rough cycles on a Cortex-M, which decide between a branch and a select.</summary>
internal static class Costs
{
    /// <summary>A taken branch costs 2 or 3 cycles, so arms that cost less than this are computed and selected.</summary>
    public const int WorthABranch = 5;

    /// <summary>The most work that is moved ahead of a branch so that a later test of the same flag can share it.</summary>
    public const int MostMoved = 24;

    public static int Of(Routine routine) => routine.Body.Sum(Of);

    public static int Of(Instruction instruction) => instruction.Opcode switch
    {
        _ when Demand.IsFree(instruction) => 0,
        Opcode.Convert or Opcode.Not => 0,

        // The upper half of a word can be loaded by itself.
        Opcode.ShiftRight when instruction[0].Opcode == Opcode.Load && instruction[1] is { Opcode: Opcode.Constant, Value: 16 } => 0,
        Opcode.Multiply or Opcode.MultiplyAddHigh or Opcode.Element or Opcode.Min or Opcode.Max or Opcode.Abs or Opcode.Select => 2,
        Opcode.Clamp or Opcode.LeadingZeros => 3,
        Opcode.Line or Opcode.WrapAngle => 6,
        Opcode.Divide or Opcode.Remainder or Opcode.Root => 12,
        _ => 1,
    };
}
