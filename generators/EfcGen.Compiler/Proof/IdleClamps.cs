using EfcGen.Compiler.Integer;

namespace EfcGen.Compiler.Proof;

/// <summary>Drops each constant limit that the proof shows a value never passes. The program's behaviour stays bit for bit.</summary>
internal static class IdleClamps
{
    public static IntegerProgram Remove(IntegerProgram program, CancellationToken cancellation = default)
    {
        Routine Lean(Routine routine) =>
            new Induction(program, routine, cancellation) is { Fault: null } proof ? Rewrite(routine, proof) : routine;
        return program.Map(Lean);
    }

    static Routine Rewrite(Routine routine, Induction proof)
    {
        var (replaced, labels) = (new Dictionary<Instruction, Instruction>(), new Dictionary<Instruction, Label>());
        var (body, hints) = (new List<Instruction>(), new List<Limit>(routine.Hints));
        foreach (var instruction in routine.Body)
        {
            var result = instruction.With([.. instruction.Operands.Select(operand => replaced[operand])]);
            var limits = Limit.Of(instruction);
            var idle = Array.FindAll(limits, proof.Shows);
            var isGone = idle.Length > 0 && idle.Length == limits.Length;
            if (isGone || (idle.Length > 0 && !IsSaturation(instruction)))
            {
                var value = replaced[idle[0].Value];
                var (other, limit) = idle[0].IsUpper ? (Opcode.Max, 1) : (Opcode.Min, 2);
                result = !isGone ? new(other, result.Type, [value, result[limit]]) { Wraps = result.Wraps, Reason = result.Reason }
                    : value.Type != result.Type ? new(Opcode.Convert, result.Type, [value]) { Wraps = result.Wraps }
                    : value;
                hints.AddRange(idle);
            }
            else if (limits.Length == 0 && Guard.Is(instruction) && !proof.MayWrap(instruction))
            {
                result = new(result.Opcode, result.Type, result.Operands) { Wraps = true };
            }

            if (!isGone || result != replaced[idle[0].Value])
            {
                body.Add(result);
            }

            replaced[instruction] = result;
            if (routine.Labels.TryGetValue(instruction, out var label))
            {
                labels[result] = !labels.TryGetValue(result, out var earlier) ? label
                    : (label.Meaning is null ? earlier : label) with { Comments = [.. earlier.Comments.Union(label.Comments)] };
            }
        }

        var used = new HashSet<Instruction>(body.SelectMany(instruction => instruction.Operands));
        body.RemoveAll(instruction => instruction.Opcode == Opcode.Constant && !used.Contains(instruction));
        return new(body, labels) { Hints = [.. hints.Select(hint => hint with { Value = replaced[hint.Value] })] };
    }

    /// <summary>A clamp to a whole number of bits is one instruction on many cores, where one side of it would be three.</summary>
    static bool IsSaturation(Instruction clamp) => Words.AreBitLimits(clamp[1].Value, clamp[2].Value);
}
