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

    public Analysis(RangedDesign ranged)
    {
        Ranged = ranged;
        Forms = new(ranged);
        windows = ranged.Windows.Where(window => window.Sum.Kind == Kind.Real).ToLookup(window => window.Update);
        Cycles = new(Design);
        Recurrences = Recurrence.FindAll(ranged, Forms, Cycles);
        loops = Design.Nodes.Where(node => node.Op == Op.State && Recurrences[node.Index] is not null).ToLookup(Cycles.ComponentOf);
        Chains = Chain.FindAll(Design);
        (followsState, followsInput) = (Design.Depending(Op.State), Design.Depending(Op.Input));
        (owners, productUses) = (new int?[Design.Nodes.Count], new int[Design.Nodes.Count]);
        for (var index = 0; index < Recurrences.Count; index++)
        {
            var isFirst = ranged.Arrays.Beside(index)[0] == index;
            foreach (var node in isFirst ? Recurrences[index]?.Path ?? [] : [])
            {
                owners[node.Id] ??= index;
            }
        }

        foreach (var node in Design.Nodes)
        {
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

    /// <summary>By state.</summary>
    public IReadOnlyList<Recurrence?> Recurrences { get; }

    /// <summary>By node.</summary>
    public IReadOnlyList<Chain> Chains { get; }

    public Interval RangeOf(Node node) => Ranged[node].Value;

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
            ? addends[0].Factors.Any(factor => IsResidual(factor.Node))
            : HasSide(1) && HasSide(-1);
    }
}
