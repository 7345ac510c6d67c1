namespace EfcGen.Compiler.Graph;

/// <summary>States that the instance keeps as one array.</summary>
/// <param name="Name">Spelt as <see cref="Signal.Name"/> is.</param>
/// <param name="States">The index of each element's state.</param>
internal sealed record StateArray(string Name, IReadOnlyList<int> States);

/// <summary>The one write that a step makes to an array: an update of the element that the subscript picks.</summary>
internal sealed record ArrayWrite(StateArray Array, Node Subscript, GatedUpdate Update);

/// <summary>
/// Finds the arrays that a step writes at one varying index, as it does a ring buffer. The graph has a state for each
/// element and a select for each choice, which is what analysis needs. Code that uses an index takes the same time
/// whatever the length.
/// </summary>
internal sealed class StateArrays
{
    /// <summary>Below this, selects are as quick.</summary>
    const int ShortestArray = 4;

    readonly Dictionary<int, (ArrayWrite Write, int Position)> elements = [];
    readonly Dictionary<Node, int> results = [];

    public StateArrays(Design design)
    {
        var candidates =
            from state in design.Nodes
            where state is { Op: Op.State, Kind: not Kind.Boolean }
            let update = GatedUpdate.Of(design, state)
            where update.Gates.Count > 0
            let innermost = update.Gates[update.Gates.Count - 1]
            where innermost.Holds && Picks(innermost.Condition) is not null
            orderby state.Index
            group (state.Index, Position: (int)innermost.Condition[1].Value)
                by (Subscript: innermost.Condition[0], Update: update with { Gates = [.. update.Gates.Take(update.Gates.Count - 1)] });
        foreach (var group in candidates)
        {
            var length = (int)group.Key.Subscript[1].Value;
            if (length >= ShortestArray && group.Select(element => element.Position).SequenceEqual(Enumerable.Range(0, length)))
            {
                int[] states = [.. group.Select(element => element.Index)];
                var write = new ArrayWrite(new(NameOf(design, states), states), group.Key.Subscript, group.Key.Update);
                foreach (var (state, position) in group)
                {
                    elements[state] = (write, position);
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

    public IEnumerable<ArrayWrite> Writes => elements.Values.Where(element => element.Position == 0).Select(element => element.Write);

    /// <summary>The write to the array that a state is an element of, if it is one.</summary>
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

    /// <summary>What the names of the elements have in common: <c>taps.Alpha</c> for <c>taps.0.Alpha</c> and the rest.</summary>
    static string NameOf(Design design, int[] states)
    {
        string[] PartsOf(int state) => design.States[state].Signal.Name.Split('.');
        var common = PartsOf(states[0]).Zip(PartsOf(states[1]), (a, b) => a == b ? a : null).OfType<string>();
        return string.Join(".", common.DefaultIfEmpty("array"));
    }
}
