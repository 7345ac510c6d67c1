using EfcGen.Compiler.Diagnostics;
using EfcGen.Compiler.Integer;

namespace EfcGen.Compiler.Proof;

/// <summary>
/// Shows, from an integer program alone, that no instruction overflows and no shift or table row is out of range: for every
/// raw input, every call of a setter and every state that these can lead to.
/// </summary>
internal static class Prover
{
    /// <exception cref="RefusalException">The program is not shown to be safe.</exception>
    public static void Check(IntegerProgram program, CancellationToken cancellation = default)
    {
        if (FaultOf(program, cancellation) is not { } fault)
        {
            return;
        }

        var label = fault.At is null ? null : LabelNear(program, fault.At);
        var goal = label is null ? "" : $" on the way to '{label.Name}'";
        var subject = fault.At is null ? "" : $"{fault.At.Opcode} in {fault.At.Type}{goal} ";
        throw new RefusalException(Rules.NotProven, label?.Meaning?.Origin.Place ?? program.Design.Place,
            $"The {program.Format} code of '{program.Design.Name}' is not proven safe, so none is written: "
            + $"{subject}{fault.Reason}. "
            + "This is a fault in EfcGen: please report it, with the design's source. A Math.Clamp around the value may avoid it.");
    }

    /// <summary>The first reason why a program is not proven, or null if it is.</summary>
    public static Fault? FaultOf(IntegerProgram program, CancellationToken cancellation = default)
    {
        var outputs = program.Outputs.Select(output => output.Port).ToList();
        var faults = program.Tunables.Select(tunable => Shape.Of(program, tunable.Setter, [tunable.Port], []))
            .Concat([Shape.OfSlots(program), Shape.Of(program, program.Step, program.Inputs, outputs)])
            .Concat(RoutinesOf(program).Select(routine => new Induction(program, routine, cancellation).Fault));
        return faults.FirstOrDefault(fault => fault is not null);
    }

    static IEnumerable<Routine> RoutinesOf(IntegerProgram program) =>
        program.Tunables.Select(tunable => tunable.Setter).Prepend(program.Step);

    /// <summary>The first value of the source that is worked out at or after an instruction.</summary>
    static Label? LabelNear(IntegerProgram program, Instruction instruction) => RoutinesOf(program)
        .SelectMany(routine => routine.Body
            .SkipWhile(other => other != instruction)
            .Where(routine.Labels.ContainsKey)
            .Select(other => routine.Labels[other]))
        .FirstOrDefault(label => label.Meaning is not null);
}
