using EfcGen.Compiler.Integer;

namespace EfcGen.Compiler.Scaling;

/// <summary>Collects the instructions of a routine. It shares equal ones, folds constants and keeps each one's bounds.</summary>
/// <param name="target">The arithmetic that they may use.</param>
internal sealed partial class Assembler(Target target)
{
    readonly Dictionary<(Opcode, Word, Instruction?, Instruction?, Instruction?, long, bool, Table?), Raw> known = [];
    readonly Dictionary<Instruction, Raw> bounds = [];
    readonly HashSet<Instruction> varying = [];
    readonly List<Instruction> code = [];
    readonly Dictionary<Instruction, Label> labels = [];

    public Target Target { get; } = target;

    /// <summary>In the order that they were made, dead ones included.</summary>
    public IReadOnlyList<Instruction> Code => code;

    public IReadOnlyDictionary<Instruction, Label> Labels => labels;

    public Raw BoundsOf(Instruction instruction) => bounds[instruction];

    /// <summary>Whether the value has already been shifted right by this many bits.</summary>
    public bool HasShifted(Raw value, int count) =>
        known.ContainsKey((Opcode.ShiftRight, Word.I32, value.Code, Constant(count).Code, null, 0, false, null));

    /// <summary>Whether only a setter can change it, so that a step pays nothing for it.</summary>
    public bool IsSettled(Instruction instruction) => !varying.Contains(instruction);

    /// <summary>Labels a value. Where a factor costs nothing, one instruction completes several equations.</summary>
    public Raw Name(Raw value, Label label)
    {
        if (!value.IsConstant)
        {
            var earlier = labels.TryGetValue(value.Code, out var known) ? known : label;
            var kept = earlier.Comments.Where(comment => !label.Comments.Any(later => later.EndsWith(comment, StringComparison.Ordinal)));
            labels[value.Code] = (label.Meaning is null ? earlier : label) with { Comments = [.. kept, .. label.Comments] };
        }

        return value;
    }

    public Raw Name(Raw value, string name, params string[] comments) => Name(value, new Label(name, comments));

    public Raw Constant(long value) =>
        Intern(new(Opcode.Constant, Holding(value, value) ?? Word.I64, []) { Value = value }, value, value);

    /// <summary>A raw input, widened to 32 bits.</summary>
    public Raw Input(int index, Word type)
    {
        var input = Intern(new(Opcode.Input, type, []) { Value = index }, type.Min(), type.Max());
        varying.Add(input.Code);
        return type == Word.U32 ? input : Convert(input, Word.I32);
    }

    /// <summary>An instruction of a Float32 program, of which no more is known than its type.</summary>
    public Raw Unbounded(Instruction instruction)
    {
        var raw = Intern(instruction, instruction.Type.Min(), instruction.Type.Max());
        if (instruction.Opcode == Opcode.Input)
        {
            varying.Add(raw.Code);
        }

        return raw;
    }

    public Raw Load(int index, Slot slot)
    {
        var load = Intern(new(Opcode.Load, slot.Type, []) { Value = index }, slot.Min, slot.Max);
        if (slot.Role != SlotRole.Tunable)
        {
            varying.Add(load.Code);
        }

        return load;
    }

    /// <summary>An element of the slot's array, as the step finds it or as a store leaves it.</summary>
    public Raw LoadAt(Slot slot, Raw position, Instruction? store = null)
    {
        var (opcode, operands) = store is null ? (Opcode.LoadAt, [position.Code]) : (Opcode.ReloadAt, new[] { store, position.Code });
        var load = Intern(new(opcode, slot.Type, operands) { Value = slot.Array!.States[0] }, slot.Min, slot.Max);
        varying.Add(load.Code);
        return load;
    }

    public void Store(int index, Slot slot, Raw value) => code.Add(new(Opcode.Store, slot.Type, [value.Code]) { Value = index });

    public Instruction StoreAt(Slot slot, Raw position, Raw value)
    {
        code.Add(new(Opcode.StoreAt, slot.Type, [value.Code, position.Code]) { Value = slot.Array!.States[0] });
        return code[code.Count - 1];
    }

    public void Output(int index, Word type, Raw value) => code.Add(new(Opcode.Output, type, [value.Code]) { Value = index });

    public Raw Element(Table table, Raw row, int column)
    {
        var entries = Enumerable.Range(0, (int)(row.Hi - row.Lo + 1)).Select(offset => table[row.Lo + offset, column]).ToList();
        return entries.Min() == entries.Max()
            ? Constant(entries[0])
            : Convert(Intern(
                new(Opcode.Element, table.Type, [row.Code]) { Table = table, Value = column }, entries.Min(), entries.Max()), Word.I32);
    }

    public Raw Line(Table table, Raw x, int bits)
    {
        var ends = Enumerable.Range(0, (int)((x.Hi >> bits) - (x.Lo >> bits) + 1)).Select(offset => ((x.Lo >> bits) + offset) << bits)
            .SelectMany(first => new[] { Math.Max(first, x.Lo), Math.Min(first + (1L << bits) - 1, x.Hi) })
            .Select(end => table.LineAt(end, bits)).ToList();
        return x.IsConstant
            ? Constant(ends[0])
            : Intern(new(Opcode.Line, Word.I32, [x.Code]) { Table = table, Value = bits }, ends.Min(), ends.Max());
    }

    /// <summary>The same value in another type, which holds it.</summary>
    public Raw Convert(Raw value, Word type) => value.Lo >= type.Min() && value.Hi <= type.Max()
        ? Wrap(value, type)
        : throw new InvalidOperationException($"A value from {value.Lo} to {value.Hi} was planned to fit {type}.");

    /// <summary>The value's low bits, as another type.</summary>
    public Raw Wrap(Raw value, Word type) => value.Type == type ? value : Make(Opcode.Convert, type, value.Lo, value.Hi, value);

    /// <summary>The 32-bit type that holds a range, signed for choice.</summary>
    static Word? Holding(decimal lo, decimal hi) =>
        lo >= int.MinValue && hi <= int.MaxValue ? Word.I32 : lo >= 0 && hi <= uint.MaxValue ? Word.U32 : null;

    /// <summary>An instruction whose exact result lies in [lo, hi]. It wraps if that does not fit the type.</summary>
    Raw Make(Opcode opcode, Word type, decimal lo, decimal hi, params Raw[] operands)
    {
        var wraps = lo < type.Min() || hi > type.Max();
        var instruction = new Instruction(opcode, type, [.. operands.Select(operand => operand.Code)]) { Wraps = wraps };
        long Operand(int index) => index < operands.Length ? operands[index].Lo : 0;
        return operands.All(operand => operand.IsConstant)
            ? Literal(Interpreter.Evaluate(instruction, Operand(0), Operand(1), Operand(2)), type)
            : wraps ? Explained(Intern(instruction, type.Min(), type.Max()), UsualWrap() is { } cause ? Because(cause) : null)
            : lo == hi ? Literal((long)lo, type)
            : Intern(instruction, (long)lo, (long)hi);
    }

    Raw Literal(long value, Word type) =>
        type == Word.Flag ? Intern(new(Opcode.Constant, type, []) { Value = value }, value, value) : Constant(value);

    Raw Intern(Instruction instruction, long lo, long hi)
    {
        Instruction? Operand(int index) => index < instruction.Operands.Count ? instruction[index] : null;
        var key = (instruction.Opcode, instruction.Type, Operand(0), Operand(1), Operand(2),
            instruction.Value, instruction.Wraps, instruction.Table);
        if (!known.TryGetValue(key, out var raw))
        {
            raw = known[key] = bounds[instruction] = new(instruction, lo, hi);
            code.Add(instruction);
            if (instruction.Operands.Any(varying.Contains))
            {
                varying.Add(instruction);
            }
        }

        return raw;
    }
}
