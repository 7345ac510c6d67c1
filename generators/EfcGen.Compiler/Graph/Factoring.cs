namespace EfcGen.Compiler.Graph;

/// <summary>
/// Rewrites r² − |v|² as (r − |v|)·(r + |v|) where a design works out the length |v| anyway. That takes one product
/// for three, and near r = |v|, where a loop that uses it as a gain settles, the difference is no longer one of two
/// large rounded numbers.
/// </summary>
internal sealed class Factoring
{
    readonly ILookup<(Node, Node), Node> lengths;

    Factoring(Design design)
    {
        // Squares of inputs are exact, and better left alone.
        var followsState = design.Depending(Op.State);
        lengths = design.Nodes.Where(node => node.Op == Op.Hypot && followsState[node.Id]).ToLookup(node => (node[0], node[1]));
    }

    public static Design Apply(Design design)
    {
        var pass = new Factoring(design);
        var notOnlyFactors = new HashSet<Node>(design.Nodes.Where(node => node.Op != Op.Multiply).SelectMany(node => node.Operands));
        Dictionary<Node, Func<Rewrite, Node>> replacements = [];
        foreach (var node in design.Nodes.Where(node => !notOnlyFactors.Contains(node)))
        {
            if (pass.SidesOf(node) is var (a, b))
            {
                replacements[node] = graph =>
                {
                    var (r, v) = (graph.Copy(a), graph.Copy(b));
                    return graph.Make(
                        Op.Multiply, node.Origin, graph.Make(Op.Subtract, node.Origin, r, v), graph.Make(Op.Add, node.Origin, r, v));
                };
            }
        }

        return Rewrite.Apply(design, replacements);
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
        _ => node.IsSquare ? node[0] : null,
    };

    Node? LengthOf(Node a, Node b) =>
        a.IsSquare && b.IsSquare ? lengths[(a[0], b[0])].Concat(lengths[(b[0], a[0])]).FirstOrDefault() : null;
}
