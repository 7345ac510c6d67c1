using EfcGen.Compiler.Diagnostics;
using EfcGen.Compiler.Frontend.Interface;
using EfcGen.Compiler.Frontend.Values;
using EfcGen.Compiler.Graph;

namespace EfcGen.Compiler.Frontend.States;

/// <summary>
/// Finds which slots are state. It supposes that none is, reads the step, makes a state of each slot that changed, and reads
/// again until no more do. So a field that never changes is a constant, and can size a loop, whether or not it is readonly.
/// </summary>
internal sealed class StateSearch(
    Survey survey, IReadOnlyList<TunableSlot> tunables, GraphBuilder graph, Memory memory, Cursor cursor)
{
    // Giving up on an idle state costs a word of RAM and is never wrong.
    const int MostRetreats = 4;

    readonly Saturation saturation = new(survey, graph, memory, cursor);
    readonly HashSet<Holder> varying = [];
    readonly Dictionary<Holder, Unusable> lost = [];
    readonly Dictionary<Holder, Value> starts = [];
    readonly List<Reading> readings = [];
    int advances;
    int retreats;
    int lostBefore;

    /// <summary>The node of each state, as the last reading found it.</summary>
    public IReadOnlyList<Node> Nodes => [.. Varying.Select(slot => Scalars.NodeOf(starts[slot])!)];

    IEnumerable<Holder> Varying => survey.Slots.Where(varying.Contains);

    public string NameOf(Node state) => Varying.ElementAt(state.Index).Signal.Name;

    /// <summary>The states of the last reading, live or not.</summary>
    /// <param name="selector">Gives the input that says which method is called.</param>
    public IReadOnlyList<State> States(Func<Node> selector) => [.. Varying.Select(slot =>
        new State(slot.Signal, Scalars.NodeOf(slot.Initial)?.Value ?? 0, Next(slot, selector))
        {
            Limit = saturation.LimitOf(slot),
            IsWatched = IsWatched(slot),
        })];

    /// <summary>Sets memory as a method finds it. A reading takes <c>Step</c>, which is 0, and then each entry.</summary>
    public void Begin(int method)
    {
        if (method == 0)
        {
            readings.Clear();
            lostBefore = lost.Count;
        }

        saturation.Begin(method);
        memory.History.GoTo(null);
        starts.Clear();
        var leaves = Varying.Select((slot, index) => (slot, graph.State(index, slot.Signal)))
            .Concat(tunables.Select((each, index) => (each.Holder, graph.Tunable(index, each.Tunable))));
        foreach (var (slot, node) in leaves)
        {
            memory.Write(slot.Variable, starts[slot] = Scalars.ValueOf(node, slot.Type));
            saturation.Start(slot, node);
        }

        foreach (var slot in lost.Keys)
        {
            memory.Write(slot.Variable, starts[slot] = lost[slot]);
        }

        memory.Written.Clear();
    }

    /// <summary>Looks at memory as a method left it.</summary>
    public void End()
    {
        var ends = new Dictionary<Holder, Value>();
        readings.Add(new(ends, Settle(ends), new(memory.Written)));
    }

    /// <summary>Whether the methods must be read again.</summary>
    public bool Revise()
    {
        var candidates = readings.SelectMany(reading => reading.Touched).Distinct()
            .Where(slot => !starts.ContainsKey(slot) && slot.Initial is Scalar or Compound).ToList();
        var changed = candidates.FindAll(slot => IsWatched(slot) || EndsOf(slot).Any(end => !IsSame(end, slot.Initial)));
        if (changed.Count > 0 || lost.Count > lostBefore)
        {
            // A delay line full of zeros would change one tap per reading. From the second on, all that is written counts.
            varying.UnionWith(advances++ == 0 || retreats > 0 ? changed : candidates);
            return true;
        }

        var idle = Varying.Where(
            slot => !IsWatched(slot) && EndsOf(slot).All(end => IsSame(end, starts[slot]) || IsSame(end, slot.Initial)))
            .ToList();
        if (idle.Count > 0 && retreats++ < MostRetreats)
        {
            varying.ExceptWith(idle);
            return true;
        }

        if (saturation.FindLastWrites(readings.ConvertAll(reading => reading.Written)))
        {
            return true;
        }

        readings.ForEach(RefuseOtherWrites);
        return false;
    }

    IEnumerable<Value> EndsOf(Holder slot) => readings.Select(reading => reading.Ends[slot]);

    Node Next(Holder slot, Func<Node> selector)
    {
        var start = Scalars.NodeOf(starts[slot])!;
        var ends = EndsOf(slot).Select(end => Scalars.NodeOf(end) ?? graph.Constant(0)).ToList();
        var otherwise = ends.Contains(start) ? start : ends[0];
        return Enumerable.Range(0, ends.Count).Where(method => ends[method] != otherwise)
            .Aggregate(otherwise, (rest, method) => graph.Dispatch(selector(), method, ends[method], rest));
    }

    /// <summary>Fills in what each slot holds, and returns the slots that the method may have changed.</summary>
    List<Holder> Settle(Dictionary<Holder, Value> ends)
    {
        var written = new List<Holder>();
        var replaced = new Dictionary<Cell, Value>();
        var claimed = new HashSet<Value>();
        cursor.Spend(survey.Slots.Count);
        foreach (var slot in survey.Slots)
        {
            var end = ends[slot] = slot.Within(replaced.TryGetValue(slot.Cell, out var content) ? content : memory.Peek(slot.Cell));
            if (content is null && !memory.Written.ContainsKey(slot.Cell))
            {
                continue;
            }

            written.Add(slot);
            ends[slot] = end is Scalar number ? saturation.Saturated(slot, number.Node) : end;
            if (slot.Initial is Scalar or Compound || end == slot.Initial || lost.ContainsKey(slot))
            {
                continue;
            }

            // state = state with { … } makes a new object on each step. Firmware keeps the old one, and copies into it.
            if (slot.Initial is Reference old && survey.IsExclusive(old) && CanStandFor(end, old, claimed))
            {
                for (var index = 0; index < old.Cells.Count; index++)
                {
                    replaced[old.Cells[index]] = memory.CellAt(end, index);
                }
            }
            else
            {
                lost[slot] = slot.Initial as Unusable ?? new([new(
                    Rules.ChangingReference,
                    memory.Written.TryGetValue(slot.Cell, out var write) ? write.Last.Place : slot.Route.Place,
                    $"'{slot.Route.Name}' refers to one thing before this and to another after it, and a later step reads it. "
                    + "Create it where it is declared and change its contents, or keep an enum that says which to use.")]);
            }
        }

        return written;
    }

    /// <summary>Whether no code could tell <paramref name="end"/> from <paramref name="old"/> with the same contents.</summary>
    bool CanStandFor(Value end, Reference old, HashSet<Value> claimed)
    {
        var cases = new HashSet<Value>();
        for (var pending = new Stack<Value>([end]); pending.Count > 0; cursor.Spend(1))
        {
            var value = pending.Pop();
            if (value is Choice choice)
            {
                pending.Push(choice.WhenTrue);
                pending.Push(choice.WhenFalse);
            }
            else
            {
                cases.Add(value);
            }
        }

        bool Claim(Reference other) => other.Cells.TrueForAll(cell => cell.Era == Era.Step) && claimed.Add(other);
        return cases.All(each => each is Reference other && other.Type == old.Type && other.Cells.Count == old.Cells.Count
            && (other == old || old.Type.IsImmutableRecord || Claim(other)));
    }

    void RefuseOtherWrites(Reading reading)
    {
        foreach (var slot in tunables.Select(each => each.Holder).Where(slot => !IsSame(reading.Ends[slot], starts[slot])))
        {
            var place = reading.Written.TryGetValue(slot.Cell, out var write) ? write.Last.Place : slot.Route.Place;
            Tunables.Refuse(
                cursor, place, slot.Route.Name, "Step changes it, and only firmware may. Keep the changing value in another field");
        }

        foreach (var write in reading.Written.Where(pair => pair.Key.Name is null).Select(pair => pair.Value))
        {
            cursor.Refuse(
                Rules.Unsupported,
                write.Last.Place,
                $"'{write.Last.Text}' changes something that only a delegate holds on to. Keep it in a field.");
        }
    }

    static bool IsWatched(Holder slot) => slot.Route is { Watch: not null, Tunable: null } && slot.Type.IsScalar();

    static bool IsSame(Value a, Value b) => Scalars.NodeOf(a) is { } x && Scalars.NodeOf(b) is { } y
        && (x == y || (x.Op == Op.Constant && y.Op == Op.Constant && x.Value == y.Value));

    /// <summary>What one method did.</summary>
    sealed record Reading(Dictionary<Holder, Value> Ends, List<Holder> Touched, Dictionary<Cell, (Origin Last, int Count)> Written);
}
