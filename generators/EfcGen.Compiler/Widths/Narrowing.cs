using EfcGen.Compiler.Graph;
using EfcGen.Compiler.Integer;
using EfcGen.Compiler.Lowering;
using EfcGen.Compiler.Measuring;
using EfcGen.Compiler.Scaling;
using EfcGen.Compiler.Selection;

namespace EfcGen.Compiler.Widths;

/// <summary>
/// Spends the outputs' tolerances on speed, by a greedy descent (Sung and Kum 1995). Bits are taken first from everything at once, and
/// then from ever smaller groups of values, for as long as every episode stays within the tolerances.
/// </summary>
/// <param name="accurate">The design with its format's full accuracy.</param>
/// <param name="lower">Lowers it under another budget.</param>
/// <param name="cancellation">Is asked between episodes.</param>
internal sealed class Narrowing(Assessment accurate, Func<Budget, Lowered> lower, CancellationToken cancellation)
{
    /// <summary>The share of its full scale that an output with no tolerance of its own may be off by.</summary>
    const double UsualTolerance = 1.0 / (1 << 11);

    /// <summary>A descent ends once this many bits have been taken with nothing saved.</summary>
    const int MostIdleBits = 16;

    /// <summary>The search ends after lowering this many nodes in all, which takes a few seconds.</summary>
    const int MostWork = 60_000;

    /// <summary>So many bytes of tables count as much as a cycle.</summary>
    const double BytesPerCycle = 1024;

    /// <summary>How many of the units that would suit the sines are tried.</summary>
    const int MostUnits = 3;

    /// <summary>
    /// The bits that are taken from single values, in turn. The first spares a product's parts, the second its roundings.
    /// </summary>
    static readonly int[] Strides = [3, 6, 1];

    /// <summary>A sine of 15 bits times a port fits a word, and with 14 so does a sum of such products.</summary>
    static readonly int?[] WaveBits = [null, 15, 14];

    readonly Assessment accurate = accurate;
    readonly HashSet<Budget> failed = [];
    readonly ILookup<Episode, Observation> before = accurate.Observations.ToLookup(observation => observation.Episode);

    /// <summary>The one that last turned a program down comes first, since it is the likeliest to do so again.</summary>
    readonly List<Episode> episodes = [.. accurate.Observations.Select(observation => observation.Episode).Distinct()];
    Assessment best = accurate;
    int work;

    enum Outcome
    {
        Kept,
        NoQuicker,
        TooCoarse,
    }

    Analysis Analysis => accurate.Analysis;

    Design Design => Analysis.Design;

    /// <summary>The error that an output may have for the sake of speed.</summary>
    public static double ToleranceOf(Output output, Analysis analysis) =>
        output.Tolerance ?? (output.Signal.Kind == Kind.Real ? UsualTolerance * Ports.FullScale(output, analysis.Ranged) : 0);

    public Assessment Run()
    {
        // An integrator would lose its small increments, which episodes are too short to show.
        var filters = Design.Nodes.Where(node => node.Op == Op.State && Analysis.Recurrences[node.Index] is not null)
            .GroupBy(Analysis.Cycles.ComponentOf)
            .Where(loop => loop.All(state => Analysis.Ranged.NoiseGains[state.Index] is not null));
        foreach (var loop in filters)
        {
            Try(best.Budget with { Short = [.. best.Budget.Short, .. loop.Select(state => state.Index)] });
        }

        // Short states save most at once, but their rounding may use up a tolerance that would save more elsewhere.
        var isShort = best != accurate;
        var first = Narrowed();
        if (!isShort || work > MostWork / 2)
        {
            return first;
        }

        best = accurate;
        return CostOf(Narrowed().Lowered) < CostOf(first.Lowered) ? best : first;
    }

    Assessment Narrowed()
    {
        // A table gets its tolerance from what reads it, so bits that are to be taken from those alone are given back to it.
        var tables = Design.Nodes.Where(Tolerances.IsTabulated).ToList();
        Descend((budget, bits) => FromStates(FromOutputs(budget, bits), bits));
        Descend((budget, bits) => FromNodes(FromOutputs(budget, bits), tables, -bits));
        Descend((budget, bits) => FromNodes(FromStates(budget, bits), tables, -bits));
        Descend((budget, bits) => FromNodes(FromStates(FromOutputs(budget, bits), bits), tables, -bits));
        foreach (var kind in tables.GroupBy(node => node.Op == Op.Cos ? Op.Sin : node.Op))
        {
            Descend((budget, bits) => FromNodes(budget, kind, bits));
        }

        foreach (var bits in Strides)
        {
            Bisect([.. Design.Nodes.Where(node => node is { Kind: Kind.Real, Operands.Count: > 0 }).Except(tables)], bits);
            Rescale();
        }

        return best;
    }

    static Budget FromOutputs(Budget budget, int bits) => budget with { Outputs = [.. budget.Outputs.Select(each => each - bits)] };

    static Budget FromStates(Budget budget, int bits) => budget with { States = [.. budget.States.Select(each => each - bits)] };

    static Budget FromNodes(Budget budget, IEnumerable<Node> nodes, int bits)
    {
        var left = budget.Nodes.ToArray();
        foreach (var node in nodes)
        {
            left[node.Id] -= bits;
        }

        return budget with { Nodes = left };
    }

    static double CostOf(Lowered lowered) => Costs.Of(lowered.Program.Step) + lowered.Program.Step.Body
        .Select(instruction => instruction.Table).OfType<Table>().Distinct()
        .Sum(table => table.Values.Count * table.Type.Bits() / 8) / BytesPerCycle;

    /// <summary>Long strides come first, since a format often has many bits more than a tolerance needs.</summary>
    void Descend(Func<Budget, int, Budget> take)
    {
        for (var (stride, idle) = (4, 0); stride > 0 && idle < MostIdleBits;)
        {
            (stride, idle) = Try(take(best.Budget, idle + stride)) switch
            {
                Outcome.Kept => (stride, 0),
                Outcome.NoQuicker => (stride, idle + stride),
                _ => (stride / 2, idle),
            };
        }
    }

    /// <summary>Tries the other ways of choosing scales.</summary>
    void Rescale()
    {
        Try(best.Budget with { ScalesEarly = !best.Budget.ScalesEarly });
        foreach (var unit in accurate.Lowered.WaveUnits.Take(MostUnits).Cast<double?>().Prepend(null))
        {
            foreach (var bits in WaveBits.Where(_ => Design.Nodes.Any(node => node.Op is Op.Sin or Op.Cos)))
            {
                Try(best.Budget with { WaveUnit = unit, WaveBits = bits });
            }
        }
    }

    /// <summary>
    /// Takes bits from as many of the nodes as can spare them. Large groups go first, so the most is won before the work runs out.
    /// </summary>
    void Bisect(Node[] nodes, int bits)
    {
        var groups = new Queue<Node[]>([nodes]);
        while (groups.Count > 0)
        {
            var group = groups.Dequeue();
            if (Try(FromNodes(best.Budget, group, bits)) == Outcome.TooCoarse && group.Length > 1)
            {
                groups.Enqueue([.. group.Take(group.Length / 2)]);
                groups.Enqueue([.. group.Skip(group.Length / 2)]);
            }
        }
    }

    Outcome Try(Budget budget)
    {
        if (failed.Contains(budget))
        {
            return Outcome.TooCoarse;
        }

        work += Design.Nodes.Count;
        var lowered = work > MostWork ? best.Lowered : lower(budget);
        if (CostOf(lowered) >= CostOf(best.Lowered))
        {
            return Outcome.NoQuicker;
        }

        List<Observation> seen = [];
        foreach (var now in Measurement.Of(lowered, [.. episodes], asWritten: false, cancellation))
        {
            if (!Keeps(now, before[now.Episode].First(each => each.Output == now.Output)))
            {
                failed.Add(budget);
                episodes.Remove(now.Episode);
                episodes.Insert(0, now.Episode);
                return Outcome.TooCoarse;
            }

            seen.Add(now);
        }

        best = new(Analysis, budget, lowered, seen);
        return Outcome.Kept;
    }

    bool Keeps(Observation now, Observation before)
    {
        var output = Design.Outputs[now.Output];
        if (output.Signal.Kind != Kind.Real)
        {
            return now.Unexplained <= Math.Max(ToleranceOf(output, Analysis), before.Unexplained);
        }

        // Where even the full accuracy comes near the tolerance, the episode is ill-conditioned, and only its steadier steps tell.
        var allowed = Target.Of(accurate.Lowered.Program.Format).Precision.Spent * ToleranceOf(output, Analysis);
        allowed /= accurate.WeightOf(before);
        double Steadier(Observation observation) => Math.Max(observation.Steady, observation.Unexplained);
        var mayBeChance = Analysis.FollowsState(output.Value) && now.Episode.Shape != Shape.Sweep;
        return before.Largest <= (mayBeChance ? allowed / 2 : allowed)
            ? now.Largest <= allowed
            : Steadier(now) <= Math.Max(allowed, Steadier(before));
    }
}
