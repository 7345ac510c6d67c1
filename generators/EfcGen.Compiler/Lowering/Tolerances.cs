using EfcGen.Compiler.Graph;
using EfcGen.Compiler.Scaling;
using static EfcGen.Compiler.Scaling.Scales;

namespace EfcGen.Compiler.Lowering;

/// <summary>
/// The error that each node may have: what the outputs and states can bear, carried back through each operation's
/// slope. It steers the choice of widths and tables only. The error bounds do not rest on it.
/// </summary>
internal sealed class Tolerances
{
    /// <summary>Next to a pole no tolerance would do, so slopes are taken no nearer than this share of the range.</summary>
    public const double NearPole = 1.0 / 64;

    /// <summary>A filter is made at most this much finer for the sake of what reads it.</summary>
    const double MostZoom = 32;

    /// <summary>The share of its range that no value is off by, even one in a mode that no measurement has reached.</summary>
    const double Coarsest = 1.0 / 256;

    readonly Analysis analysis;
    readonly Precision precision;
    readonly Budget budget;
    readonly double[] allowed;
    readonly SortedSet<int> changed = [];
    readonly Dictionary<int, double> readShares = [], thresholdShares = [];

    public Tolerances(Analysis analysis, Precision precision, Budget budget)
    {
        var finer = Power(-Math.Max(0, budget.Most));
        (this.analysis, this.budget) = (analysis, budget);
        this.precision = precision with { Function = precision.Function * finer, Least = Math.Max(precision.Least * finer, Power(-31)) };
        var design = analysis.Design;
        allowed = [.. design.Nodes.Select(_ => double.PositiveInfinity)];
        NoteThresholds();
        foreach (var (output, bits) in design.Outputs.Zip(budget.Outputs, (output, bits) => (output, bits)))
        {
            var usual = Ports.FullScale(output, analysis.Ranged) * precision.Output;
            Require(output.Value, (output.Counts is { } counts ? Math.Min(usual, Math.Abs(counts.Lsb) / 4) : usual) / Power(bits));
        }

        for (var index = 0; index < design.States.Count; index++)
        {
            var shown = design.States[index].IsWatched ? analysis.Ranged.States[index].Magnitude * precision.Output : 0;
            Require(design.States[index].Next, shown > 0 ? Math.Min(shown, OfUpdate(index)) : OfUpdate(index));
        }

        Settle();
    }

    /// <summary>No one table could stand for the chain that ends in this node, so its parts need tolerances of their own.</summary>
    public void Unchain(Node node)
    {
        SpreadOverOperands(node, Of(node));
        Settle();
    }

    public static bool IsTabulated(Node node) => node.Op == Op.Atan2 || Curve.IsFunction(node.Op);

    public double Of(Node node)
    {
        var part = analysis.Relevance.IsSliver(node) ? analysis.Relevance.Of(node) : analysis.RangeOf(node);
        var range = part.Magnitude is > 0 and var magnitude ? magnitude : 1;
        var tolerance = double.IsInfinity(allowed[node.Id]) ? range * precision.Output : Math.Min(allowed[node.Id], range * Coarsest);
        var budgeted = Math.Min(tolerance / Power(budget.Nodes[node.Id]), range * Coarsest);
        var isFunction = IsTabulated(node) && node.Op != Op.Divide;

        // A logarithm's error is a share of its argument, however many octaves it spans.
        var size = node.Op == Op.Log ? Math.Min(range, 1) : range;
        var least = Math.Max(range * precision.Least, isFunction ? size * precision.Function : 0);
        return analysis.Ties.Copies(node) ? Math.Min(least, range * Ties.CopyError) : Math.Max(budgeted, least);
    }

    /// <summary>What the node's users ask of it, whether or not its word could hold that.</summary>
    public double Asked(Node node) => allowed[node.Id] / Power(budget.Nodes[node.Id]);

    /// <summary>The error that one step may leave in a state. It can be far below the state's last bit.</summary>
    public double OfUpdate(int index) => Math.Max(
        UsualUpdate(index) / Power(budget.States[index]),
        budget.Short.Contains(index) ? 2 * analysis.Ranged.States[index].Magnitude / StateScales.ShortRoom : 0);

    /// <summary>A state that is compared with a small constant must get there, as a fading peak does, and not stall above it.</summary>
    void NoteThresholds()
    {
        foreach (var comparison in analysis.Design.Nodes.Where(node => node.Op is Op.Less or Op.LessOrEqual))
        {
            var (subject, limit) = comparison[0].Op == Op.Constant ? (comparison[1], comparison[0]) : (comparison[0], comparison[1]);
            subject = subject.Op == Op.Abs ? subject[0] : subject;
            if (limit is { Op: Op.Constant, Value: not 0 } && analysis.OwnerOf(subject) is not null)
            {
                var (loop, share) =
                    (analysis.Cycles.ComponentOf(subject), Math.Abs(limit.Value) / 64 / analysis.RangeOf(subject).Magnitude);
                thresholdShares[loop] = Math.Max(Power(-30), Math.Min(share, thresholdShares.TryGetValue(loop, out var known) ? known : 1));
            }
        }
    }

    double UsualUpdate(int index)
    {
        var range = analysis.Ranged.States[index].Magnitude;
        if (analysis.Recurrences[index] is not { } recurrence || range == 0)
        {
            return double.PositiveInfinity;
        }

        if (analysis.IsInUndampedLoop(recurrence.Path[0]))
        {
            return range * precision.Undamped;
        }

        // The gain takes clamps as idle. While one limits the increment, the state is an integrator of that limit.
        var ofRange = analysis.Ranged.NoiseGains[index] is { } gain ? FilterShare(recurrence) / Math.Max(2, gain) : precision.State;
        return recurrence is { Accumulates: true, Increment: > 0 }
            ? Math.Min(range * ofRange, recurrence.Increment * precision.Increment)
            : range * ofRange;
    }

    /// <summary>The share of its range that a linear filter may be off by: less, where what reads it looks at a small part.</summary>
    double FilterShare(Recurrence recurrence)
    {
        var loop = analysis.Cycles.ComponentOf(recurrence.Path[0]);
        var share = (recurrence.Accumulates ? 1 : 2) * Math.Max(precision.Filter / MostZoom, ReadShare(loop));
        return thresholdShares.TryGetValue(loop, out var needed) ? Math.Min(share, needed) : share;
    }

    double ReadShare(int loop) => readShares.TryGetValue(loop, out var share) ? share : precision.Filter;

    /// <summary>Passes a tolerance on from a node to one that it reads, and to the states of that one's loop if it is another.</summary>
    void Pass(Node reader, Node node, double tolerance)
    {
        Require(node, tolerance);
        var (loop, share) = (analysis.Cycles.ComponentOf(node), 2 * tolerance / analysis.RangeOf(node).Magnitude);
        if (!analysis.Cycles.Connect(reader, node) && share < 0.99 * ReadShare(loop))
        {
            readShares[loop] = share;
            foreach (var state in analysis.LoopOf(node))
            {
                Require(analysis.Design.States[state.Index].Next, OfUpdate(state.Index));
            }
        }
    }

    void Require(Node node, double tolerance)
    {
        if (tolerance < allowed[node.Id] * 0.99 && tolerance > 0)
        {
            allowed[node.Id] = tolerance;
            changed.Add(node.Id);
        }
    }

    void Settle()
    {
        while (changed.Count > 0)
        {
            var id = changed.Max;
            changed.Remove(id);
            Spread(analysis.Design.Nodes[id]);
        }
    }

    void Spread(Node node)
    {
        var tolerance = Forms.IsSum(node) || Recurrence.Choices(node).Any() ? allowed[node.Id] : Of(node);
        if (analysis.WindowUpdatedBy(node) is { } window)
        {
            Pass(node, window.Leaving, tolerance / Math.Abs(window.Gain) / window.Elements.Count);
        }
        else if (Forms.IsSum(node))
        {
            foreach (var addend in analysis.Forms.Of(node).Addends)
            {
                var share = tolerance / Math.Abs(addend.Coefficient);
                Pass(node, addend.A.Node, share / (addend.B?.Range.Magnitude ?? 1));
                if (addend.B is not null)
                {
                    Pass(node, addend.B.Node, share / addend.A.Range.Magnitude);
                }
            }
        }
        else if (Curve.IsFunction(node.Op) && analysis.Chains[node.Id] is { Curve.Size: > 2 } chain
            && chain.Curve.Steepness(analysis.RangeOf(chain.Argument)) is < double.PositiveInfinity and var slope)
        {
            Pass(node, chain.Argument, tolerance / slope);
        }
        else if (node.Op == Op.State && analysis.Recurrences[node.Index] is null)
        {
            Require(analysis.Design.States[node.Index].Next, tolerance);
        }
        else
        {
            SpreadOverOperands(node, tolerance);
        }
    }

    double ForComparing(Node comparison, int position)
    {
        var size = Math.Min(
            analysis.RangeOf(comparison[position]).Magnitude, MostZoom * analysis.Relevance.Of(comparison, position).Magnitude);
        return size * precision.Output * 4 / Power(Math.Max(0, budget.Most));
    }

    void SpreadOverOperands(Node node, double tolerance)
    {
        var (value, seen, clearance) = analysis.Ranged[node];
        for (var position = 0; position < node.Operands.Count; position++)
        {
            Pass(node, node[position], node.Op switch
            {
                _ when analysis.DecidesOnCounts(node) => seen[position].Magnitude * precision.Least,
                Op.Divide => tolerance * Math.Max(clearance, seen[1].Magnitude * NearPole) / (position == 0 ? 1 : value.Magnitude),
                Op.Sqrt => tolerance * 2 * Math.Sqrt(Math.Max(seen[0].Lo, seen[0].Hi * NearPole)),
                Op.Atan2 => tolerance * Math.Max(clearance, Math.Max(seen[0].Magnitude, seen[1].Magnitude) / 4),
                Op.Less or Op.LessOrEqual or Op.Equal => ForComparing(node, position),
                Op.Quotient => Math.Min(seen[0].Magnitude * precision.Output, node[1].Value / 256),
                Op.Floor or Op.Round => Math.Min(seen[0].Magnitude * precision.Output, 1.0 / 256),
                Op.VaryingQuotient or Op.VaryingRemainder => seen[position].Magnitude * precision.Least,
                _ when node.Function is { } function => tolerance / function.Steepness(seen[0], NearPole * NearPole),
                _ => tolerance,
            });
        }
    }
}
