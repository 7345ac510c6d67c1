using EfcGen.Compiler.Graph;
using EfcGen.Compiler.Scaling;

namespace EfcGen.Compiler.Lowering;

/// <summary>
/// Chooses the scale of each state that feeds back. A clamped state makes its limit a power of two, which saturates
/// in one instruction, and a counter counts in its own step. Any other shares the unit of what it is added to, so that
/// those additions need no multiplier.
/// </summary>
internal static class StateScales
{
    /// <summary>The largest count of a state in <see cref="Budget.Short"/>.</summary>
    public const double ShortRoom = 1 << 16;

    /// <summary>The most headroom that a state gives up for the sums on its way.</summary>
    const double MostHeadroom = 16;

    /// <summary>By state; null where there is no <see cref="Recurrence"/>.</summary>
    public static IReadOnlyList<double?> Choose(Analysis analysis, Budget budget)
    {
        var (design, ranged) = (analysis.Design, analysis.Ranged);
        var family = Families(analysis);
        var states = design.Nodes.Where(node => node.Op == Op.State && analysis.Recurrences[node.Index] is not null).ToList();
        bool IsClamped(Node state) =>
            analysis.Recurrences[state.Index]!.Limit is > 0 and var limit && limit >= ranged.States[state.Index].Magnitude / 4;

        IEnumerable<(Node Node, double Unit)> candidates =
        [
            .. design.Nodes.Where(node => node.Op is Op.Wrap or Op.Atan2).Select(node => (node, Math.PI)),
            .. design.Nodes.Where(node => node.Op == Op.Input).Select(node => (node, UnitOf(design.Inputs[node.Index]))),
            .. states.Where(IsClamped).Select(state => (state, analysis.Recurrences[state.Index]!.Limit)),
            .. design.Outputs.Select(output => (output.Value, Ports.FullScale(output, ranged))),
            .. states.Select(state => (state, ranged.States[state.Index].Magnitude)),
        ];
        var units = candidates.Where(candidate => candidate.Unit > 0)
            .ToLookup(candidate => family(candidate.Node), candidate => candidate.Unit);

        double Reach(Node node) => Forms.IsSum(node) ? analysis.Forms.Of(node).Reach : analysis.RangeOf(node).Magnitude;

        var scales = new double?[design.States.Count];
        foreach (var state in states)
        {
            var (recurrence, range) = (analysis.Recurrences[state.Index]!, ranged.States[state.Index].Magnitude);
            var unit = IsClamped(state) ? recurrence.Limit : units[family(state)].DefaultIfEmpty(1).First();
            unit = analysis.GrainOf(state) is > 0 and var grain ? grain : unit;
            var reach = Math.Min(recurrence.Path.Select(Reach).Append(range).Max(), range * MostHeadroom);
            var isAngle = design.States[state.Index].Signal.IsAngle;
            var (held, room) = budget.Short.Contains(state.Index) ? (range, ShortRoom) : (reach, Scales.Room);
            scales[state.Index] = isAngle ? Scales.Phase : Scales.Finest(unit, held * (1 + 2 * Grid.Margin), room);
        }

        // A state that only delays another of the same loop is a copy of it.
        foreach (var state in states)
        {
            var source = state;
            for (var steps = 0; steps < states.Count && design.States[source.Index].Next is { Op: Op.State } earlier; steps++)
            {
                source = earlier;
            }

            scales[state.Index] = design.States[state.Index].Signal.IsAngle ? Scales.Phase : scales[source.Index] ?? scales[state.Index];
        }

        // Values move through a buffer unchanged.
        var buffers = ranged.Arrays.Writes.Select(write => write.Array.States)
            .Concat(ranged.Windows.Select(window => window.Elements.Select(element => element.Index).ToList()));
        foreach (var buffer in buffers)
        {
            var coarsest = buffer.Max(state => scales[state]);
            foreach (var state in buffer.Where(state => scales[state] is not null))
            {
                scales[state] = coarsest;
            }
        }

        return scales;
    }

    static double UnitOf(Input input) => input.Counts is { } counts ? Math.Abs(counts.Lsb) : input.Range.Magnitude;

    /// <summary>For each node, the full scale of the outputs that it is added into, if there are several and they agree.</summary>
    public static Func<Node, double?> OutputUnits(Analysis analysis)
    {
        var family = Families(analysis, throughShifts: true);
        var scales = analysis.Design.Outputs.Where(output => output.Signal is { Kind: Kind.Real, IsAngle: false } && output.Counts is null)
            .ToLookup(output => family(output.Value), output => Ports.FullScale(output, analysis.Ranged));
        return node => scales[family(node)].ToList() is { Count: > 1 } units && units.TrueForAll(unit => Scales.AreAkin(unit, units[0]))
            ? units[0]
            : null;
    }

    /// <summary>Names each node's family: the values that are added to it, or chosen between with it, as they stand.</summary>
    static Func<Node, int> Families(Analysis analysis, bool throughShifts = false)
    {
        var parents = Enumerable.Range(0, analysis.Design.Nodes.Count).ToArray();
        int Root(int id) => parents[id] == id ? id : parents[id] = StackGuard.Run(() => Root(parents[id]));
        foreach (var node in analysis.Design.Nodes.Where(node => node.Kind == Kind.Real))
        {
            var relatives = node.Op switch
            {
                Op.State => [analysis.Design.States[node.Index].Next],
                Op.Add or Op.Subtract or Op.Negate or Op.Abs or Op.Wrap => node.Operands,
                Op.Multiply when throughShifts && node[0].Op == Op.Constant && Scales.AreAkin(Math.Abs(node[0].Value), 1) => node.Operands,
                _ => Recurrence.Choices(node),
            };
            foreach (var relative in relatives.Where(relative => relative.Op != Op.Constant))
            {
                parents[Root(relative.Id)] = Root(node.Id);
            }
        }

        return node => Root(node.Id);
    }
}
