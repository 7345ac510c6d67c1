using EfcGen.Compiler.Graph;

namespace EfcGen.Compiler.Ranges;

/// <summary>
/// Bounds a cone by branch and bound. A leaf in which the root is monotonic is pinned to an end, which is exact and settles
/// most cases; the others are halved until the bound is near a value that was really reached, or the effort is spent.
/// </summary>
internal sealed class Subdivision(Cone cone)
{
    const int MaxSplits = 24;

    /// <summary>As a share of the plain bound's reached part: less than a hundredth of a bit.</summary>
    const double Tolerance = 0.004;

    readonly Interval[] values = new Interval[cone.Nodes.Length];
    readonly Interval[] slopes = new Interval[cone.Nodes.Length];
    readonly bool[] peaksAtEnds = [.. cone.Leaves.Select((_, leaf) => cone.PeaksAtEnds(leaf))];
    (Interval[] Leaves, Interval Bound) last = ([], default);
    double reached;

    public Interval Bound(Func<Node, Interval> rangeOf)
    {
        Interval[] leaves = [.. cone.Leaves.Select(rangeOf)];
        if (!leaves.SequenceEqual(last.Leaves))
        {
            last = (leaves, leaves.All(leaf => leaf.IsFinite) ? new(-Maximum(leaves, -1), Maximum(leaves, 1)) : Interval.Entire);
        }

        return last.Bound;
    }

    double Maximum(Interval[] leaves, int sign)
    {
        reached = double.NegativeInfinity;
        List<Box> boxes = [Examine([.. leaves], sign)];
        for (var splits = 0; ; splits++)
        {
            var top = boxes.Aggregate((a, b) => b.Ceiling > a.Ceiling ? b : a);
            var atEnds = top.Split >= 0 && peaksAtEnds[top.Split] && top.Ceiling < double.PositiveInfinity;
            if (top.Split < 0 || splits == MaxSplits || top.Ceiling - reached <= (atEnds ? 0 : Tolerance * Math.Abs(reached)))
            {
                return top.Ceiling;
            }

            boxes.Remove(top);
            var (lo, hi) = top.Leaves[top.Split];
            var cut = lo < 0 && hi > 0 ? 0 : lo * hi > 0 ? Math.Sign(lo) * Math.Sqrt(lo * hi) : lo / 2 + hi / 2;
            foreach (var half in new Interval[] { new(lo, atEnds ? lo : cut), new(atEnds ? hi : cut, hi) })
            {
                Interval[] part = [.. top.Leaves];
                part[top.Split] = half;
                boxes.Add(Examine(part, sign));
            }
        }
    }

    Box Examine(Interval[] leaves, int sign)
    {
        double ceiling;
        do
        {
            ceiling = (sign * Evaluate(leaves)).Hi;
            Differentiate(sign);
        }
        while (values.All(value => value.IsFinite) && Pin(leaves));

        // The mean-value form, whose excess falls with the square of the width.
        var (spread, split, widest) = (0.0, -1, 0.0);
        for (var leaf = 0; leaf < leaves.Length; leaf++)
        {
            if (!leaves[leaf].IsPoint)
            {
                var effect = slopes[leaf].Magnitude * leaves[leaf].Width / 2;
                var claim = effect < double.PositiveInfinity ? (peaksAtEnds[leaf] ? 4 : 1) * effect : 1e200 * leaves[leaf].Width;
                (spread, split, widest) = (spread + effect, claim > widest ? leaf : split, Math.Max(widest, claim));
            }
        }

        var isRegular = values.All(value => value.IsFinite);
        var centre = (sign * Evaluate([.. leaves.Select(leaf => Interval.Point(leaf.Middle))])).Hi;
        reached = centre > reached && centre < double.PositiveInfinity ? centre : reached;
        return new(leaves, !isRegular ? double.PositiveInfinity : centre + spread < ceiling ? centre + spread : ceiling, split);
    }

    bool Pin(Interval[] leaves)
    {
        var pinned = false;
        for (var leaf = 0; leaf < leaves.Length; leaf++)
        {
            if (!leaves[leaf].IsPoint && (slopes[leaf].Lo >= 0 || slopes[leaf].Hi <= 0))
            {
                (leaves[leaf], pinned) = (Interval.Point(slopes[leaf].Lo >= 0 ? leaves[leaf].Hi : leaves[leaf].Lo), true);
            }
        }

        return pinned;
    }

    Interval Evaluate(Interval[] leaves)
    {
        leaves.CopyTo(values, 0);
        for (var at = leaves.Length; at < values.Length; at++)
        {
            values[at] = Transfer.Smooth(cone.Nodes[at], values[cone.Operands[at].A], values[cone.Operands[at].B]);
        }

        return values[values.Length - 1];
    }

    /// <summary>Encloses the slope of the signed root in each node, over the box that was last evaluated.</summary>
    void Differentiate(int sign)
    {
        Array.Clear(slopes, 0, slopes.Length);
        slopes[slopes.Length - 1] = Interval.Point(sign);
        for (var at = values.Length - 1; at >= cone.Leaves.Length; at--)
        {
            var (a, b) = cone.Operands[at];
            var (byFirst, bySecond) = Slopes(cone.Nodes[at], values[a], values[b], values[at]);
            slopes[a] += slopes[at] * byFirst;
            slopes[b] += slopes[at] * bySecond;
        }
    }

    static (Interval ByFirst, Interval BySecond) Slopes(Node node, Interval a, Interval b, Interval result)
    {
        var one = Interval.Point(1);
        static Interval Taken(Interval lower, Interval upper) => new(lower.Hi < upper.Lo ? 1 : 0, lower.Lo > upper.Hi ? 0 : 1);
        static Interval Cosine(Interval side, Interval length) =>
            new Interval(side.Lo < 0 ? -1 : 0, side.Hi > 0 ? 1 : 0).Refine(side / length);
        return node.Op switch
        {
            Op.Add => (one, one),
            Op.Subtract => (one, -one),
            Op.Negate => (-one, default),
            Op.Multiply => (b, a),
            Op.Divide => (one / b, -result / b),
            Op.Abs => (new(a.Lo >= 0 ? 1 : -1, a.Lo < 0 && a.Hi <= 0 ? -1 : 1), default),
            Op.Min => (Taken(a, b), Taken(b, a)),
            Op.Max => (Taken(b, a), Taken(a, b)),
            Op.Hypot => (Cosine(a, result), Cosine(b, result)),
            _ => (node.Function!.Slope(a), default),
        };
    }

    /// <param name="Leaves">A part of the domain.</param>
    /// <param name="Ceiling">The most that the signed root can be on it.</param>
    /// <param name="Split">The leaf to cut next, or −1 if none would help.</param>
    sealed record Box(Interval[] Leaves, double Ceiling, int Split);
}
