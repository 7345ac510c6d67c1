using System.Numerics;
using EfcGen.Compiler.Graph;
using EfcGen.Compiler.Integer;

namespace EfcGen.Compiler.Proof;

/// <summary>
/// Bounds every instruction of a routine, by induction over the calls: if none before has failed or left a slot outside
/// its claim, then neither does this one. A loop through the slots takes two passes. The first describes the earlier steps,
/// and so may assume whatever the second then shows of this one.
/// </summary>
internal sealed class Induction
{
    const int MaxAttempts = 3;

    /// <summary>A value that rests on more slots is an atom to other loops, which keeps the work per instruction bounded.</summary>
    const int MaxLoads = 24;

    readonly IntegerProgram program;
    readonly Knowledge knowledge;
    readonly Unrolling history;
    readonly Cases cases;
    readonly Components loops;
    readonly ILookup<Instruction, Limit> wishes;
    readonly Fault?[] faults;
    readonly bool[] wraps;
    readonly HashSet<Instruction> cut = [];

    /// <summary>For a load that follows a load or a store of its slot in the routine, that instruction.</summary>
    readonly Dictionary<Instruction, Instruction> repeats = [];

    /// <summary>For the first load of a slot that only the step writes, the step's last store to it.</summary>
    readonly Dictionary<Instruction, Instruction> feeds = [];

    /// <summary>For a load of an element that the routine has stored: that store, and the later ones that may have replaced it.</summary>
    readonly Dictionary<Instruction, Instruction[]> recalls = [];

    /// <summary>The routine must have a valid <see cref="Shape"/>.</summary>
    public Induction(IntegerProgram program, Routine routine, CancellationToken cancellation)
    {
        (this.program, knowledge, faults) = (program, new(routine.Body), new Fault?[routine.Body.Count]);
        (history, cases, wraps) = (new(knowledge), new(knowledge), new bool[routine.Body.Count]);
        wishes = routine.Body.SelectMany(Limit.Of).Concat(routine.Hints).ToLookup(limit => limit.Value);
        Link(routine);
        loops = new(routine.Body.Count, at => SourcesOf(routine.Body[at]).Select(knowledge.PositionOf));
        foreach (var members in loops.Members)
        {
            cancellation.ThrowIfCancellationRequested();
            if (loops.IsOnCycle(members[0]))
            {
                Close([.. members.OrderBy(at => at)]);
            }
            else
            {
                history.Record(PastsOf(members));
                Visit(members[0], assumed: null);
            }
        }
    }

    /// <summary>The first instruction that is not shown to be safe. If there is one, no bound can be relied on.</summary>
    public Fault? Fault => faults.FirstOrDefault(fault => fault is not null);

    public bool Shows(Limit limit) => knowledge.BoundsOf(limit.Value).Meets(limit.IsUpper, limit.At);

    /// <summary>Whether an instruction that is marked as wrapping is not shown to stay within its type.</summary>
    public bool MayWrap(Instruction instruction) => wraps[knowledge.PositionOf(instruction)];

    public Bounds BoundsOf(Instruction instruction) => knowledge.BoundsOf(instruction);

    void Link(Routine routine)
    {
        var latest = new Dictionary<long, Instruction>();
        foreach (var access in routine.Body.Where(instruction => instruction.Opcode is Opcode.Load or Opcode.Store))
        {
            if (access.Opcode == Opcode.Load && latest.TryGetValue(access.Value, out var earlier))
            {
                repeats[access] = earlier;
            }
            else
            {
                latest[access.Value] = access;
            }
        }

        foreach (var accesses in routine.Body.Where(it => it.Opcode is Opcode.StoreAt or Opcode.ReloadAt).GroupBy(it => it.Value))
        {
            List<Instruction> stores = [];
            foreach (var access in accesses)
            {
                if (access.IsStore)
                {
                    stores.Add(access);
                }
                else if (stores.FindLastIndex(store => store.Position == access.Position) is >= 0 and var last)
                {
                    recalls[access] = [.. stores.Skip(last)];
                }
            }
        }

        if (ReferenceEquals(routine, program.Step))
        {
            var others = program.Routines.Skip(1).SelectMany(other => other.Body);
            var tuned = new HashSet<long>(others.Where(write => write.Opcode == Opcode.Store).Select(store => store.Value));
            var firsts = routine.Body.Where(load => load.Opcode == Opcode.Load && !repeats.ContainsKey(load));
            foreach (var load in firsts.Where(load => !tuned.Contains(load.Value)))
            {
                feeds[load] = latest[load.Value];
            }
        }
    }

    IEnumerable<Instruction> SourcesOf(Instruction instruction) =>
        repeats.TryGetValue(instruction, out var source) || feeds.TryGetValue(instruction, out source)
            ? [source]
            : instruction.Operands.Concat(recalls.TryGetValue(instruction, out var stores) ? stores : []);

    List<Past> PastsOf(int[] members) =>
    [
        .. from at in members
           let load = knowledge.Body[at]
           where feeds.ContainsKey(load)
           select new Past(at, program.Slots[(int)load.Value].Initial, knowledge.FormOf(feeds[load])),
    ];

    /// <summary>A loop's clamps are first taken as idle, which may make it linear. Any not shown so is put back.</summary>
    void Close(int[] members)
    {
        var assumed = new HashSet<Limit>(members.SelectMany(at => wishes[knowledge.Body[at]]));
        for (var attempt = 1; ; attempt++)
        {
            Array.ForEach(members, history.Forget);
            Array.ForEach(members, at => Visit(at, assumed));
            history.Record(PastsOf(members));
            Array.ForEach(members, at => Visit(at, assumed: null));
            if (assumed.RemoveWhere(limit => !Shows(limit)) == 0)
            {
                return;
            }

            assumed.RemoveWhere(_ => attempt == MaxAttempts);
        }
    }

    /// <param name="at">The instruction's position.</param>
    /// <param name="assumed">On a loop's first pass, the limits to take for granted; null where they are to be shown.</param>
    void Visit(int at, HashSet<Limit>? assumed)
    {
        var instruction = knowledge.Body[at];
        var slot = instruction.IsLoad || instruction.IsStore ? program.Slots[(int)instruction.Value] : null;
        var allowed = slot is null ? Bounds.Of(instruction.Type) : new(slot.Min, slot.Max);
        var (bounds, form) = instruction.Opcode switch
        {
            Opcode.Load => Loaded(at, allowed),
            Opcode.ReloadAt when recalls.TryGetValue(instruction, out var stores) =>
                (stores.Select(knowledge.BoundsOf).Aggregate((a, b) => a.Hull(b)), null),
            Opcode.LoadAt or Opcode.ReloadAt => (allowed, null),
            _ => Computed(instruction),
        };
        wraps[at] = slot is null && instruction.Wraps && !bounds.IsInside(allowed);
        if (wraps[at])
        {
            (bounds, form) = (allowed, null);
        }

        (knowledge[at], knowledge.Forms[at]) = (bounds, form ?? Affine.Of(at));
        var duties = bounds.IsInside(allowed) || assumed is not null ? [] : Ends(instruction, allowed);
        foreach (var limit in wishes[instruction].Concat(duties))
        {
            if (!Shows(limit) && (assumed?.Contains(limit) ?? Show(knowledge.Forms[at], limit)))
            {
                knowledge[at] = limit.IsUpper
                    ? Bounds.Min(knowledge[at], Bounds.Point(limit.At))
                    : Bounds.Max(knowledge[at], Bounds.Point(limit.At));
            }
        }

        faults[at] = Undefined(instruction, slot?.Array)
            ?? (knowledge[at].IsInside(allowed) ? null : new(instruction, $"gives {knowledge[at]}, where only {allowed} fits"));
        knowledge[at] = knowledge[at].Within(allowed);
    }

    Fault? Undefined(Instruction instruction, StateArray? array) =>
        (array is null ? Intervals.Domain(instruction) : new(0, array.States.Count - 1)) is { } domain
        && knowledge.BoundsOf(instruction[instruction.Operands.Count - 1]) is var operand && !operand.IsInside(domain)
            ? new(instruction, $"takes {operand}, where only {domain} is defined")
            : null;

    static Limit[] Ends(Instruction value, Bounds bounds) =>
        [new(value, false, (long)bounds.Lo), new(value, true, (long)bounds.Hi)];

    (Bounds, Affine?) Loaded(int at, Bounds claim)
    {
        if (repeats.TryGetValue(knowledge.Body[at], out var earlier))
        {
            return (knowledge.BoundsOf(earlier), knowledge.FormOf(earlier));
        }

        var isDelay = feeds.TryGetValue(knowledge.Body[at], out var store) && !loops.IsOnCycle(at);
        knowledge[at] = isDelay ? knowledge.BoundsOf(store!).Hull(Bounds.Point(program.Slots[(int)store!.Value].Initial)) : claim;
        return (isDelay ? knowledge[at] : history.Reach(at), null);
    }

    (Bounds, Affine?) Computed(Instruction instruction)
    {
        var form = knowledge.Linear(instruction, operand => SeenBy(instruction, operand));
        var bounds = Intervals.Result(instruction, knowledge.BoundsOf);
        var mayCancel = instruction.Opcode is Opcode.Add or Opcode.Subtract;
        return (form is not null && mayCancel ? knowledge.Range(form).Within(bounds) : bounds, form);
    }

    Affine SeenBy(Instruction user, Instruction operand)
    {
        var at = knowledge.PositionOf(operand);
        var form = knowledge.Forms[at];
        if (form.Shares.Length <= MaxLoads || loops[at] == loops[knowledge.PositionOf(user)]
            || form.Atoms.Count(knowledge.IsLoad) <= MaxLoads)
        {
            return form;
        }

        knowledge[at] = cut.Add(operand) ? history.Narrow(form, knowledge[at]) : knowledge[at];
        return Affine.Of(at);
    }

    bool Show(Affine form, Limit limit)
    {
        var (signed, most) = limit.IsUpper ? (form, limit.At) : (-form, -(BigInteger)limit.At);
        return cases.Show(signed, most) || history.Ceiling(signed, most) is not null;
    }
}
