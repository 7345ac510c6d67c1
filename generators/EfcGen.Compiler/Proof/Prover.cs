using EfcGen.Compiler.Diagnostics;
using EfcGen.Compiler.Integer;

namespace EfcGen.Compiler.Proof;

/// <summary>
/// Shows, from an integer program alone, that no instruction overflows and no shift or table row is out of range: for every
/// raw input, every order of calls of the step, the entries and the setters, and every state that these can lead to. It also holds
/// the reason for each wrap and each saturation against the design.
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
        var (wraps, saturations) = (new Wraps(program), new Saturations(program));
        Fault? FaultIn(Procedure procedure)
        {
            var proof = new Induction(program, procedure.Routine, cancellation);
            return proof.Fault ?? wraps.FaultIn(procedure, proof.MayWrap) ?? saturations.FaultIn(procedure.Routine, procedure.Inputs);
        }

        // The setters go before the step and the entries, which read what they derive.
        return Malformation(program) ?? program.Procedures.Reverse().Select(FaultIn).FirstOrDefault(fault => fault is not null);
    }

    /// <summary>The verifier of the Fixed program: the first fault in its <see cref="Shape"/>, or null.</summary>
    public static Fault? Malformation(IntegerProgram program) => WellFormedness.OfSlots(program) ?? program.Procedures
        .Select(each => WellFormedness.Of(program, each.Routine, each.Inputs, [.. each.Outputs.Select(output => output.Port)]))
        .FirstOrDefault(fault => fault is not null);

    /// <summary>The first value of the source that is worked out at or after an instruction.</summary>
    static Label? LabelNear(IntegerProgram program, Instruction instruction) => program.Routines
        .SelectMany(routine => routine.Body
            .SkipWhile(other => other != instruction)
            .Where(routine.Labels.ContainsKey)
            .Select(other => routine.Labels[other]))
        .FirstOrDefault(label => label.Meaning is not null);
}
