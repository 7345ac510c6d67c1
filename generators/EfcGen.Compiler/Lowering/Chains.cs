using EfcGen.Compiler.Graph;

namespace EfcGen.Compiler.Lowering;

/// <summary>A node as a smooth function of one other node, so that one table can stand for all that lies between.</summary>
internal sealed record Chain(Curve Curve, Node Argument)
{
    const int LargestCurve = 24;

    /// <summary>The longest chain that ends in each node. One that ends nothing is the identity on itself.</summary>
    public static IReadOnlyList<Chain> FindAll(Design design)
    {
        List<Chain> chains = [];
        foreach (var node in design.Nodes)
        {
            var isSmooth = node.Kind == Kind.Real
                && (Curve.IsFunction(node.Op) || node.Op is Op.Add or Op.Subtract or Op.Negate or Op.Multiply);
            var longest = isSmooth ? Through(node, operand => chains[operand.Id]) ?? Last(node) : null;
            chains.Add(longest ?? new(Curve.X, node));
        }

        return chains;
    }

    /// <summary>The node's own operation as a chain, if it has one operand that is not a constant.</summary>
    public static Chain? Last(Node node) => Through(node, operand => new(Curve.X, operand));

    static Chain? Through(Node node, Func<Node, Chain> chainOf)
    {
        var arguments = node.Operands.Where(operand => operand.Op != Op.Constant)
            .Select(operand => chainOf(operand).Argument).Distinct().ToList();
        var curves = node.Operands.Select(operand => operand.Op == Op.Constant ? operand.Value : chainOf(operand).Curve).ToList();
        var curve = new Curve(node.Op, curves[0], curves.ElementAtOrDefault(1));
        return arguments.Count == 1 && curve.Size <= LargestCurve ? new(curve, arguments[0]) : null;
    }
}
