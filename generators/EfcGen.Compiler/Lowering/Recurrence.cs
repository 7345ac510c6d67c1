using EfcGen.Compiler.Graph;
using EfcGen.Compiler.Ranges;

namespace EfcGen.Compiler.Lowering;

/// <summary>How a state that depends on its own past is updated.</summary>
internal sealed class Recurrence
{
    readonly Node state;
    readonly Forms forms;
    readonly Cycles cycles;
    readonly Dictionary<Node, bool> carries = [];
    readonly HashSet<Node> path = [];

    Recurrence(Node state, RangedDesign ranged, Forms forms, Cycles cycles)
    {
        (this.state, this.forms, this.cycles) = (state, forms, cycles);
        var next = ranged.Design.States[state.Index].Next;
        Accumulates = Carries(next) && carries.Any(node => node.Value && Forms.IsSum(node.Key));
        Trace(next);
        Path = [.. path.OrderBy(node => node.Id)];

        var additions = Path.Where(Forms.IsSum).Select(forms.Of).ToList();
        var increments = additions.SelectMany(form => form.Addends)
            .Where(addend => !IsCarrier(addend) || addend.Coefficient != 1).ToList();
        Increment = increments.Sum(addend =>
            IsCarrier(addend) ? Math.Abs(1 - addend.Coefficient) * addend.A.Range.Magnitude : addend.Magnitude);

        // The least constant is the stride. A greater one only takes the state back round.
        var stride = additions.Select(form => Math.Abs(form.Constant)).Where(constant => constant > 0).DefaultIfEmpty(0).Min();
        Increment += Increment == 0 || stride < ranged.States[state.Index].Magnitude / 2 ? stride : 0;
        IsIntegrator = Accumulates && !increments.SelectMany(addend => addend.Factors).Any(factor => cycles.Connect(factor.Node, state));
        Limit = Path.Where(node => node.Op is Op.Min or Op.Max && node[1].Op == Op.Constant)
            .Select(node => Math.Abs(node[1].Value)).DefaultIfEmpty(0).Max();
    }

    /// <summary>The nodes that hold the state's own value, old or new, on its way through the step.</summary>
    public IReadOnlyList<Node> Path { get; }

    /// <summary>Whether the new value is the old one plus something.</summary>
    public bool Accumulates { get; }

    /// <summary>Whether nothing of what is added depends on the state, so that no error in it is ever corrected.</summary>
    public bool IsIntegrator { get; }

    /// <summary>The most that a step adds, if it <see cref="Accumulates"/>.</summary>
    public double Increment { get; }

    /// <summary>The largest constant limit on the way, or 0.</summary>
    public double Limit { get; }

    /// <summary>For each state of the design; null for a mere delay, a running sum, and what is not a real number.</summary>
    public static IReadOnlyList<Recurrence?> FindAll(RangedDesign ranged, Forms forms, Cycles cycles, DelayLines lines)
    {
        var found = new Recurrence?[ranged.Design.States.Count];
        var states = ranged.Design.Nodes.Where(node => node is { Op: Op.State, Kind: Kind.Real })
            .Except(ranged.Windows.Select(window => window.Sum));
        foreach (var members in states.GroupBy(state => ranged.Arrays.Beside(state.Index)[0]))
        {
            var sources = ranged.Arrays.WriteTo(members.Key)?.Sequence.Select(write => write.Update.Value)
                ?? [lines.UpdateOf(members.Key)?.Value ?? ranged.Design.States[members.Key].Next];
            var feedsBack = sources.Any(source => members.Any(member => cycles.Connect(member, source)));

            // The elements of an array are all updated alike.
            Recurrence? recurrence = feedsBack ? new(members.First(), ranged, forms, cycles) : null;
            foreach (var state in members)
            {
                found[state.Index] = recurrence;
            }
        }

        return found;
    }

    /// <summary>The operands whose value a node may pass on as it is.</summary>
    public static IEnumerable<Node> Choices(Node node) => node.Op switch
    {
        Op.Min or Op.Max => node.Operands,
        Op.Select => node.Operands.Skip(1),
        Op.Remainder => [node[0]],
        _ => [],
    };

    bool IsCarrier(Addend addend) => addend is { B: null, Coefficient: >= 0.75 and <= 1.25 } && Carries(addend.A.Node);

    bool Carries(Node node)
    {
        if (!carries.TryGetValue(node, out var result))
        {
            result = carries[node] = node == state
                || (cycles.Connect(node, state)
                    && StackGuard.Run(() => Forms.IsSum(node) ? forms.Of(node).Addends.Any(IsCarrier) : Choices(node).Any(Carries)));
        }

        return result;
    }

    void Trace(Node node)
    {
        if (cycles.Connect(node, state) && path.Add(node))
        {
            var earlier = Forms.IsSum(node) ? forms.Of(node).Addends.Where(IsCarrier).Select(addend => addend.A.Node) : Choices(node);
            foreach (var source in earlier.Where(source => !Accumulates || Carries(source)))
            {
                StackGuard.Run(() => Trace(source));
            }
        }
    }
}
