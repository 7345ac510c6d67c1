using EfcGen.Compiler.Graph;

namespace EfcGen.Compiler.Lowering;

/// <summary>Which nodes get a run-time exponent.</summary>
internal static class FloatingNodes
{
    /// <summary>By node: those that the budget names, and those of which only a sliver matters.</summary>
    public static bool[] Choose(Analysis analysis, Budget budget)
    {
        var (floats, hasAny) = (new bool[analysis.Design.Nodes.Count], false);
        foreach (var node in analysis.Design.Nodes.Where(node => CanFloat(analysis, node)))
        {
            var isSliver = analysis.Relevance.IsSliver(node) && (Forms.IsSum(node)
                ? MayCancel(analysis, node)
                : node.Op == Op.Divide || ReductionOf(analysis, node) is Reduction.Exponential or Reduction.Homogeneous);
            var needsExponents = (node.Op is Op.Divide or Op.Hypot || ReductionOf(analysis, node) is Reduction.Homogeneous)
                && node.Operands.Any(operand => floats[operand.Id]);
            hasAny |= budget.Floating[node.Id] || isSliver;
            var isComplement = hasAny && node.Op == Op.Subtract
                && Complement.In(analysis.Forms.Whole(node), analysis.Forms) is { Whole: null } pair && floats[pair.Quotient.Id];
            floats[node.Id] = budget.Floating[node.Id] || isSliver || needsExponents || isComplement;
        }

        return floats;
    }

    /// <summary>
    /// Whether a sum of products has more than one term far beyond what matters of it. A single one can simply saturate, and values
    /// that are only added have no bits below their sum's.
    /// </summary>
    static bool MayCancel(Analysis analysis, Node sum)
    {
        var form = analysis.Forms.Of(sum);
        var others = form.Reach - form.Addends.Select(addend => addend.Magnitude).DefaultIfEmpty().Max();
        return form.Addends.Any(addend => addend.B is not null)
            && others > Relevance.Sliver / 4 * analysis.Relevance.Of(sum).Magnitude && analysis.OwnerOf(sum) is null;
    }

    public static bool CanFloat(Analysis analysis, Node node)
    {
        var arrays = analysis.Ranged.Arrays;
        if (node.Kind != Kind.Real || analysis.RangeOf(node).IsPoint)
        {
            return false;
        }

        return node.Op switch
        {
            Op.State => !analysis.Design.States[node.Index].Signal.IsAngle
                && arrays.WriteTo(node.Index) is null && analysis.WindowOf(node.Index) is null,
            Op.Add or Op.Subtract or Op.Negate or Op.Multiply => analysis.WindowUpdatedBy(node) is null,
            Op.Select => arrays.ReadAt(node) is null && arrays.LeftIn(node) is null && !analysis.Ranged[node].Operands[0].IsPoint,
            Op.Divide or Op.Hypot or Op.Abs or Op.Min or Op.Max => true,
            _ => ReductionOf(analysis, node) is Reduction.Exponential or Reduction.Homogeneous,
        };
    }

    public static Reduction? ReductionOf(Analysis analysis, Node node)
    {
        var reduction = node.Function?.ReductionOver(analysis.Ranged[node].Operands[0]);
        return reduction is Reduction.Odd(var positive) && analysis.Ranged[node].Operands[0].Lo >= 0 ? positive : reduction;
    }
}
