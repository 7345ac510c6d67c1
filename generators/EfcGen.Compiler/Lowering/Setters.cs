using EfcGen.Compiler.Graph;
using EfcGen.Compiler.Integer;
using EfcGen.Compiler.Scaling;

namespace EfcGen.Compiler.Lowering;

/// <summary>Moves whatever depends only on tunables out of the step and into their setters.</summary>
internal sealed class Setters
{
    readonly Plan plan;
    readonly Assembler code;
    readonly List<Slot> slots;
    readonly List<(Instruction Value, int Slot)> derived = [];
    readonly Dictionary<Instruction, Instruction> replaced = [];
    readonly Dictionary<Instruction, long> initial = [];

    public Setters(Plan plan, Assembler code, IReadOnlyList<Slot> slots)
    {
        (this.plan, this.code, this.slots) = (plan, code, [.. slots]);
        var live = Schedule.Live(code.Code);
        var step = code.Code.Where(instruction => live.Contains(instruction) && !IsSettled(instruction)).Select(InStep).ToList();
        var labels = replaced.Where(pair => code.Labels.ContainsKey(pair.Key) && pair.Value.Opcode != Opcode.Load)
            .ToDictionary(pair => pair.Value, pair => code.Labels[pair.Key]);
        Step = Schedule.Of(step, labels);
    }

    public Routine Step { get; }

    public IReadOnlyList<Slot> Slots => slots;

    public TunablePort PortOf(int tunable)
    {
        var (port, index) = (plan.Tunables[tunable], plan.Design.States.Count + tunable);
        var argument = new Assembler(code.HasLongProducts);
        argument.Store(index, slots[index], Storage.Accept(argument, 0, port));

        var stores = derived.Where(entry => TunablesIn(entry.Value).Contains(index))
            .Select(entry => new Instruction(Opcode.Store, slots[entry.Slot].Type, [entry.Value]) { Value = entry.Slot });
        var updates = Schedule.Of([.. stores], code.Labels);
        return new(port, slots[index].Initial, updates with { Body = [.. Schedule.Of(argument.Code, argument.Labels).Body, .. updates.Body] });
    }

    /// <summary>The slots that a settled value is computed from.</summary>
    static IEnumerable<int> TunablesIn(Instruction value) =>
        Schedule.Sources([value]).Where(source => source.Opcode == Opcode.Load).Select(load => (int)load.Value);

    bool IsSettled(Instruction instruction) => !instruction.IsWrite && code.IsSettled(instruction);

    Instruction InStep(Instruction instruction)
    {
        if (!replaced.TryGetValue(instruction, out var result))
        {
            // A count of zeros stays beside the shift that it makes safe, where the proof can see the two together.
            var isWorthASlot = IsSettled(instruction)
                && instruction is { Type: Word.I32 or Word.U32, Opcode: not (Opcode.Convert or Opcode.LeadingZeros), Operands.Count: > 0 };
            result = replaced[instruction] = isWorthASlot
                ? Derive(instruction)
                : instruction.With([.. instruction.Operands.Select(InStep)]);
        }

        return result;
    }

    Instruction Derive(Instruction value)
    {
        var (bounds, label) = (code.BoundsOf(value), Described(value));
        var lsb = label is { Meaning: not null } && code.Labels.ContainsKey(value) ? label.Lsb : 1;
        var name = (label?.Name ?? slots[TunablesIn(value).Min()].Name) + ".Derived";
        var range = new Interval(bounds.Lo * lsb, bounds.Hi * lsb);
        slots.Add(new(name, SlotRole.Derived, value.Type, InitialOf(value), bounds.Lo, bounds.Hi, lsb, range, IsAngle: false));
        derived.Add((value, slots.Count - 1));
        return new(Opcode.Load, value.Type, []) { Value = slots.Count - 1 };
    }

    /// <summary>The label of a value, or of the one that it rescales.</summary>
    Label? Described(Instruction value) =>
        code.Labels.TryGetValue(value, out var label) ? label
        : value.Operands.Where(operand => operand.Opcode != Opcode.Constant).ToList() is { Count: 1 } sources ? Described(sources[0])
        : null;

    long InitialOf(Instruction value)
    {
        long Operand(int index) => index < value.Operands.Count ? InitialOf(value[index]) : 0;
        if (!initial.TryGetValue(value, out var known))
        {
            known = initial[value] = value.Opcode == Opcode.Load
                ? slots[(int)value.Value].Initial
                : Interpreter.Evaluate(value, Operand(0), Operand(1), Operand(2));
        }

        return known;
    }
}
