namespace EfcGen.Compiler.Graph;

/// <summary>
/// Rewrites r² − |v|² as (r − |v|)·(r + |v|) where a design works out the length |v| anyway. That takes one product
/// for three, and near r = |v|, where a loop that uses it as a gain settles, the difference is no longer one of two
/// large rounded numbers.
/// </summary>
internal sealed class Factoring
{
    readonly ILookup<(Node, Node), Node> lengths;
    readonly Dictionary<Node, Node> copies = [];
    readonly List<Node> nodes = [];

    Factoring(Design design)
    {
        // Squares of inputs are exact, and better left alone.
        var followsState = new bool[design.Nodes.Count];
        foreach (var node in design.Nodes)
        {
            followsState[node.Id] = node.Op == Op.State || node.Operands.Any(operand => followsState[operand.Id]);
        }

        lengths = design.Nodes.Where(node => node.Op == Op.Hypot && followsState[node.Id]).ToLookup(node => (node[0], node[1]));
    }

    public static Design Apply(Design design)
    {
        var pass = new Factoring(design);
        var notOnlyFactors = new HashSet<Node>(design.Nodes.Where(node => node.Op != Op.Multiply).SelectMany(node => node.Operands));
        var sides = design.Nodes.Select(node => notOnlyFactors.Contains(node) ? null : pass.SidesOf(node)).ToList();
        if (sides.TrueForAll(pair => pair is null))
        {
            return design;
        }

        foreach (var node in design.Nodes)
        {
            pass.copies[node] = sides[node.Id] is var (a, b) ? pass.Product(node, pass.Copy(a), pass.Copy(b)) : pass.Copy(node);
        }

        return Pruning.Prune(design with
        {
            Nodes = pass.nodes,
            States = [.. design.States.Select(state => state with { Next = pass.copies[state.Next] })],
            Outputs = [.. design.Outputs.Select(output => output with { Value = pass.copies[output.Value] })],
            Equations = [.. design.Equations.Select(equation => equation with { Value = pass.copies[equation.Value] })],
        });
    }

    /// <summary>a and b, if the node is a² − b² and one of them is a length.</summary>
    (Node A, Node B)? SidesOf(Node node)
    {
        var (a, b) = node.Op != Op.Subtract ? (null, null)
            : node[0].Op == Op.Subtract ? (RootOf(node[0][0]), LengthOf(node[0][1], node[1]))
            : (RootOf(node[0]), RootOf(node[1]));
        bool IsLength(Node side) => side.Op == Op.Hypot && lengths.Contains((side[0], side[1]));
        return a is not null && b is not null && (IsLength(a) || IsLength(b)) ? (a, b) : null;
    }

    Node? RootOf(Node node) => node switch
    {
        { Op: Op.Constant, Value: > 0 } => new(-1, Op.Constant, Kind.Real, [], node.Origin) { Value = Math.Sqrt(node.Value) },
        { Op: Op.Add } => LengthOf(node[0], node[1]),
        _ => IsSquare(node) ? node[0] : null,
    };

    Node? LengthOf(Node a, Node b) => IsSquare(a) && IsSquare(b) ? lengths[(a[0], b[0])].Concat(lengths[(b[0], a[0])]).FirstOrDefault() : null;

    static bool IsSquare(Node node) => node.Op == Op.Multiply && node[0] == node[1];

    Node Product(Node original, Node a, Node b)
    {
        Node Make(Op op, Node left, Node right) => Keep(new(nodes.Count, op, Kind.Real, [left, right], original.Origin));
        return Make(Op.Multiply, Make(Op.Subtract, a, b), Make(Op.Add, a, b));
    }

    /// <summary>The node in the new graph. Only a length can be asked for before its turn, and its operands are there by then.</summary>
    Node Copy(Node node) => copies.TryGetValue(node, out var copy) ? copy : copies[node] = Keep(
        new(nodes.Count, node.Op, node.Kind, [.. node.Operands.Select(operand => copies[operand])], node.Origin)
        {
            Value = node.Value,
            Index = node.Index,
            Table = node.Table,
        });

    Node Keep(Node node)
    {
        nodes.Add(node);
        return node;
    }
}
