using EfcGen.Compiler.Graph;
using EfcGen.Compiler.Integer;
using EfcGen.Compiler.Proof;

namespace EfcGen.Compiler.Peepholes;

/// <summary>
/// Copies a routine, with some instructions computed another way. It knows the bounds and the affine form of each old one.
/// </summary>
internal sealed class Editor
{
    readonly IntegerProgram program;
    readonly Routine routine;
    readonly Lazy<Knowledge> known;
    readonly Dictionary<Instruction, Instruction> copies = [];
    readonly List<Instruction> body = [];
    readonly List<Limit> hints = [];
    readonly Dictionary<Instruction, Label> labels = [];

    public Editor(IntegerProgram program, Routine routine)
    {
        (this.program, this.routine, known) = (program, routine, new(Analyse));
        Users = routine.Body.SelectMany(user => user.Operands, (user, value) => (user, value)).ToLookup(use => use.value, use => use.user);
    }

    public Knowledge Known => known.Value;

    public ILookup<Instruction, Instruction> Users { get; }

    public bool IsCopied(Instruction old) => copies.ContainsKey(old);

    /// <summary>An old instruction in the new routine. One that reads no slot may be asked for before its turn.</summary>
    public Instruction Copy(Instruction old) => copies.TryGetValue(old, out var copy)
        ? copy
        : copies[old] = Keep(old.With(StackGuard.Run(() => old.Operands.Select(Copy).ToList())));

    public Instruction Make(Opcode opcode, Word type, params Instruction[] operands) => Keep(new(opcode, type, operands));

    public Instruction Constant(long value) => Keep(new(Opcode.Constant, Word.I32, []) { Value = value });

    public void Name(Instruction made, Label label) => labels[made] = label;

    /// <summary>Asks the proof to show that a new instruction is within the bounds of the old one that it equals.</summary>
    public void Hint(Instruction made, Instruction old) =>
        hints.AddRange([new(made, false, (long)Known.BoundsOf(old).Lo), new(made, true, (long)Known.BoundsOf(old).Hi)]);

    /// <param name="replace">Makes an instruction of the same value as an old one, or gives null to keep that.</param>
    public Routine Apply(Func<Instruction, Instruction?> replace)
    {
        var isChanged = false;
        foreach (var old in routine.Body.Where(old => !IsCopied(old)))
        {
            var made = replace(old);
            (copies[old], isChanged) = (made ?? Copy(old), isChanged || made is not null);
        }

        if (!isChanged)
        {
            return routine;
        }

        HashSet<Instruction> live = [];
        foreach (var it in Enumerable.Reverse(body).Where(it => it.IsWrite || live.Contains(it)))
        {
            live.UnionWith(it.Operands.Append(it));
        }

        foreach (var old in routine.Body.Where(routine.Labels.ContainsKey))
        {
            labels[copies[old]] = routine.Labels[old];
        }

        var kept = routine.Hints.Select(hint => hint with { Value = copies[hint.Value] }).Concat(hints)
            .Where(hint => live.Contains(hint.Value));
        return new(body.FindAll(live.Contains), labels) { Hints = [.. kept] };
    }

    Instruction Keep(Instruction made)
    {
        body.Add(made);
        return made;
    }

    /// <summary>One pass of intervals. It takes the routine's hints as true, since the result is proven afresh.</summary>
    Knowledge Analyse()
    {
        var (knowledge, limits) = (new Knowledge(routine.Body), routine.Hints.ToLookup(hint => hint.Value));
        for (var at = 0; at < routine.Body.Count; at++)
        {
            var it = routine.Body[at];
            var slot = it.IsLoad ? program.Slots[(int)it.Value] : null;
            var bounds = slot is null ? Intervals.Result(it, knowledge.BoundsOf) : new(slot.Min, slot.Max);
            var wraps = it.Wraps && !bounds.IsInside(Bounds.Of(it.Type));
            knowledge[at] = limits[it].Aggregate(wraps ? Bounds.Of(it.Type) : bounds.Within(Bounds.Of(it.Type)), (within, limit) =>
                limit.IsUpper ? Bounds.Min(within, Bounds.Point(limit.At)) : Bounds.Max(within, Bounds.Point(limit.At)));
            knowledge.Forms[at] = (wraps ? null : knowledge.Linear(it, knowledge.FormOf)) ?? Affine.Of(at);
        }

        return knowledge;
    }
}
