using EfcGen.Compiler.Graph;
using EfcGen.Compiler.Integer;
using EfcGen.Compiler.Scaling;

namespace EfcGen.Compiler.Lowering;

/// <summary>Moves whatever depends only on tunables out of the step and into their setters.</summary>
internal sealed class Setters
{
    readonly Design design;
    readonly IReadOnlyList<Port> ports;
    readonly Func<Assembler, int, Port, Raw> accept;
    readonly Func<Instruction, Interval?>? rangeOf;
    readonly Assembler code;
    readonly List<Slot> slots;
    readonly List<(Instruction Value, int Slot)> derived = [];
    readonly Dictionary<Instruction, Instruction> replaced = [];
    readonly Dictionary<Instruction, long> initial = [];

    /// <param name="design">The design.</param>
    /// <param name="ports">Its tunables.</param>
    /// <param name="accept">Reads a setter's argument, and holds it within its range.</param>
    /// <param name="code">The step, with all that it computes from tunables.</param>
    /// <param name="slots">The slots so far.</param>
    /// <param name="rangeOf">The range of a value, where the assembler has no bounds for it.</param>
    public Setters(
        Design design,
        IReadOnlyList<Port> ports,
        Func<Assembler, int, Port, Raw> accept,
        Assembler code,
        IReadOnlyList<Slot> slots,
        Func<Instruction, Interval?>? rangeOf = null)
    {
        (this.design, this.ports, this.accept, this.code, this.slots, this.rangeOf) = (design, ports, accept, code, [.. slots], rangeOf);
        var live = Schedule.Live(code.Code);
        var step = code.Code.Where(instruction => live.Contains(instruction) && !IsSettled(instruction)).Select(InStep).ToList();
        var labels = replaced.Where(pair => code.Labels.ContainsKey(pair.Key) && pair.Value.Opcode != Opcode.Load)
            .ToDictionary(pair => pair.Value, pair => code.Labels[pair.Key]);
        Step = Schedule.Of(step, labels);
    }

    public Routine Step { get; }

    public IReadOnlyList<Slot> Slots => slots;

    /// <summary>Sets every tunable at once. Null if there is none.</summary>
    public Routine? Prepare => ports.Count == 0 ? null : Setting([.. Enumerable.Range(0, ports.Count)]);

    public TunablePort PortOf(int tunable) => new(ports[tunable], slots[SlotOf(tunable)].Initial, Setting([tunable]));

    int SlotOf(int tunable) => design.States.Count + tunable;

    /// <summary>Stores an input in each of these tunables, and works out again what depends on them.</summary>
    Routine Setting(int[] tunables)
    {
        var arguments = new Assembler(code.Target);
        for (var input = 0; input < tunables.Length; input++)
        {
            var slot = SlotOf(tunables[input]);
            arguments.Store(slot, slots[slot], accept(arguments, input, ports[tunables[input]]));
        }

        var stores = derived.Where(entry => TunablesIn(entry.Value).Intersect(tunables.Select(SlotOf)).Any())
            .Select(entry => new Instruction(Opcode.Store, slots[entry.Slot].Type, [entry.Value]) { Value = entry.Slot });
        var updates = Schedule.Of([.. stores], code.Labels);
        return updates with { Body = [.. Schedule.Of(arguments.Code, arguments.Labels).Body, .. updates.Body] };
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
                && instruction is { Type: Word.I32 or Word.U32 or Word.F32, Opcode: not (Opcode.Convert or Opcode.LeadingZeros), Operands.Count: > 0 };
            result = replaced[instruction] = isWorthASlot
                ? Derive(instruction)
                : StackGuard.Run(() => instruction.With([.. instruction.Operands.Select(InStep)]));
        }

        return result;
    }

    Instruction Derive(Instruction value)
    {
        var (bounds, label) = (code.BoundsOf(value), Described(value));
        var lsb = label is { Meaning: not null } && code.Labels.ContainsKey(value) ? label.Lsb : 1;
        var name = (label?.Name ?? slots[TunablesIn(value).Min()].Name) + ".Derived";
        var range = rangeOf?.Invoke(value) ?? new Interval(bounds.Lo * lsb, bounds.Hi * lsb);
        slots.Add(new(name, SlotRole.Derived, value.Type, InitialOf(value), bounds.Lo, bounds.Hi, lsb, range, IsAngle: false));
        derived.Add((value, slots.Count - 1));
        return new(Opcode.Load, value.Type, []) { Value = slots.Count - 1 };
    }

    /// <summary>The label of a value, or of the one that it rescales.</summary>
    Label? Described(Instruction value) =>
        code.Labels.TryGetValue(value, out var label) ? label
        : value.Operands.Where(operand => operand.Opcode != Opcode.Constant).ToList() is { Count: 1 } sources
            ? StackGuard.Run(() => Described(sources[0]))
        : null;

    long InitialOf(Instruction value)
    {
        long Operand(int index) => index < value.Operands.Count ? StackGuard.Run(() => InitialOf(value[index])) : 0;
        if (!initial.TryGetValue(value, out var known))
        {
            known = initial[value] = value.Opcode == Opcode.Load
                ? slots[(int)value.Value].Initial
                : Interpreter.Evaluate(value, Operand(0), Operand(1), Operand(2));
        }

        return known;
    }
}
