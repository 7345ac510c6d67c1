namespace EfcGen.Compiler.Graph;

/// <summary>A copy of a graph in which some nodes are computed another way.</summary>
internal sealed class Rewrite
{
    readonly Dictionary<Node, Node> copies = [];
    readonly List<Node> nodes = [];

    /// <param name="design">The design.</param>
    /// <param name="replacements">For each node to replace, how to build it from <see cref="Copy"/> and <see cref="Make"/>.</param>
    public static Design Apply(Design design, IReadOnlyDictionary<Node, Func<Rewrite, Node>> replacements)
    {
        if (replacements.Count == 0)
        {
            return design;
        }

        var rewrite = new Rewrite();
        var copies = rewrite.copies;
        foreach (var node in design.Nodes)
        {
            copies[node] = replacements.TryGetValue(node, out var build) ? build(rewrite) : rewrite.Copy(node);
        }

        return Pruning.Prune(design with
        {
            Nodes = rewrite.nodes,
            States = [.. design.States.Select(state => state with { Next = copies[state.Next] })],
            Outputs = [.. design.Outputs.Select(output => output with { Value = copies[output.Value] })],
            Equations = [.. design.Equations.Select(equation => equation with { Value = copies[equation.Value] })],
        });
    }

    /// <summary>A node of the old graph in the new one. It may be asked for before its turn, once its operands have had theirs.</summary>
    public Node Copy(Node node) => copies.TryGetValue(node, out var copy) ? copy : copies[node] = Keep(
        new(nodes.Count, node.Op, node.Kind, [.. node.Operands.Select(operand => copies[operand])], node.Origin)
        {
            Value = node.Value,
            Index = node.Index,
            Table = node.Table,
        });

    public Node Make(Op op, Origin origin, Node left, Node right) => Keep(new(nodes.Count, op, Kind.Real, [left, right], origin));

    public Node Constant(double value, Origin origin) => Keep(new(nodes.Count, Op.Constant, Kind.Real, [], origin) { Value = value });

    Node Keep(Node node)
    {
        nodes.Add(node);
        return node;
    }
}
