namespace EfcGen.Compiler.Graph;

/// <summary>
/// Turns a ring buffer that a filter reads at many places into the delay line that it stands for. If the index that writes moves on
/// by one with each write, and a read stays a fixed way behind it, then that read is the value written so many writes ago. The
/// indices are checked by running them round their whole cycle.
/// </summary>
internal static class RingBuffers
{
    /// <summary>With fewer reads than this, an array is as well read where it is.</summary>
    const int FewestTaps = 8;

    /// <summary>
    /// Whether to read the nodes as an <see cref="Op.Tap"/>. Until all states are found, some elements are still constants.
    /// </summary>
    public static bool CanTap(IReadOnlyList<Node> elements) => elements.Count >= DelayLines.Shortest
        && elements.All(element => element is { Op: Op.State or Op.Constant, Kind: not Kind.Boolean });

    public static Node FirstState(IEnumerable<Node> elements) => elements.First(element => element.Op == Op.State);

    /// <summary>About how many nodes the design would have with a chain of selects for each tap.</summary>
    public static long SizeWithChains(Design draft) =>
        draft.Nodes.Count + draft.Nodes.Where(node => node.Op == Op.Tap).Sum(tap => 2L * tap[0].Operands.Count);

    /// <summary>
    /// The design with no <see cref="Op.Tap"/> left, or null and the name of the first state of each array that is no such ring.
    /// </summary>
    public static (Design? Design, IReadOnlyList<string> Others) AsDelayLines(Design draft)
    {
        var arrays = draft.Nodes.Where(node => node.Op == Op.Array).ToList();
        if (arrays.Count == 0)
        {
            return (draft, []);
        }

        var (writes, uses) = (new StateArrays(draft), draft.CountUses());
        var rings = arrays.ConvertAll(array =>
            Find(draft, array, array.Operands.All(element => element.Op == Op.State) ? writes.WriteTo(array[0].Index) : null, uses));
        string[] others =
            [.. arrays.Where((_, at) => rings[at] is null).Select(array => draft.States[FirstState(array.Operands).Index].Signal.Name)];
        return (others.Length == 0 ? Convert(draft, [.. rings.OfType<Ring>()]) : null, others);
    }

    static Ring? Find(Design design, Node array, ArrayWrite? write, int[] uses)
    {
        var taps = design.Nodes.Where(node => node.Op == Op.Tap && node[0] == array).ToList();
        if (taps.Count < FewestTaps || write is not { Earlier: null }
            || !write.Array.States.SequenceEqual(array.Operands.Select(element => element.Index))
            || Sources([write.Update.Value]).Contains(array))
        {
            return null;
        }

        // Only the array and the selects of its write may use an element.
        var selects = write.Update.Gates.Count + 1;
        var isPrivate = array.Operands.All(element => uses[element.Id] == selects + 1
            && design.States[element.Index] is { IsWatched: false } state && uses[state.Next.Id] == 1);
        Node[] subscripts = [write.Subscript, .. taps.Select(tap => tap[1])];
        var leaves = Sources(subscripts).Where(node => node.Operands.Count == 0 && node.Op != Op.Constant).ToList();
        if (!isPrivate || leaves is not { Count: 1 } || leaves[0].Op != Op.State)
        {
            return null;
        }

        var move = GatedUpdate.Of(design, leaves[0]);
        var movesAlone = Sources([move.Value]).All(node => node == leaves[0] || node.Op == Op.Constant || node.Operands.Count > 0);
        return movesAlone && move.Gates.SequenceEqual(write.Update.Gates) && Cycle(design, leaves[0], move.Value, subscripts) is { } cycle
            ? Aged(array, write, taps, cycle)
            : null;
    }

    /// <summary>
    /// The subscripts at each value that the head takes until it is back at its first, if that takes one turn of the ring or two.
    /// </summary>
    static List<double[]>? Cycle(Design design, Node head, Node next, Node[] subscripts)
    {
        var state = design.States[head.Index];
        var indices = new Evaluator(Pruning.Prune(design with
        {
            States = [.. design.States.Select((other, index) =>
                other with { Next = index == head.Index ? next : other.Next, IsWatched = false })],
            Outputs = [.. subscripts.Select(subscript => design.Outputs[0] with { Value = subscript })],
        }));
        List<double[]> cycle = [];
        do
        {
            cycle.Add(indices.Step([]));
        }
        while (indices.States[0] != state.Initial && cycle.Count < 2 * subscripts[0][1].Value);

        return indices.States[0] == state.Initial ? cycle : null;
    }

    static Ring? Aged(Node array, ArrayWrite write, List<Node> taps, List<double[]> cycle)
    {
        var length = array.Operands.Count;
        int Turned(double places) => (int)(((places % length) + length) % length);
        var stride = Turned(cycle[1 % cycle.Count][0] - cycle[0][0]);
        int Behind(double[] indices, int tap) => Turned(stride * (indices[0] - indices[tap + 1]));

        var isSteady = (stride == 1 || stride == length - 1) && cycle.Select((indices, turn) =>
            Array.TrueForAll(indices, index => index >= 0 && index < length)
            && Turned(cycle[(turn + 1) % cycle.Count][0] - indices[0]) == stride
            && Enumerable.Range(0, taps.Count).All(tap => Behind(indices, tap) == Behind(cycle[0], tap))).All(holds => holds);
        Node[] byAge = [.. Enumerable.Range(1, length).Select(age => array[Turned(cycle[0][0] - stride * age)])];
        return isSteady ? new(array, write, byAge,
            taps.Select((tap, at) => (tap, at)).ToDictionary(each => each.tap[1], each => Behind(cycle[0], each.at))) : null;
    }

    /// <summary>Element k becomes the value written k + 1 writes ago.</summary>
    static Design Convert(Design draft, List<Ring> rings)
    {
        var (nodes, states) = (draft.Nodes.ToList(), draft.States.ToList());
        Dictionary<Node, Node> aliases = [];
        foreach (var (array, write, byAge, behind) in rings)
        {
            for (var age = 0; age < byAge.Length; age++)
            {
                var (element, next) = (array[age], age == 0 ? write.Update.Value : array[age - 1]);
                foreach (var (condition, holds) in write.Update.Gates.Reverse())
                {
                    Node[] operands = holds ? [condition, next, element] : [condition, element, next];
                    nodes.Add(next = new(nodes.Count, Op.Select, element.Kind, operands, write.Subscript.Origin));
                }

                states[element.Index] = states[element.Index] with { Next = next, Initial = draft.States[byAge[age].Index].Initial };
            }

            foreach (var node in draft.Nodes)
            {
                // A read after the write is a select on whether the two subscripts are equal.
                var compared = node is { Op: Op.Select } && node[0].Op == Op.Equal
                    ? node[0].Operands.Where(side => side != write.Subscript).ToList()
                    : [];
                if (node.Op == Op.Tap && node[0] == array)
                {
                    aliases[node] = array[(behind[node[1]] + byAge.Length - 1) % byAge.Length];
                }
                else if (compared.Count == 1 && behind.TryGetValue(compared[0], out var places))
                {
                    aliases[node] = node[places == 0 ? 1 : 2];
                }
            }
        }

        return Rewrite.Apply(
            draft with { Nodes = nodes, States = states },
            aliases.ToDictionary(alias => alias.Key, alias => new Func<Rewrite, Node>(rewrite => rewrite.Copy(alias.Value))));
    }

    /// <summary>The nodes, and all that they are computed from within one step.</summary>
    static HashSet<Node> Sources(IEnumerable<Node> results)
    {
        HashSet<Node> found = [];
        var open = new Stack<Node>(results);
        while (open.Count > 0)
        {
            var node = open.Pop();
            foreach (var operand in found.Add(node) ? node.Operands : [])
            {
                open.Push(operand);
            }
        }

        return found;
    }

    /// <param name="Array">Its elements.</param>
    /// <param name="Write">Its one write.</param>
    /// <param name="ByAge">Its elements at the start, from the one that counts as written last.</param>
    /// <param name="Behind">For each subscript that reads it, how many writes behind the next write that is.</param>
    sealed record Ring(Node Array, ArrayWrite Write, Node[] ByAge, Dictionary<Node, int> Behind);
}
