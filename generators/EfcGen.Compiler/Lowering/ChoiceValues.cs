using EfcGen.Compiler.Graph;
using EfcGen.Compiler.Integer;
using EfcGen.Compiler.Scaling;
using static EfcGen.Compiler.Scaling.Scales;

namespace EfcGen.Compiler.Lowering;

/// <summary>
/// Lowers limits, choices and logic. A flag's error is 1 if rounding can make it differ from the exact one, and otherwise 0.
/// </summary>
internal sealed class ChoiceValues(Plan plan, Tools tools, Values values) : ValueMaker(plan, tools, values)
{
    public Fixed Magnitude(Fixed value) => new(Code.Abs(value.Raw), value.Lsb, value.Error);

    public Fixed Limit(Node node, double? unit)
    {
        var tolerance = Plan.Tolerances.Of(node);
        if (node[1].Op == Op.Constant)
        {
            var (inner, limits) = Ports.ClampOf(node);
            var value = Saturated(inner, limits, unit);
            return node.Kind == Kind.Integer
                ? value with { Raw = Code.Clamp(value.Raw, Nearest(limits.Lo), Nearest(limits.Hi), Code.Because(Cause.Limit, 1)) }
                : Grid.Limit(value, limits, tolerance);
        }

        var (a, b) = Pair(node[0], node[1], unit, Values.HomeOf(node), tolerance);
        return new(node.Op == Op.Min ? Code.Min(a.Raw, b.Raw) : Code.Max(a.Raw, b.Raw), a.Lsb, Math.Max(a.Error, b.Error));
    }

    public Fixed Select(Node node, double? unit)
    {
        if (Analysis.Ranged[node].Operands[0] is { IsPoint: true } decided)
        {
            // The other arm never matters, so its ranges mean nothing.
            return Of(node[decided.Lo != 0 ? 1 : 2], unit);
        }

        var (a, b) = node.Kind == Kind.Real
            ? Pair(node[1], node[2], unit, Values.HomeOf(node), Plan.Tolerances.Of(node), Analysis.RangeOf(node))
            : Values.Bits.WholePair(node[1], node[2]);
        var flag = Of(node[0]);
        var value = new Fixed(Code.Select(flag.Raw, a.Raw, b.Raw), a.Lsb);
        return flag.Error == 0
            ? value with { Error = Math.Max(a.Error, b.Error), TurnError = Math.Max(a.TurnError, b.TurnError) }
            : value with { Error = Anywhere(value, node) };
    }

    /// <summary>Two nodes at one scale.</summary>
    /// <param name="left">One node.</param>
    /// <param name="right">The other.</param>
    /// <param name="wanted">The unit to take if there is a choice.</param>
    /// <param name="home">The unit to take in any case.</param>
    /// <param name="tolerance">For whatever rescaling that takes.</param>
    /// <param name="range">The range of either where it matters, if that is narrower than its own.</param>
    public (Fixed Left, Fixed Right) Pair(Node left, Node right, double? wanted, double? home, double tolerance, Interval? range = null)
    {
        if (left.Kind == Kind.Integer && right.Kind == Kind.Integer
            && Analysis.RangeOf(left).Hull(Analysis.RangeOf(right)).Hi > int.MaxValue)
        {
            return Values.Bits.WholePair(left, right);
        }

        Fixed Get(Node node, double? unit) => node.Op == Op.Constant
            ? Grid.Constant(node.Value, unit)
            : Grid.Guard(Of(node, unit), range ?? Analysis.RangeOf(node), AddendWaste);

        var swaps = right.Op != Op.Constant ? left.Op == Op.Constant || (Values.HasScale(right) && !Values.HasScale(left))
            : left.Op == Op.Constant && Math.Abs(right.Value) > Math.Abs(left.Value);
        var first = Get(swaps ? right : left, wanted);
        var second = Get(swaps ? left : right, home ?? first.Lsb);
        (first, second) = Grid.Align(first, second, home ?? (AreAkin(first.Lsb, second.Lsb) ? first.Lsb : null), tolerance);
        return swaps ? (second, first) : (first, second);
    }

    public Fixed Logic(Node node)
    {
        var (a, b) = (Of(node[0]), Of(node.Operands[node.Operands.Count - 1]));
        var flag = node.Op == Op.Not ? Code.Not(a.Raw) : node.Op == Op.And ? Code.And(a.Raw, b.Raw) : Code.Or(a.Raw, b.Raw);
        return new(flag, 1, Math.Max(a.Error, b.Error));
    }
}
