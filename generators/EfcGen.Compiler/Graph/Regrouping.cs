namespace EfcGen.Compiler.Graph;

/// <summary>
/// Multiplies out once the factors that several long products have in common. C# reads v * a * b as (v·a)·b for each
/// component of v, where v·(a·b) takes a product fewer.
/// </summary>
internal static class Regrouping
{
    const int DeepestProduct = 8;

    public static Design Apply(Design design)
    {
        var products = LongProducts(design);
        var appearances = products.SelectMany(product => product.Factors).ToLookup(factor => factor);
        List<Node> CommonIn(Product product) => [.. product.Factors.Where(factor => appearances[factor].Count() > 1).OrderBy(factor => factor.Id)];

        Dictionary<Node, Func<Rewrite, Node>> replacements = [];
        var groups = products.Where(product => CommonIn(product).Count > 1)
            .GroupBy(product => string.Join(" ", CommonIn(product).Select(factor => factor.Id)));
        foreach (var group in groups.Where(group => group.Count() > 1))
        {
            var common = CommonIn(group.First());
            Node? shared = null;
            foreach (var (node, constant, factors) in group)
            {
                replacements[node] = graph =>
                {
                    Node Times(Node a, Node b) => graph.Make(Op.Multiply, node.Origin, a, b);
                    shared ??= common.Select(graph.Copy).Aggregate(Times);
                    var product = factors.Except(common).Select(graph.Copy).Aggregate(shared, Times);
                    return constant == 1 ? product : Times(graph.Constant(constant, node.Origin), product);
                };
            }
        }

        return Rewrite.Apply(design, replacements);
    }

    /// <summary>The products of three different values or more, through parts that nothing else uses.</summary>
    static List<Product> LongProducts(Design design)
    {
        var uses = design.CountUses();
        var all = design.Nodes.Where(node => node is { Op: Op.Multiply, Kind: Kind.Real } && node[0] != node[1]).ToList();
        var parts = new HashSet<Node>(all.SelectMany(node => node.Operands).Intersect(all).Where(node => uses[node.Id] == 1));
        IEnumerable<Node> FactorsOf(Node node, int depth) => node.Operands.SelectMany(operand =>
            parts.Contains(operand) && depth < DeepestProduct ? FactorsOf(operand, depth + 1) : [operand]);

        return
        [
            .. from node in all.Except(parts)
               let isConstant = FactorsOf(node, 0).ToLookup(factor => factor.Op == Op.Constant)
               let factors = isConstant[false].ToList()
               where factors.Count > 2 && factors.Distinct().Count() == factors.Count
               select new Product(node, isConstant[true].Aggregate(1.0, (constant, factor) => constant * factor.Value), factors),
        ];
    }

    sealed record Product(Node Node, double Constant, List<Node> Factors);
}
