using EfcGen.Compiler.Graph;

namespace EfcGen.Compiler.Ranges;

// This part turns a condition into situations: one for each way in which it can come out as assumed.
internal sealed partial class Situation
{
    const int MaxCases = 12;
    const int MaxNesting = 6;
    const int MaxRelations = 12;

    Dictionary<Node, Extent> known = [];
    Dictionary<(int, int), Interval> radii = [];
    List<Relation> relations = [];

    /// <summary>No node before this one is affected by what was assumed.</summary>
    int earliest = int.MaxValue;

    bool isComplete;

    /// <summary>The situations of a scope, from those of its parent. There are none if it cannot be reached.</summary>
    public static List<Situation> Within(Scope inner, IReadOnlyList<Situation> outer)
    {
        var spare = MaxCases - outer.Count;
        var cases = outer
            .SelectMany(situation => Assume(situation.Copy(inner), inner.Last.Condition, inner.Last.Holds, MaxNesting))
            .ToList();
        cases.ForEach(situation => situation.isComplete = true);
        return cases;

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
                var (yes, no) = (Assume(here.Copy(inner), on, true, depth), Assume(here, on, false, depth));
                return [.. whenTrue is null ? yes : Then(yes, whenTrue), .. whenFalse is null ? no : Then(no, whenFalse)];
            }

            switch (node.Op)
            {
                case Op.Not:
                    return Assume(here, node[0], !holds, depth);
                case Op.And or Op.Or when holds == (node.Op == Op.And):
                    return Then(Assume(here, Scope.InOrder(node).First, holds, depth), Scope.InOrder(node).Second);
                case Op.And or Op.Or when spare-- > 0:
                    var (first, second) = Scope.InOrder(node);
                    return holds ? Split(first, null, second) : Split(first, second, null);
                case Op.Select when spare-- > 0:
                    return Split(node[0], node[1], node[2]);
                case Op.Less or Op.LessOrEqual or Op.Equal when here.OpenSelect(node) is { } select && depth > 0 && spare-- > 0:
                    return Split(select[0], node, node);
                case Op.Less or Op.LessOrEqual or Op.Equal:
                    return here.Compare(node, holds) ? [.. node.Operands.Aggregate(new List<Situation> { here }, BySigns)] : [];
                default:
                    return [here];
            }
        }

        // A product of known sign has factors of like or unlike signs, as in an anti-windup's test.
        List<Situation> BySigns(List<Situation> cases, Node side) => [.. cases.SelectMany(here =>
            side.Op == Op.Multiply && side[0] != side[1] && !Straddles(here.Current(side))
                && Straddles(here.Current(side[0])) && Straddles(here.Current(side[1])) && spare-- > 0
                ? new[] { Interval.AtLeast(0), Interval.AtMost(0) }
                    .Select(sign => here.WithSigns(inner, side, sign))
                    .OfType<Situation>()
                : [here])];
    }

    static bool Straddles(Extent extent) => extent.Lo < 0 && extent.Hi > 0;

    Situation? WithSigns(Scope inner, Node product, Interval sign)
    {
        // A product of 0 leaves one factor free, and the sign opposite to that factor's still holds of the other.
        var copy = Copy(inner);
        return copy.Narrow(product[0], sign) && copy.Narrow(product[1], Current(product).Lo >= 0 ? sign : -sign) ? copy : null;
    }

    Situation Copy(Scope inner) =>
        new(valuation, inner) { known = new(known), radii = new(radii), relations = [.. relations], earliest = earliest };

    Situation Note(Node node, Extent extent)
    {
        known[node] = extent;
        earliest = Math.Min(earliest, node.Id);
        seen.Clear();
        return this;
    }

    void Relate(LinearForm form, Interval range)
    {
        form = Settled(form);
        if (form.Terms.Length > 1)
        {
            relations.Add(new(form, range));
            relations.RemoveRange(0, Math.Max(0, relations.Count - MaxRelations));
            earliest = Math.Min(earliest, form.Terms[0].Atom.Id);
        }
    }

    /// <summary>A side of a comparison that is a choice among few values, as a sign is.</summary>
    Node? OpenSelect(Node comparison) => comparison.Operands
        .Select(side => Outcome(side) is { } holds ? side[holds ? 1 : 2] : side)
        .FirstOrDefault(side =>
            side.Op == Op.Select && Outcome(side) is null && (side[1].Op == Op.Constant || side[2].Op == Op.Constant));

    /// <summary>Assumes a comparison, and tells whether it can come out so.</summary>
    bool Compare(Node comparison, bool holds)
    {
        var (left, right) = holds ? (comparison[0], comparison[1]) : (comparison[1], comparison[0]);
        var (a, b) = (View(left), View(right));
        var isWhole = Transfer.IsWhole(left) && Transfer.IsWhole(right);
        if (a.IsEmpty || b.IsEmpty)
        {
            return false;
        }

        if (comparison.Op == Op.Equal && !holds)
        {
            return Narrow(left, Without(a, b, isWhole)) && Narrow(right, Without(b, a, isWhole));
        }

        var isStrict = comparison.Op == (holds ? Op.Less : Op.LessOrEqual);
        var margin = !isStrict ? 0 : isWhole ? 1 : Extent.Hair;
        var difference = comparison.Op == Op.Equal ? default : Interval.AtMost(-margin);
        var form = Combined(left, -1, right);
        Relate(form, difference);
        if (left.Op == Op.Abs && right.Op != Op.Constant)
        {
            Relate(Combined(left[0], -1, right), Interval.AtMost(0));
            Relate(Combined(left[0], 1, right), Interval.AtLeast(0));
        }

        // Sides that vary with one and the same value, as in u > 0.9 * u, say where that value is.
        if (form.Terms is { Length: 1 } && form.Terms[0] is var (atom, factor) && !Current(atom).IsEmpty
            && valuation.Forms[left].FactorOf(atom) != 0 && valuation.Forms[right].FactorOf(atom) != 0
            && !Narrow(atom, 1 / factor * (difference - Interval.Point(form.Constant))))
        {
            return false;
        }

        return comparison.Op == Op.Equal
            ? Narrow(left, b) && Narrow(right, a)
            : Narrow(left, Interval.AtMost(b.Hi - margin)) && Narrow(right, Interval.AtLeast(a.Lo + margin));
    }

    static Extent Without(Extent values, Extent excluded, bool isWhole) =>
        !excluded.Span.IsPoint ? values
        : excluded.Lo == 0 ? new(values.Span, isWhole ? 1 : Extent.Hair)
        : isWhole ? new Interval(values.Lo + (values.Lo == excluded.Lo ? 1 : 0), values.Hi - (values.Hi == excluded.Lo ? 1 : 0))
        : values;
}
