using EfcGen.Compiler.Graph;

namespace EfcGen.Compiler.Ranges;

/// <summary>
/// A node as a smooth function of a few earlier ones, at least one of which it reads by several paths. Plain intervals
/// take those readings as unrelated, and so overestimate it.
/// </summary>
internal sealed class Cone
{
    const int MaxOperations = 20;
    const int MaxDepth = 8;

    Cone(List<Node> operations)
    {
        Leaves = [.. operations.SelectMany(node => node.Operands).Distinct().Except(operations).OrderBy(node => node.Id)];
        Nodes = [.. Leaves, .. operations.OrderBy(node => node.Id)];
        Operands = [.. Nodes.Select((node, at) => at < Leaves.Length
            ? default
            : (Array.IndexOf(Nodes, node[0]), Array.IndexOf(Nodes, node[node.Operands.Count - 1])))];
    }

    public Node[] Leaves { get; }

    /// <summary>The leaves, then the operations in order, with the root last.</summary>
    public Node[] Nodes { get; }

    /// <summary>For each operation, the positions of its first and last operands in <see cref="Nodes"/>.</summary>
    public (int A, int B)[] Operands { get; }

    /// <summary>
    /// The shallowest cone in which a node's two operands meet, and the deepest affordable. The first keeps what is known
    /// of the values close by; the second sees more of how they are related.
    /// </summary>
    public static List<Cone> Of(Node root)
    {
        List<Cone> cones = [];
        if (!Transfer.IsSmooth(root.Op) || root.Operands.Count < 2 || root[0] == root[1] || root.Operands.Any(IsConstant))
        {
            return cones;
        }

        List<Node> operations = [root];
        var (left, right) = (new HashSet<Node> { root[0] }, new HashSet<Node> { root[1] });
        for (var depth = 1; depth <= MaxDepth; depth++)
        {
            var layer = left
                .Concat(right)
                .Where(node => Transfer.IsSmooth(node.Op) && !operations.Contains(node))
                .Distinct()
                .ToList();
            if (layer.Count == 0 || operations.Count + layer.Count > MaxOperations)
            {
                break;
            }

            operations.AddRange(layer);
            foreach (var node in operations.OrderByDescending(node => node.Id))
            {
                (left.Contains(node) ? left : null)?.UnionWith(node.Operands.Where(operand => !IsConstant(operand)));
                (right.Contains(node) ? right : null)?.UnionWith(node.Operands.Where(operand => !IsConstant(operand)));
            }

            if (cones.Count == 0 && left.Overlaps(right))
            {
                cones.Add(new(Entangled(operations)));
            }
        }

        if (cones.Count > 0 && new Cone(Entangled(operations)) is var deepest && !deepest.Leaves.SequenceEqual(cones[0].Leaves))
        {
            cones.Add(deepest);
        }

        // Linear forms are already exact.
        cones.RemoveAll(cone => cone.Nodes.Skip(cone.Leaves.Length).All(LinearForm.IsLinear));
        return cones;
    }

    /// <summary>
    /// Whether the root is a ratio of two first-degree polynomials in a leaf. Such a function is monotonic between poles,
    /// whatever the other leaves are, so that only the leaf's two ends need be tried.
    /// </summary>
    public bool PeaksAtEnds(int leaf)
    {
        const int High = 2;
        var degrees = new (int Over, int Under, int Divisor)[Nodes.Length];
        degrees[leaf].Over = 1;
        for (var at = Leaves.Length; at < Nodes.Length; at++)
        {
            var (a, b) = (degrees[Operands[at].A], degrees[Operands[at].B]);
            var divisor = a.Under == 0 ? b.Divisor : b.Under == 0 ? a.Divisor : -at;
            var (over, under, by) = Nodes[at].Op switch
            {
                Op.Negate => a,
                Op.Add or Op.Subtract when a.Under == b.Under && a.Divisor == b.Divisor =>
                    (Math.Max(a.Over, b.Over), a.Under, a.Divisor),
                Op.Add or Op.Subtract => (Math.Max(a.Over + b.Under, b.Over + a.Under), a.Under + b.Under, divisor),
                Op.Multiply => (a.Over + b.Over, a.Under + b.Under, divisor),
                Op.Divide => (a.Over + b.Under, a.Under + b.Over, b.Over == 0 ? a.Divisor : a.Under == 0 ? Operands[at].B : -at),
                _ => a.Over + a.Under + b.Over + b.Under == 0 ? default : (High, High, -at),
            };
            degrees[at] = (Math.Min(over, High), Math.Min(under, High), by);
        }

        return degrees[Nodes.Length - 1] is { Over: < High, Under: < High };
    }

    static bool IsConstant(Node node) => node.Op == Op.Constant;

    /// <summary>Leaves out each operation whose operands, and theirs, the root reads only through it: it serves as a leaf.</summary>
    static List<Node> Entangled(List<Node> operations)
    {
        // Two operands for each operation and the root make at most 41 nodes, each a bit.
        var nodes = operations
            .SelectMany(node => node.Operands)
            .Where(node => !IsConstant(node))
            .Concat(operations)
            .Distinct()
            .ToList();
        var (below, users) = (new ulong[nodes.Count], new ulong[nodes.Count]);
        foreach (var node in operations.OrderBy(node => node.Id))
        {
            var at = nodes.IndexOf(node);
            foreach (var operand in node.Operands.Select(operand => nodes.IndexOf(operand)).Where(operand => operand >= 0))
            {
                below[at] |= below[operand] | (1UL << operand);
                users[operand] |= 1UL << at;
            }
        }

        bool IsSealed(int at) =>
            Enumerable.Range(0, nodes.Count).All(inner =>
                (below[at] >> inner & 1) == 0 || (users[inner] & ~(below[at] | (1UL << at))) == 0);
        var dropped = operations
            .Skip(1)
            .Select(node => nodes.IndexOf(node))
            .Where(IsSealed)
            .Aggregate(0UL, (all, at) => all | below[at] | (1UL << at));
        return [.. operations.Where(node => (dropped >> nodes.IndexOf(node) & 1) == 0)];
    }
}
