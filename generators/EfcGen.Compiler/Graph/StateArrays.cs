namespace EfcGen.Compiler.Graph;

/// <summary>States that the instance keeps as one array.</summary>
/// <param name="Name">Spelt as <see cref="Signal.Name"/> is.</param>
/// <param name="States">The index of each element's state.</param>
internal sealed record StateArray(string Name, IReadOnlyList<int> States)
{
    /// <summary>Of a delay line that is kept as a ring: the slot with the position of its newest value.</summary>
    public int? Origin { get; init; }

    /// <summary>Of such a ring: the positions in one turn. The array has room for one turn or two.</summary>
    public int Turn { get; init; }
}

/// <summary>A write that a step makes to an array: an update of the element that the subscript picks.</summary>
/// <param name="Array">The array.</param>
/// <param name="Subscript">The subscript.</param>
/// <param name="Update">The update.</param>
/// <param name="Earlier">The step's write to the same array before this one, if any.</param>
internal sealed record ArrayWrite(StateArray Array, Node Subscript, GatedUpdate Update, ArrayWrite? Earlier)
{
    /// <summary>The writes up to this one, in their order.</summary>
    public IEnumerable<ArrayWrite> Sequence => (Earlier?.Sequence ?? []).Append(this);
}

/// <summary>
/// Finds the arrays that a step writes only at varying indices, as it does a ring buffer. The graph has a state for each
/// element and a select for each choice, which is what analysis needs. Code that uses an index takes the same time
/// whatever the length.
/// </summary>
internal sealed class StateArrays
{
    /// <summary>Below this, selects are as quick.</summary>
    const int ShortestArray = 4;

    /// <summary>Through how many writes and branches an element's update is traced.</summary>
    const int DeepestWrite = 10;

    readonly Dictionary<int, (ArrayWrite Write, int Position)> elements = [];
    readonly Dictionary<Node, int> results = [];

    public StateArrays(Design design)
    {
        var candidates =
            from state in design.Nodes
            where state is { Op: Op.State, Kind: not Kind.Boolean }
            let writes = WritesIn(design.States[state.Index].Next, state, DeepestWrite)
            where writes is { Count: > 0 } && writes.TrueForAll(write => write.Pick[1].Value == writes[0].Pick[1].Value)
            orderby state.Index
            group (state.Index, Writes: writes) by string.Join(" ", writes.Select(Spelling));
        foreach (var group in candidates)
        {
            var writes = group.First().Writes;
            var length = (int)writes[0].Pick[0][1].Value;
            if (length >= ShortestArray && writes.TrueForAll(write => write.Pick[0][1].Value == length)
                && group.Select(element => (int)element.Writes[0].Pick[1].Value).SequenceEqual(Enumerable.Range(0, length)))
            {
                int[] states = [.. group.Select(element => element.Index)];
                var array = new StateArray(NameOf(design, states), states);
                var last = writes.Aggregate((ArrayWrite?)null, (earlier, write) => new(array, write.Pick[0], write.Update, earlier))!;
                for (var position = 0; position < length; position++)
                {
                    elements[states[position]] = (last, position);
                }
            }
        }

        // The write must wait for every read of the array as it was, so no such read may rest on what the write left.
        var reads = design.Nodes.Select(ReadAt).ToLookup(read => read?.Source.Array, read => read?.Subscript.Id);
        foreach (var array in Writes.Select(write => write.Array))
        {
            var lastRead = reads[array].Max();
            foreach (var state in array.States.Where(state => !(lastRead > design.States[state].Next.Id)))
            {
                results[design.States[state].Next] = state;
            }
        }
    }

    /// <summary>The last write to each array.</summary>
    public IEnumerable<ArrayWrite> Writes => elements.Values.Where(element => element.Position == 0).Select(element => element.Write);

    /// <summary>The last write to the array that a state is an element of, if it is one.</summary>
    public ArrayWrite? WriteTo(int state) => elements.TryGetValue(state, out var element) ? element.Write : null;

    /// <summary>The states of the array that a state is an element of, or else that state alone.</summary>
    public IReadOnlyList<int> Beside(int state) => WriteTo(state)?.Array.States ?? [state];

    /// <summary>The state of an element, if the node is what the step leaves in it and can be read back from the array.</summary>
    public int? LeftIn(Node node) => results.TryGetValue(node, out var state) ? state : null;

    public int PositionOf(int state) => elements[state].Position;

    /// <summary>The array and the subscript, if the node is an element as the step finds it, picked by an index that varies.</summary>
    public (ArrayWrite Source, Node Subscript)? ReadAt(Node node)
    {
        if (node.Op != Op.Select || Picks(node[0]) is not { } subscript || node[1].Op != Op.State
            || WriteTo(node[1].Index) is not { } source)
        {
            return null;
        }

        var states = source.Array.States;
        bool IsElement(Node value, int position) => value.Op == Op.State && value.Index == states[position];
        for (var position = states.Count - 1; position > 0; position--, node = node[2])
        {
            if (node.Op != Op.Select || Picks(node[0]) != subscript || node[0][1].Value != position || !IsElement(node[1], position))
            {
                return null;
            }
        }

        return IsElement(node, 0) && subscript[1].Value == states.Count ? (source, subscript) : null;
    }

    /// <summary>The subscript, if a condition compares one with a constant.</summary>
    public static Node? Picks(Node condition) =>
        condition.Op == Op.Equal && condition[0].Op == Op.Subscript && condition[1].Op == Op.Constant ? condition[0] : null;

    /// <summary>The subscript, if the selects are the elements of an array as one write of one value leaves them.</summary>
    public static Node? WrittenIn(IReadOnlyList<Node> selects) => Picks(selects[0][0]) is { } subscript
        && selects.Select((select, at) => Picks(select[0]) == subscript && select[0][1].Value == at && select[1] == selects[0][1])
            .All(holds => holds)
        ? subscript
        : null;

    /// <summary>What the names of the elements have in common: <c>taps.Alpha</c> for <c>taps.0.Alpha</c> and the rest.</summary>
    public static string NameOf(Design design, int[] states)
    {
        string[] PartsOf(int state) => design.States[state].Signal.Name.Split('.');
        var common = PartsOf(states[0]).Zip(PartsOf(states[1]), (a, b) => a == b ? a : null).OfType<string>();
        return string.Join(".", common.DefaultIfEmpty("array"));
    }

    /// <summary>
    /// The writes that make a value of an element, in their order, each with the test that picks the element. Null if others do.
    /// </summary>
    static List<(Node Pick, GatedUpdate Update)>? WritesIn(Node value, Node element, int depth)
    {
        if (value == element)
        {
            return [];
        }

        if (value.Op != Op.Select || depth == 0 || WritesIn(value[2], element, depth - 1) is not { } otherwise)
        {
            return null;
        }

        if (WritesIn(value[1], element, depth - 1) is not { } then)
        {
            return Picks(value[0]) is null ? null : [.. otherwise, (value[0], new([], value[1]))];
        }

        var common = then.Zip(otherwise, (a, b) => a.Equals(b)).TakeWhile(isSame => isSame).Count();
        IEnumerable<(Node, GatedUpdate)> Gated(List<(Node Pick, GatedUpdate Update)> arm, bool holds) =>
            arm.Skip(common).Select(write => (write.Pick, write.Update with { Gates = [(value[0], holds), .. write.Update.Gates] }));
        return [.. then.Take(common), .. Gated(then, true), .. Gated(otherwise, false)];
    }

    /// <summary>What the elements of one array have in common.</summary>
    static string Spelling((Node Pick, GatedUpdate Update) write) => FormattableString.Invariant(
        $"{write.Pick[0].Id}={write.Update.Value.Id}{string.Concat(write.Update.Gates.Select(gate => (gate.Condition.Id, gate.Holds)))}");
}
