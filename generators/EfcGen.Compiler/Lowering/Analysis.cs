using EfcGen.Compiler.Graph;
using EfcGen.Compiler.Ranges;

namespace EfcGen.Compiler.Lowering;

/// <summary>The shape of a design, as lowering needs to know it in any format.</summary>
internal sealed class Analysis
{
    readonly ILookup<int, Node> loops;
    readonly ILookup<Node, Window> windows;
    readonly int?[] owners;
    readonly int[] productUses;
    readonly bool[] followsState;
    readonly bool[] followsInput;
    readonly bool[] ofCounts;
    readonly double[] grains;
    readonly HashSet<int> undamped;

    public Analysis(RangedDesign ranged)
    {
        Ranged = ranged;
        Forms = new(ranged);
        windows = ranged.Windows.Where(window => window.Sum.Kind == Kind.Real).ToLookup(window => window.Update);
        Cycles = new(Design);
        (Lines, Filters) = (new(Design), new(this));
        Recurrences = Recurrence.FindAll(ranged, Forms, Cycles, Lines);
        loops = Design.Nodes.Where(node => node.Op == Op.State && Recurrences[node.Index] is not null).ToLookup(Cycles.ComponentOf);
        Chains = Chain.FindAll(Design);
        (followsState, followsInput) = (Design.Depending(Op.State), Design.Depending(Op.Input));
        (Relevance, Ties, grains) = (new(ranged), new(ranged), Grains.Of(ranged));
        undamped = [.. Design.Nodes.GroupBy(Cycles.ComponentOf).Where(IsUndamped).Select(loop => loop.Key)];
        (owners, productUses) = (new int?[Design.Nodes.Count], new int[Design.Nodes.Count]);
        for (var index = 0; index < Recurrences.Count; index++)
        {
            var isFirst = ranged.Arrays.Beside(index)[0] == index;
            foreach (var node in isFirst ? Recurrences[index]?.Path ?? [] : [])
            {
                owners[node.Id] ??= index;
            }
        }

        ofCounts = new bool[Design.Nodes.Count];
        foreach (var node in Design.Nodes)
        {
            ofCounts[node.Id] = GrainOf(node) == 0 && node.Operands.Count > 0
                && node.Operands.All(operand => operand.Op == Op.Constant || GrainOf(operand) > 0 || IsOfCounts(operand));
            foreach (var operand in node.Op == Op.Multiply && node[0].Op != Op.Constant ? node.Operands.Distinct() : [])
            {
                productUses[(operand.Op == Op.Multiply && operand[0].Op == Op.Constant ? operand[1] : operand).Id]++;
            }
        }
    }

    public RangedDesign Ranged { get; }

    public Design Design => Ranged.Design;

    public Forms Forms { get; }

    public Cycles Cycles { get; }

    public DelayLines Lines { get; }

    public FilterSums Filters { get; }

    public Relevance Relevance { get; }

    public Ties Ties { get; }

    /// <summary>By state.</summary>
    public IReadOnlyList<Recurrence?> Recurrences { get; }

    /// <summary>By node.</summary>
    public IReadOnlyList<Chain> Chains { get; }

    public Interval RangeOf(Node node) => Ranged[node].Value;

    /// <summary>What every value of the node is a whole multiple of, or 0.</summary>
    public double GrainOf(Node node) => grains[node.Id];

    /// <summary>
    /// Whether the node is a quotient or a function of counts, as 6 / 2 or √9. In C# it is then often exactly a round number.
    /// </summary>
    public bool IsOfCounts(Node node) => ofCounts[node.Id];

    /// <summary>Whether the node compares such a value, or rounds it.</summary>
    public bool DecidesOnCounts(Node node) =>
        node.Op is Op.Less or Op.LessOrEqual or Op.Equal or Op.Quotient or Op.Floor or Op.Round && node.Operands.Any(IsOfCounts);

    /// <summary>
    /// Whether the node is in a linear loop of several states that only its clamps hold, as a compensator with a pole at 1.
    /// </summary>
    public bool IsInUndampedLoop(Node node) => undamped.Contains(Cycles.ComponentOf(node));

    /// <summary>The state on whose <see cref="Recurrence.Path"/> the node lies, if any.</summary>
    public int? OwnerOf(Node node) => owners[node.Id];

    /// <summary>The running sum of real numbers that a state is, if any. A sum of whole numbers is exact as it stands.</summary>
    public Window? WindowOf(int state) => windows.SelectMany(each => each).FirstOrDefault(window => window.Sum.Index == state);

    public Window? WindowUpdatedBy(Node node) => windows[node].FirstOrDefault();

    /// <summary>The states that the node both depends on and feeds.</summary>
    public IEnumerable<Node> LoopOf(Node node) => loops[Cycles.ComponentOf(node)];

    public bool FollowsState(Node node) => followsState[node.Id];

    /// <summary>Whether only a setter can change it.</summary>
    public bool IsSettled(Node node) => !followsState[node.Id] && !followsInput[node.Id];

    /// <summary>In how many products the node is a factor.</summary>
    public int ProductUses(Node node) => productUses[node.Id];

    /// <summary>Whether the node looks like a loop's error signal: a difference of two of its values, or a multiple of one.</summary>
    public bool IsResidual(Node node)
    {
        if (!Forms.IsSum(node) || !followsState[node.Id] || owners[node.Id] is not null || !RangeOf(node).Contains(0))
        {
            return false;
        }

        var addends = Forms.Of(node).Addends;
        bool HasSide(int sign) => addends.Any(addend =>
            Math.Sign(addend.Coefficient) == sign && addend.Factors.Any(factor => Cycles.Connect(factor.Node, node)));
        return addends.Count == 1
            ? addends[0].Factors.Any(factor => StackGuard.Run(() => IsResidual(factor.Node)))
            : HasSide(1) && HasSide(-1);
    }

    bool IsUndamped(IGrouping<int, Node> loop)
    {
        bool IsInside(Node node) => Cycles.ComponentOf(node) == loop.Key;
        bool IsLinear(Node node) => node.Op switch
        {
            Op.State or Op.Add or Op.Subtract or Op.Negate => node.Kind == Kind.Real,
            Op.Multiply => node.Operands.Any(IsSettled),
            Op.Min or Op.Max => node.Operands.Count(IsInside) == 1,
            Op.Select => node.Operands.Skip(1).Count(IsInside) == 1 || node.Operands.Skip(1).Any(arm => arm.Op == Op.State),
            _ => node.Kind == Kind.Boolean,
        };

        var states = loops[loop.Key].Where(state => Ranged.Arrays.WriteTo(state.Index) is null).ToList();
        return states.Count > 1 && Ranged.NoiseGains[states[0].Index] is null && loop.All(IsLinear)
            && loop.Any(node => node.Op == Op.Multiply);
    }
}
