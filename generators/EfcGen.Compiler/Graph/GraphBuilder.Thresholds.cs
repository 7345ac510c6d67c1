namespace EfcGen.Compiler.Graph;

// To the graph, n / 10.0 and n * 0.1 are one number. To C# they are not: for n = 3 only the second is above 0.3. So where a whole
// number is scaled and compared with a constant that it can meet, the count at which the answer turns is found by working as C# does.
internal sealed partial class GraphBuilder
{
    /// <summary>For each node that constants alone make from a whole number: how the source last wrote it.</summary>
    readonly Dictionary<Node, (Node Count, Func<double, double> AsWritten)> scaledCounts = [];

    /// <summary>Takes note that the source made <paramref name="result"/> from two operands, and returns it.</summary>
    Node AsWritten(Node result, Op op, Node a, Node b)
    {
        var isFirst = IsConstant(b);
        if (result.Kind == Kind.Real && IsConstant(a) != isFirst && ScaledCount(isFirst ? a : b) is var (count, inner))
        {
            scaledCounts[result] = (count, n => isFirst ? Exact.Apply(op, inner(n), b.Value) : Exact.Apply(op, a.Value, inner(n)));
        }

        return result;
    }

    (Node Count, Func<double, double> AsWritten)? ScaledCount(Node node) =>
        node.Kind == Kind.Integer ? (node, n => n) : scaledCounts.TryGetValue(node, out var known) ? known : null;

    /// <summary>A comparison as one of whole numbers, if one side is a scaled count that all but meets the other, a constant.</summary>
    Node? AsComparisonOfCounts(Op op, Node a, Node b)
    {
        var (scaled, limit) = IsConstant(b) ? (a, b) : (b, a);
        if (!IsConstant(limit) || !scaledCounts.TryGetValue(scaled, out var known))
        {
            return null;
        }

        var (count, valueAt) = known;
        var slope = (valueAt(1 << 20) - valueAt(0)) / (1 << 20);
        var near = Math.Round((limit.Value - valueAt(0)) / slope);
        if (!(Math.Abs(near) < int.MaxValue && Math.Abs(valueAt(near) - limit.Value) < 1e-6 * Math.Abs(slope)))
        {
            return null;
        }

        bool HoldsAt(double n) => (scaled == a ? Exact.Apply(op, valueAt(n), limit.Value) : Exact.Apply(op, limit.Value, valueAt(n))) != 0;
        if (op == Op.Equal)
        {
            return HoldsAt(near) ? Equal(count, Constant(near, Kind.Integer)) : Boolean(false);
        }

        return HoldsAt(near + 1)
            ? Less(Constant(HoldsAt(near) ? near - 1 : near, Kind.Integer), count)
            : Less(count, Constant(HoldsAt(near) ? near + 1 : near, Kind.Integer));
    }
}
