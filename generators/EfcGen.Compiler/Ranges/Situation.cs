using EfcGen.Compiler.Graph;

namespace EfcGen.Compiler.Ranges;

/// <summary>
/// One way in which a scope's literals can hold: what they say of the nodes, and the ranges that follow from it.
/// This part reasons forwards, from operands to results.
/// </summary>
internal sealed partial class Situation(Valuation valuation, Scope scope)
{
    /// <summary>How many operations back a range is worked out afresh.</summary>
    const int Reach = 5;

    /// <summary>How many minima and maxima in a sum are taken one operand at a time. A clamp has two.</summary>
    const int MaxLimits = 2;

    readonly Dictionary<Node, (Extent Extent, int Reach)> seen = [];

    /// <summary>How many operations beyond that may still be, where they are otherwise unbounded.</summary>
    int spareViews = 32;

    /// <summary>The range of a node here, if it matters here.</summary>
    public Extent View(Node node, int reach = Reach)
    {
        if (node.Id < earliest)
        {
            return valuation[node];
        }

        var extent = Current(node);
        if (node.Operands.Count == 0 || extent.IsEmpty || extent.Span.IsPoint
            || (valuation.Guards.Home(node) == scope && isComplete))
        {
            return extent;
        }

        if (seen.TryGetValue(node, out var view) && view.Reach >= reach)
        {
            return view.Extent;
        }

        if (reach <= 0 && (extent.Span.IsFinite || spareViews-- <= 0))
        {
            return extent;
        }

        // A relation can lead from a node to a later one and back, which then finds this entry.
        seen[node] = (extent, reach);
        return (seen[node] = (extent.Refine(Compute(node, reach - 1)), reach)).Extent;
    }

    /// <summary>The range of an operation from the ranges of its operands here.</summary>
    public Extent Compute(Node node, int reach = Reach)
    {
        if (node.Op is Op.Select or Op.And or Op.Or)
        {
            return Choose(node, operand => View(node[operand], reach));
        }

        var a = View(node[0], reach);
        var extent = Transfer.Apply(node, a, node.Operands.Count > 1 ? View(node[1], reach) : a);
        if (extent.IsEmpty || extent.Span.IsPoint)
        {
            return extent;
        }

        extent = extent.Refine(node.Op switch
        {
            Op.Subtract when node[0].IsSquare && node[1].IsSquare =>
                Bound(Combined(node[0][0], -1, node[1][0]), reach) * Bound(Combined(node[0][0], 1, node[1][0]), reach),
            Op.Add or Op.Subtract => Bound(valuation.Forms[node], reach),
            Op.Multiply or Op.Divide => Interval.Around(Ratios.Ceiling(node, this, reach)),
            Op.Less or Op.LessOrEqual or Op.Equal when node[0].Op != Op.Constant && node[1].Op != Op.Constant =>
                Transfer.Compare(node.Op, differ: false, Loosened(Bound(Combined(node[0], -1, node[1]), reach), a.Span)),
            _ => Interval.Entire,
        });
        if (radii.Count > 0 && VectorOf(node) is { } vector && radii.TryGetValue(vector, out var radius))
        {
            extent = extent.Refine(node.Op == Op.Hypot ? radius : radius.Square());
        }

        return node.Kind == Kind.Integer ? extent.Whole() : extent;
    }

    /// <summary>A select, an and or an or, given each operand's range.</summary>
    public static Extent Choose(Node node, Func<int, Extent> operand)
    {
        var first = node.Op == Op.Select || node[0] == Scope.InOrder(node).First ? 0 : 1;
        var condition = operand(first);
        Extent When(bool holds) =>
            !condition.Allows(holds) ? Extent.Empty
            : node.Op == Op.Select ? operand(holds ? 1 : 2)
            : holds == (node.Op == Op.And) ? operand(1 - first)
            : Extent.Truth(!holds, holds);
        return When(true).Hull(When(false));
    }

    /// <summary>How far the vector of a node's two operands stays from the origin.</summary>
    public double Clearance(Node node)
    {
        var (x, y) = (View(node[0]), View(node[1]));
        var least = radii.TryGetValue(Vector(node[0], node[1]), out var radius) ? radius.Lo : 0;
        return Math.Max(least, Math.Sqrt(x.Gap * x.Gap + y.Gap * y.Gap));
    }

    /// <summary>Whether a value is shown to lie between another and its negative.</summary>
    public bool IsWithin(Node value, Node limit, int reach) =>
        Bound(Combined(limit, -1, value), reach).Lo >= 0 && Bound(Combined(limit, 1, value), reach).Lo >= 0;

    /// <summary>Which way a select goes, if that is settled here.</summary>
    public bool? Outcome(Node node) =>
        node.Op == Op.Select && Current(node[0]).Span is { IsPoint: true } truth ? truth.Lo != 0 : null;

    /// <summary>The condition of a select that is not settled here, if its two outcomes are better taken one at a time.</summary>
    public Node? OpenChoice(Node node)
    {
        Node? Near(Node value, int depth) =>
            Outcome(value) is { } holds ? (depth > 0 ? Near(value[holds ? 1 : 2], depth - 1) : null)
            : value.Op == Op.Select ? value[0]
            : depth > 0 && value.Op is Op.Multiply or Op.Negate
                ? Near(value[value.Operands.Count - 1], depth - 1) ?? Near(value[0], depth - 1)
            : null;

        if (node.Op is not (Op.Add or Op.Subtract or Op.Multiply or Op.Divide)
            || node.Operands.Any(operand => operand.Op == Op.Constant))
        {
            return null;
        }

        var open = valuation.Forms[node].Terms.Where(term => term.Atom.Op == Op.Select && Outcome(term.Atom) is null);
        return Near(node[0], 3) ?? Near(node[1], 3)
            ?? (open.Any() ? open.GroupBy(term => term.Atom[0]).FirstOrDefault(group => group.Count() > 1)?.Key : null);
    }

    Extent Current(Node node) => known.TryGetValue(node, out var extent) ? extent : valuation[node];

    LinearForm Combined(Node a, double factor, Node b) => valuation.Forms[a].Plus(factor, valuation.Forms[b]);

    /// <summary>Collecting terms rounds otherwise than the design does, so a near tie must settle no comparison.</summary>
    static Interval Loosened(Interval difference, Interval side) => difference + Interval.Around(1e-12 * side.Magnitude);

    Interval Bound(LinearForm form, int reach, int limits = MaxLimits)
    {
        form = Settled(form);
        var bound = Sum(form, reach);
        foreach (var (relation, range) in relations.Concat(Truncations(form)))
        {
            // form = k·relation + rest, for a k that removes one of the atoms that they share.
            var multiples = relation.Terms.Select(term => form.FactorOf(term.Atom) / term.Factor);
            foreach (var k in multiples.Where(k => k != 0).Distinct().Take(3))
            {
                bound = bound.Refine(k * range + Sum(form.Plus(-k, relation), reach));
            }
        }

        return limits > 0 ? bound.Refine(ByLimit(form, reach, limits - 1)) : bound;
    }

    /// <summary>Takes apart a limit that varies with the rest of the form, as in <c>max - Clamp(d, -max, max)</c>.</summary>
    Interval ByLimit(LinearForm form, int reach, int limits)
    {
        bool IsShared(Node operand) => valuation.Forms[operand].Terms.Any(term => form.FactorOf(term.Atom) != 0);
        var (atom, factor) = Array.Find(form.Terms, term => term.Atom.Op is Op.Min or Op.Max && term.Atom.Operands.Any(IsShared));
        if (atom is null)
        {
            return Interval.Entire;
        }

        Interval With(Node operand) => Bound(form.Plus(-factor, LinearForm.Of(atom)).Plus(factor, valuation.Forms[operand]), reach, limits);
        var (a, b) = (With(atom[0]), With(atom[1]));
        return (atom.Op == Op.Min) == (factor > 0)
            ? new(Math.Min(a.Lo, b.Lo), Math.Min(a.Hi, b.Hi))
            : new(Math.Max(a.Lo, b.Lo), Math.Max(a.Hi, b.Hi));
    }

    LinearForm Settled(LinearForm form) =>
        form.Substitute(atom => Outcome(atom) is { } holds ? valuation.Forms.Branch(atom, holds) : null);

    /// <summary>What each quotient leaves over, as in <c>x - (int)x</c>.</summary>
    IEnumerable<Relation> Truncations(LinearForm form) =>
        from term in form.Terms
        where term.Atom.Op == Op.Quotient && !Current(term.Atom[0]).IsEmpty
        let quotient = term.Atom
        select new Relation(
            valuation.Forms[quotient[0]].Plus(-quotient[1].Value, LinearForm.Of(quotient)),
            Transfer.Remainder(Current(quotient[0]).Span, quotient[1].Value, quotient.Operands.All(Transfer.IsWhole)));

    /// <summary>The states follow from the past alone, so they are bounded together and the other atoms one by one.</summary>
    Interval Sum(LinearForm form, int reach)
    {
        var (states, others, count) = (Interval.Point(0), Interval.Point(form.Constant), 0);
        foreach (var (atom, factor) in form.Terms)
        {
            var extent = View(atom, reach);
            if (extent.IsEmpty)
            {
                return Interval.Entire;
            }

            if (valuation.Filters.Follows(atom))
            {
                (states, count) = (states + factor * extent.Span, count + 1);
            }
            else
            {
                others += factor * extent.Span;
            }
        }

        return others + (count > 1 ? states.Refine(valuation.Filters.Bound(form)) : states);
    }

    /// <summary>That a form is in a range.</summary>
    sealed record Relation(LinearForm Form, Interval Range);
}
