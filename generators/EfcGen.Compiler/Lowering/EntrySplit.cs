using EfcGen.Compiler.Graph;
using EfcGen.Compiler.Integer;

namespace EfcGen.Compiler.Lowering;

/// <summary>
/// Makes a routine for each method out of the one that was lowered for them all, by partial evaluation: the selector
/// (see <see cref="Methods"/>) becomes a constant, and what the method neither returns nor stores is dropped.
/// </summary>
internal static class EntrySplit
{
    public static IntegerProgram Apply(IntegerProgram program)
    {
        if (program.Design.Entries.Count == 0)
        {
            return program;
        }

        var methods = Enumerable.Range(0, program.Design.Entries.Count + 1).Select(method => Specialise(program, method)).ToList();
        return program with { Step = methods[0].Routine, Inputs = methods[0].Inputs, Outputs = methods[0].Outputs, Entries = [.. methods.Skip(1)] };
    }

    static Procedure Specialise(IntegerProgram program, int method)
    {
        var design = program.Design;
        var (inputs, outputs) = (design.InputsOf(method).ToList(), design.OutputsOf(method).ToList());
        var idle = new HashSet<string>(
            design.States.Where((_, state) => design.NextIn(state, method) is null).Select(state => state.Signal.Name));
        var (copies, labels) = (new Dictionary<Instruction, Instruction>(), new Dictionary<Instruction, Label>());
        var (code, remainders) = (new List<Instruction>(), new List<Instruction>());
        foreach (var original in program.Step.Body)
        {
            var copy = copies[original] = original.Opcode switch
            {
                Opcode.Input when original.Value == design.Selector() => Constant(method, original.Type),
                Opcode.Input => new(Opcode.Input, original.Type, []) { Value = inputs.IndexOf((int)original.Value) },
                Opcode.Output => new(Opcode.Output, original.Type, [copies[original[0]]]) { Value = outputs.IndexOf((int)original.Value) },
                _ => Fold(original.With([.. original.Operands.Select(operand => copies[operand])])),
            };
            if (program.Step.Labels.TryGetValue(original, out var label) && !labels.ContainsKey(copy))
            {
                labels[copy] = label;
            }

            var slot = copy.IsStore ? program.Slots[(int)copy.Value] : null;
            var isCarry = slot?.Role == SlotRole.Remainder && slot.Name.EndsWith(".Remainder", StringComparison.Ordinal);
            var isIdle = copy is { Opcode: Opcode.Output, Value: < 0 }
                || (slot is not null && !isCarry && idle.Contains(StateIn(slot)))
                || (copy.Opcode == Opcode.Store && copy[0].Opcode == Opcode.Load && copy[0].Value == copy.Value);
            if (!isIdle)
            {
                (isCarry ? remainders : code).Add(copy);
            }
        }

        // A remainder is kept by the methods that work out its sum.
        var carried = new HashSet<long>(Schedule.Live(code).Where(it => it.Opcode == Opcode.Load).Select(load => load.Value));
        code.AddRange(remainders.Where(store => carried.Contains(store.Value)));
        return new(
            Schedule.Of([.. code.Distinct()], labels),
            inputs.ConvertAll(index => program.Inputs[index]),
            outputs.ConvertAll(index => program.Outputs[index]));
    }

    /// <summary>The name of the state that a slot holds, or holds a part of, such as its exponent.</summary>
    static string StateIn(Slot slot) => slot.Role == SlotRole.State ? slot.Name : slot.Name.Substring(0, slot.Name.LastIndexOf('.'));

    static Instruction Fold(Instruction instruction)
    {
        static bool IsKnown(Instruction operand) => operand.Opcode == Opcode.Constant;
        if (instruction.Opcode == Opcode.Select && IsKnown(instruction[0]))
        {
            var arm = instruction[instruction[0].Value != 0 ? 1 : 2];
            return arm.Type == instruction.Type || IsKnown(arm) ? arm : new(Opcode.Convert, instruction.Type, [arm]);
        }

        long Operand(int index) => index < instruction.Operands.Count ? instruction[index].Value : 0;
        return instruction is { Operands.Count: > 0, IsWrite: false, IsLoad: false } && instruction.Operands.All(IsKnown)
            ? Constant(Interpreter.Evaluate(instruction, Operand(0), Operand(1), Operand(2)), instruction.Type)
            : instruction;
    }

    static Instruction Constant(long value, Word type) => new(Opcode.Constant, type, []) { Value = value };
}
