namespace EfcGen.Compiler.Graph;

/// <summary>A copy of a graph in which some nodes are computed another way.</summary>
internal sealed class Rewrite
{
    readonly Dictionary<Node, Node> copies = [];
    readonly List<Node> nodes = [];
    readonly List<Func<State>> added = [];
    readonly int oldStates;

    Rewrite(Design design) => oldStates = design.States.Count;

    /// <param name="design">The design.</param>
    /// <param name="replacements">For each node to replace, how to build it from <see cref="Copy"/> and <see cref="Make"/>.</param>
    public static Design Apply(Design design, IReadOnlyDictionary<Node, Func<Rewrite, Node>> replacements)
    {
        if (replacements.Count == 0)
        {
            return design;
        }

        var rewrite = new Rewrite(design);
        var copies = rewrite.copies;
        foreach (var node in design.Nodes)
        {
            copies[node] = replacements.TryGetValue(node, out var build) ? build(rewrite) : rewrite.Copy(node);
        }

        var states = rewrite.added.ConvertAll(make => make());
        return Pruning.Prune(design with
        {
            Nodes = rewrite.nodes,
            States = [.. design.States.Select(state => state with { Next = copies[state.Next] }), .. states],
            Outputs = [.. design.Outputs.Select(output => output with { Value = copies[output.Value] })],
            Equations = [.. design.Equations.Select(equation => equation with { Value = copies[equation.Value] })],
        });
    }

    /// <summary>A node of the old graph in the new one. It may be asked for before its turn, once its operands have had theirs.</summary>
    public Node Copy(Node node) =>
        copies.TryGetValue(node, out var copy) ? copy : copies[node] = With(node, [.. node.Operands.Select(operand => copies[operand])]);

    /// <summary>The operation of a node of the old graph, on operands of the new one.</summary>
    public Node With(Node node, params Node[] operands) =>
        Keep(new(nodes.Count, node.Op, node.Kind, operands, node.Origin) { Value = node.Value, Index = node.Index, Table = node.Table });

    public Node Make(Op op, Kind kind, Origin origin, params Node[] operands) => Keep(new(nodes.Count, op, kind, operands, origin));

    public Node Make(Op op, Origin origin, Node left, Node right, Kind kind = Kind.Real) => Make(op, kind, origin, left, right);

    /// <summary>A select of the old graph, on other values.</summary>
    public Node Select(Node model, Node whenTrue, Node whenFalse, Kind kind) =>
        Keep(new(nodes.Count, Op.Select, kind, [Copy(model[0]), whenTrue, whenFalse], model.Origin));

    /// <summary>A further state. Its next value is asked for once every old node has been copied.</summary>
    public Node State(Signal signal, double initial, Origin origin, Func<Node> next)
    {
        added.Add(() => new(signal, initial, next()));
        return Keep(new(nodes.Count, Op.State, signal.Kind, [], origin) { Index = oldStates + added.Count - 1 });
    }

    public Node Constant(double value, Origin origin, Kind kind = Kind.Real) =>
        Keep(new(nodes.Count, Op.Constant, kind, [], origin) { Value = value });

    Node Keep(Node node)
    {
        nodes.Add(node);
        return node;
    }
}
