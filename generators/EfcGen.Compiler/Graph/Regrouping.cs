namespace EfcGen.Compiler.Graph;

/// <summary>
/// Multiplies out once the factors that several long products have in common. C# reads v * a * b as (v·a)·b for each
/// component of v, where v·(a·b) takes a product fewer.
/// </summary>
internal static class Regrouping
{
    const int MostFactors = 8;

    public static Design Apply(Design design)
    {
        var uses = design.CountUses();
        bool IsProduct(Node node) => node is { Op: Op.Multiply, Kind: Kind.Real } && node[0] != node[1];
        var inner = new HashSet<Node>(design.Nodes.Where(IsProduct).SelectMany(node => node.Operands).Where(node => IsProduct(node) && uses[node.Id] == 1));
        IEnumerable<Node> FactorsOf(Node node, int depth) => node.Operands.SelectMany(operand =>
            inner.Contains(operand) && depth < MostFactors ? FactorsOf(operand, depth + 1) : [operand]);

        var products = design.Nodes.Where(node => IsProduct(node) && !inner.Contains(node))
            .Select(node => (Node: node, Factors: FactorsOf(node, 0).ToLookup(factor => factor.Op == Op.Constant)))
            .Where(product => product.Factors[false].Count() > 2 && product.Factors[false].Distinct().Count() == product.Factors[false].Count())
            .ToList();
        var appearances = products.SelectMany(product => product.Factors[false]).ToLookup(factor => factor);
        List<Node> Common(ILookup<bool, Node> factors) => [.. factors[false].Where(factor => appearances[factor].Count() > 1).OrderBy(factor => factor.Id)];

        Dictionary<Node, Func<Rewrite, Node>> replacements = [];
        foreach (var group in products.GroupBy(product => string.Join(" ", Common(product.Factors).Select(factor => factor.Id))).Where(group => group.Count() > 1))
        {
            var common = Common(group.First().Factors);
            Node? shared = null;
            foreach (var (node, factors) in common.Count > 1 ? group.ToArray() : [])
            {
                replacements[node] = graph =>
                {
                    Node Times(Node a, Node b) => graph.Make(Op.Multiply, node.Origin, a, b);
                    shared ??= common.Select(graph.Copy).Aggregate(Times);
                    var product = factors[false].Except(common).Select(graph.Copy).Aggregate(shared, Times);
                    return factors[true].Any() ? Times(graph.Constant(factors[true].Aggregate(1.0, (k, factor) => k * factor.Value), node.Origin), product) : product;
                };
            }
        }

        return Rewrite.Apply(design, replacements);
    }
}
