using EfcGen.Compiler.Graph;
using EfcGen.Compiler.Integer;

namespace EfcGen.Compiler.Lowering;

/// <summary>
/// Keeps each long delay line as a ring, so that a step stores one value and moves none. A ring that is read at many places is
/// written twice into an array of twice its length: its values then always lie in a row, and no index has to wrap.
/// </summary>
internal sealed class Rings
{
    /// <summary>With fewer reads than this, wrapping each index costs less than a second store and the memory for it.</summary>
    const int FewestForDoubling = 4;

    readonly int[] line;
    readonly Dictionary<long, int> ages;
    readonly Word type;
    readonly int length;
    readonly bool isDoubled;
    readonly int origin;
    readonly string name;

    List<Instruction> body = [];
    List<Limit> hints = [];
    Instruction? written;

    Rings(IntegerProgram program, int[] line)
    {
        (this.line, origin, name) = (line, program.Slots.Count, StateArrays.NameOf(program.Design, line));
        ages = line.Select((slot, age) => (slot, age)).ToDictionary(each => (long)each.slot, each => each.age);
        var first = program.Slots[line[0]];
        var isShort = program.Format == NumberFormat.Q15 && first.Min >= short.MinValue && first.Max <= short.MaxValue;
        type = isShort ? Word.I16 : first.Type;

        // With a spare place, the new value can be stored before the oldest is read.
        length = line.Length + 1;
        isDoubled = program.Routines.Any(routine => ReadsOf(routine).Count() >= FewestForDoubling);
    }

    public static IntegerProgram Apply(IntegerProgram program) => new DelayLines(program.Design).All
        .Select(line => line.States.Select(state => state.Index).ToArray())
        .Aggregate(program, (current, line) => CanTurn(current, line) ? new Rings(current, line).Turn(current) : current);

    /// <summary>The slots must be alike, and every routine must move the whole line or none of it.</summary>
    static bool CanTurn(IntegerProgram program, int[] line) =>
        line.Select(slot => program.Slots[slot]).Select(slot => (slot.Type, slot.Min, slot.Max, slot.Lsb, slot.Array)).Distinct()
            .Count() == 1
        && program.Routines.All(routine => StoresOf(routine, line) is var stores && (stores.Count == 0 || Moves(stores, line)));

    static Dictionary<long, Instruction> StoresOf(Routine routine, int[] line) =>
        routine.Body.Where(it => it.Opcode == Opcode.Store).Join(line, store => store.Value, slot => slot, (store, _) => store)
            .ToDictionary(store => store.Value);

    static bool Moves(Dictionary<long, Instruction> stores, int[] line) => stores.Count == line.Length
        && line.Skip(1).Select((slot, before) =>
        Gated(stores[slot]) is var (gates, value) && IsLoadOf(value, line[before])
            && gates.SequenceEqual(Gated(stores[line[0]]).Gates)).All(holds => holds);

    static bool IsLoadOf(Instruction value, long slot) => value.Opcode == Opcode.Load && value.Value == slot;

    /// <summary>
    /// The value that a store gives its slot, and the outcomes, from the outermost in, without which it keeps the old one.
    /// </summary>
    static (List<(Instruction Flag, bool Holds)> Gates, Instruction Value) Gated(Instruction store)
    {
        List<(Instruction, bool)> gates = [];
        var value = store[0];
        while (value.Opcode == Opcode.Select && (IsLoadOf(value[1], store.Value) || IsLoadOf(value[2], store.Value)))
        {
            var holds = IsLoadOf(value[2], store.Value);
            gates.Add((value[0], holds));
            value = value[holds ? 1 : 2];
        }

        return (gates, value);
    }

    /// <summary>The loads of the line that do more than move it.</summary>
    IEnumerable<Instruction> ReadsOf(Routine routine) =>
        Needed(routine).Where(it => it.Opcode == Opcode.Load && ages.ContainsKey(it.Value));

    HashSet<Instruction> Needed(Routine routine) =>
        Schedule.Sources(routine.Body.Where(it => it.IsWrite && !(it.IsStore && ages.ContainsKey(it.Value))).Concat(Entering(routine)));

    /// <summary>The value that a routine moves into the line, and the flags that say when.</summary>
    IEnumerable<Instruction> Entering(Routine routine) => StoresOf(routine, line).TryGetValue(line[0], out var store)
        ? Gated(store).Gates.Select(gate => gate.Flag).Append(Gated(store).Value)
        : [];

    IntegerProgram Turn(IntegerProgram program)
    {
        var (slots, first) = (program.Slots.ToList(), program.Slots[line[0]]);
        slots.Add(new(name + ".Newest", SlotRole.State, Word.I32, 0, 0, length - 1, 1, new(0, length - 1), IsAngle: false));
        int[] places = [.. line, .. Enumerable.Range(slots.Count, (isDoubled ? 2 : 1) * length - line.Length)];
        var array = new StateArray(name, places) { Origin = origin, Turn = length };
        slots.AddRange(places.Skip(line.Length).Select((_, at) =>
            (line.Length + at) % length < line.Length ? slots[line[(line.Length + at) % length]] : first).ToList());
        foreach (var place in places)
        {
            slots[place] = slots[place] with { Type = type, Array = array };
        }

        return (program with { Slots = slots }).Map(Turn);
    }

    Routine Turn(Routine routine)
    {
        var (needed, stores) = (Needed(routine), StoresOf(routine, line));
        if (stores.Count == 0 && !ReadsOf(routine).Any())
        {
            return routine;
        }

        (body, hints, written) = ([], [], null);
        var newest = Add(new(Opcode.Load, Word.I32, []) { Value = origin });
        var next = Wrapped(newest, length - 1);
        var (gates, value) = stores.Count == 0 ? ([], null) : Gated(stores[line[0]]);
        Dictionary<Instruction, Instruction> copies = [];
        Instruction Operand(Instruction user, Instruction operand) =>
            operand == value && written is not null && gates.Count == 0 && isDoubled && IsTap(user)
                ? Read(next, value.Type)
                : copies[operand];
        void Copy(IEnumerable<Instruction> instructions)
        {
            foreach (var it in instructions.Where(it => !copies.ContainsKey(it)))
            {
                copies[it] = it.Opcode == Opcode.Load && ages.TryGetValue(it.Value, out var age)
                    ? Read(isDoubled ? Do(Opcode.Add, Word.I32, next, Constant(age + 1)) : age == 0 ? newest : Wrapped(newest, age),
                        it.Type)
                    : Add(it.With([.. it.Operands.Select(operand => Operand(it, operand))]));
            }
        }

        if (value is not null)
        {
            Copy(routine.Body.Where(Schedule.Sources(Entering(routine)).Contains));
            Write(newest, next, copies[value], gates.ConvertAll(gate => (copies[gate.Flag], gate.Holds)));
        }

        Copy(routine.Body.Where(needed.Contains));
        var labels = routine.Labels.Where(label => copies.ContainsKey(label.Key))
            .ToDictionary(label => copies[label.Key], label => label.Value);
        labels[next] = new(name + ".Next", []);
        return new(body, labels) { Hints = [.. routine.Hints.Select(hint => hint with { Value = copies[hint.Value] }), .. hints] };
    }

    /// <summary>
    /// Whether it starts a filter's term. That reads the new value back from the ring, so that one loop has all the terms.
    /// </summary>
    bool IsTap(Instruction user) => user.Opcode == Opcode.Multiply
        ? user[1].Opcode == Opcode.Constant
        : user.Opcode is Opcode.Add or Opcode.Subtract && user[1].Opcode == Opcode.Load && ages.ContainsKey(user[1].Value);

    void Write(Instruction newest, Instruction next, Instruction value, List<(Instruction Flag, bool Holds)> gates)
    {
        Instruction When(Instruction moved, Instruction kept) => Enumerable.Reverse(gates).Aggregate(
            moved, (inner, gate) => Do(Opcode.Select, kept.Type, gate.Flag, gate.Holds ? inner : kept, gate.Holds ? kept : inner));

        var stored = gates.Count == 0 ? value : When(value, Read(next, value.Type));
        foreach (var place in isDoubled ? [next, Do(Opcode.Add, Word.I32, next, Constant(length))] : new[] { next })
        {
            written = Add(new(Opcode.StoreAt, type, [stored, place]) { Value = line[0] });
        }

        Add(new(Opcode.Store, Word.I32, [When(next, newest)]) { Value = origin });
    }

    /// <summary>(place + steps) mod the length.</summary>
    Instruction Wrapped(Instruction place, int steps)
    {
        if ((length & (length - 1)) == 0)
        {
            return Do(Opcode.And, Word.I32, Do(Opcode.Add, Word.I32, place, Constant(steps)), Constant(length - 1));
        }

        var past = Do(Opcode.Subtract, Word.I32, place, Constant(length - steps));
        var wrapped = Do(
            Opcode.Select, Word.I32, Do(Opcode.Less, Word.Flag, past, Constant(0)), Do(Opcode.Add, Word.I32, past, Constant(length)), past);
        hints.AddRange([new(wrapped, IsUpper: false, 0), new(wrapped, IsUpper: true, length - 1)]);
        return wrapped;
    }

    Instruction Read(Instruction place, Word wide)
    {
        var element = Add(
            new(written is null ? Opcode.LoadAt : Opcode.ReloadAt, type, written is null ? [place] : [written, place]) { Value = line[0] });
        return type == wide ? element : Do(Opcode.Convert, wide, element);
    }

    Instruction Constant(long value) => Add(new(Opcode.Constant, Word.I32, []) { Value = value });

    Instruction Do(Opcode opcode, Word result, params Instruction[] operands) => Add(new(opcode, result, operands));

    Instruction Add(Instruction instruction)
    {
        body.Add(instruction);
        return instruction;
    }
}
