using EfcGen.Compiler.Graph;
using EfcGen.Compiler.Ranges;

namespace EfcGen.Compiler.Lowering;

/// <summary>
/// Finds the comparisons whose sides can be copies of one value, through clamps, choices and states. In C# those are exactly equal,
/// and often for many steps on end, so rounding must not decide between them.
/// </summary>
internal sealed class Ties
{
    /// <summary>A copy is made this accurately, as a share of its range.</summary>
    public const double CopyError = 1.0 / (1 << 29);

    /// <summary>The slack between copies, as a share of their range. It leaves room for a few copies in a row.</summary>
    public const double Slack = 32 * CopyError;

    /// <summary>The search for what a value may be a copy of ends after this many nodes.</summary>
    const int MostSources = 200;

    const int LongestTimer = 20_000_000;

    readonly Design design;
    readonly Dictionary<Node, IReadOnlyList<Node>> paths = [];
    readonly HashSet<Node> copies = [], gaps = [];

    public Ties(RangedDesign ranged)
    {
        design = ranged.Design;
        var comparisons = design.Nodes.Where(node => node.Op is Op.Less or Op.LessOrEqual or Op.Equal
            && node.Operands.Any(side => side.Kind == Kind.Real && side.Op != Op.Constant) && !ranged[node].Value.IsPoint);
        foreach (var comparison in comparisons)
        {
            var gap = GapIn(comparison, ranged);
            paths[comparison] = gap is null ? PathBetween(comparison[0], comparison[1]) : PathBetween(gap[0], gap[1]);
            if (gap is not null && paths[comparison].Count > 0)
            {
                gaps.Add(comparison);
                copies.Add(gap);
            }

            copies.UnionWith(paths[comparison].Where(node => CopiedBy(node).Any()));
        }
    }

    /// <summary>The values that both sides of a comparison may be copies of, and the copies on the way. Empty if there are none.</summary>
    public IReadOnlyList<Node> PathOf(Node comparison) => paths.TryGetValue(comparison, out var path) ? path : [];

    /// <summary>
    /// Whether it asks if two copies are equal by comparing their difference with next to nothing, as |a − b| &lt; 1e-9 does.
    /// </summary>
    public bool TestsGap(Node comparison) => gaps.Contains(comparison);

    /// <summary>Whether the node passes on a value that is later compared with another copy.</summary>
    public bool Copies(Node node) => copies.Contains(node);

    /// <summary>
    /// A timer that adds 0.001 a hundred times is not at 0.1 in C#, but a hair to one side. This gives that side's sign, by adding
    /// as C# does, or 0 if the node is no such timer or its starts disagree.
    /// </summary>
    public int SideOf(Node timer, double threshold)
    {
        static bool IsStride(Node node) => node.Op is Op.Add or Op.Subtract && node[1].Op == Op.Constant;
        var parts = Reach(timer, node => IsStride(node) ? [node[0]] : node.Op is Op.Abs or Op.Negate ? [] : CopiedBy(node));
        var strides = parts.Where(IsStride).Select(node => node.Op == Op.Add ? node[1].Value : -node[1].Value).Distinct().ToList();
        if (timer.Kind != Kind.Real || strides.Count != 1
            || !parts.All(node => IsStride(node) || node.Op is Op.Constant or Op.State or Op.Select or Op.Min or Op.Max))
        {
            return 0;
        }

        int? SideFrom(double start)
        {
            var steps = Math.Round((threshold - start) / strides[0]);
            for (var step = 0; step < Math.Min(steps, LongestTimer); step++)
            {
                start += strides[0];
            }

            return steps is < 0 or > LongestTimer || Math.Abs(start - threshold) > Math.Abs(strides[0]) / 4
                ? null
                : Math.Sign(start - threshold);
        }

        var sides = parts.Where(node => node.Op is Op.Constant or Op.State).Select(ConstantIn).Distinct()
            .Select(SideFrom).OfType<int>().Distinct().ToList();
        return sides.Count == 1 ? sides[0] : 0;
    }

    static Node? GapIn(Node comparison, RangedDesign ranged)
    {
        var (subject, limit) = comparison[0].Op == Op.Constant ? (comparison[1], comparison[0]) : (comparison[0], comparison[1]);
        var (gap, narrowest) = (subject, double.PositiveInfinity);
        while (gap.Op == Op.Abs || (gap.Op is Op.Min or Op.Max && gap[1].Op == Op.Constant))
        {
            narrowest = gap.Op == Op.Abs ? narrowest : Math.Min(narrowest, gap.Op == Op.Min ? gap[1].Value : -gap[1].Value);
            gap = gap[0];
        }

        var slack = gap.Op == Op.Subtract ? Slack * ranged[gap[0]].Value.Magnitude : 0;
        return limit.Op == Op.Constant && Math.Abs(limit.Value) < slack && narrowest > 4 * slack ? gap : null;
    }

    List<Node> PathBetween(Node left, Node right)
    {
        var (a, b) = (Reach(left, CopiedBy), Reach(right, CopiedBy));
        IEnumerable<double> Constants(HashSet<Node> sources) =>
            sources.Select(node => Math.Abs(ConstantIn(node))).Where(size => size > 0);
        var shared = new HashSet<double>(Constants(a).Intersect(Constants(b)));
        var path = new HashSet<Node>(a.Union(b).Where(node =>
            node.Op != Op.Constant && a.Contains(node) && b.Contains(node) || shared.Contains(Math.Abs(ConstantIn(node)))));
        for (var count = 0; count < path.Count;)
        {
            count = path.Count;
            path.UnionWith([.. a.Union(b).Where(node => CopiedBy(node).Any(path.Contains))]);
        }

        return [.. path];
    }

    /// <summary>A constant's value, or a state's first.</summary>
    double ConstantIn(Node node) => node.Op == Op.State ? design.States[node.Index].Initial : node.Value;

    /// <summary>The nodes whose value this one may take, up to its sign.</summary>
    IEnumerable<Node> CopiedBy(Node node) => node.Op switch
    {
        Op.State => [design.States[node.Index].Next],
        Op.Min or Op.Max or Op.Abs or Op.Negate => node.Operands,
        Op.Select => node.Operands.Skip(1),
        Op.Add => Targets(node[0], node[1]).Concat(Targets(node[1], node[0])),
        _ => [],
    };

    /// <summary>y + Clamp(target − y, …) arrives at its target.</summary>
    static IEnumerable<Node> Targets(Node start, Node move) =>
        Reach(move, Recurrence.Choices).Where(gap => gap.Op == Op.Subtract && gap[1] == start).Select(gap => gap[0]);

    static HashSet<Node> Reach(Node start, Func<Node, IEnumerable<Node>> sourcesOf)
    {
        HashSet<Node> reached = [start];
        var open = new Queue<Node>(reached);
        while (open.Count > 0 && reached.Count < MostSources)
        {
            foreach (var source in sourcesOf(open.Dequeue()).Where(reached.Add))
            {
                open.Enqueue(source);
            }
        }

        return reached;
    }
}
