using EfcGen.Compiler.Graph;

namespace EfcGen.Compiler.Ranges;

/// <summary>
/// Turns a condition into situations, one for each way in which it can come out as assumed: trace partitioning
/// (Mauborgne and Rival 2005), with a budget of cases.
/// </summary>
internal sealed class CaseSplit
{
    const int MaxCases = 12;
    const int MaxNesting = 6;

    readonly Premises scope;
    int spare;

    CaseSplit(Premises scope, int spare) => (this.scope, this.spare) = (scope, spare);

    /// <summary>The situations of a scope, from those of its parent. There are none if it cannot be reached.</summary>
    public static List<Situation> Within(Premises inner, IReadOnlyList<Situation> outer)
    {
        var split = new CaseSplit(inner, MaxCases - outer.Count);
        var cases = outer
            .SelectMany(situation => split.Assume(situation.Copy(inner), inner.Last.Condition, inner.Last.Holds, MaxNesting))
            .ToList();
        cases.ForEach(situation => situation.IsComplete = true);
        return cases;
    }

    static bool Straddles(Extent extent) => extent.Lo < 0 && extent.Hi > 0;

    /// <summary>A side of a comparison that is a choice among few values, as a sign is.</summary>
    static Node? OpenSelect(Situation here, Node comparison) => comparison.Operands
        .Select(side => here.Outcome(side) is { } holds ? side[holds ? 1 : 2] : side)
        .FirstOrDefault(side =>
            side.Op == Op.Select && here.Outcome(side) is null && (side[1].Op == Op.Constant || side[2].Op == Op.Constant));

    List<Situation> Assume(Situation here, Node condition, bool holds, int depth)
    {
        var truth = here.View(condition);
        if (!truth.Allows(holds) || truth.Span.IsPoint)
        {
            return truth.Allows(holds) ? [here.Note(condition, truth)] : [];
        }

        var found = depth == 0 ? [here] : TakeApart(here, condition, holds, depth - 1);
        return [.. found.Select(situation => situation.Note(condition, Extent.Truth(!holds, holds)))];
    }

    List<Situation> TakeApart(Situation here, Node node, bool holds, int depth)
    {
        List<Situation> Then(List<Situation> cases, Node next) =>
            [.. cases.SelectMany(one => Assume(one, next, holds, next == node ? depth + 1 : depth))];
        List<Situation> Split(Node on, Node? whenTrue, Node? whenFalse)
        {
            var (yes, no) = (Assume(here.Copy(scope), on, true, depth), Assume(here, on, false, depth));
            return [.. whenTrue is null ? yes : Then(yes, whenTrue), .. whenFalse is null ? no : Then(no, whenFalse)];
        }

        switch (node.Op)
        {
            case Op.Not:
                return Assume(here, node[0], !holds, depth);
            case Op.And or Op.Or when holds == (node.Op == Op.And):
                return Then(Assume(here, Premises.InOrder(node).First, holds, depth), Premises.InOrder(node).Second);
            case Op.And or Op.Or when spare-- > 0:
                var (first, second) = Premises.InOrder(node);
                return holds ? Split(first, null, second) : Split(first, second, null);
            case Op.Select when spare-- > 0:
                return Split(node[0], node[1], node[2]);
            case Op.Less or Op.LessOrEqual or Op.Equal when OpenSelect(here, node) is { } select && depth > 0 && spare-- > 0:
                return Split(select[0], node, node);
            case Op.Less or Op.LessOrEqual or Op.Equal:
                return new Contractor(here).Compare(node, holds) ? node.Operands.Aggregate(new List<Situation> { here }, BySigns) : [];
            default:
                return [here];
        }
    }

    /// <summary>A product of known sign has factors of like or unlike signs, as in an anti-windup's test.</summary>
    List<Situation> BySigns(List<Situation> cases, Node side) => [.. cases.SelectMany(here =>
        side.Op == Op.Multiply && side[0] != side[1] && !Straddles(here.Current(side))
            && Straddles(here.Current(side[0])) && Straddles(here.Current(side[1])) && spare-- > 0
            ? new[] { Interval.AtLeast(0), Interval.AtMost(0) }.Select(sign => WithSigns(here, side, sign)).OfType<Situation>()
            : [here])];

    Situation? WithSigns(Situation here, Node product, Interval sign)
    {
        // A product of 0 leaves one factor free, and the sign opposite to that factor's still holds of the other.
        var copy = here.Copy(scope);
        var contractor = new Contractor(copy);
        var otherSign = here.Current(product).Lo >= 0 ? sign : -sign;
        return contractor.Narrow(product[0], sign) && contractor.Narrow(product[1], otherSign) ? copy : null;
    }
}
