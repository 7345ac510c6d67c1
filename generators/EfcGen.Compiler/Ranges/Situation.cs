using EfcGen.Compiler.Graph;

namespace EfcGen.Compiler.Ranges;

/// <summary>That a linear form is in a range.</summary>
internal sealed record Relation(LinearForm Form, Interval Range);

/// <summary>
/// One way in which a scope's literals can hold: what was assumed of the nodes, and the ranges that follow from it, from
/// operands to results. <see cref="CaseSplit"/> makes situations, and <see cref="Contractor"/> reasons backwards in them.
/// </summary>
internal sealed class Situation(Valuation valuation, Premises scope)
{
    /// <summary>How many operations back a range is worked out afresh.</summary>
    public const int Reach = 5;

    const int MaxRelations = 12;

    readonly Dictionary<Node, (Extent Extent, int Reach)> seen = [];
    Dictionary<Node, Extent> known = [];
    Dictionary<(int, int), Interval> radii = [];
    List<Relation> relations = [];

    /// <summary>No node before this one is affected by what was assumed.</summary>
    int earliest = int.MaxValue;

    /// <summary>How many operations beyond the reach may still be worked out, where they are otherwise unbounded.</summary>
    int spareViews = 32;

    public Valuation Valuation => valuation;

    public IReadOnlyList<Relation> Relations => relations;

    /// <summary>Whether all of the scope's literals have been assumed.</summary>
    public bool IsComplete { get; set; }

    /// <summary>The range of a node here, if it matters here.</summary>
    public Extent View(Node node, int reach = Reach)
    {
        if (node.Id < earliest)
        {
            return valuation[node];
        }

        var extent = Current(node);
        if (node.Operands.Count == 0 || extent.IsEmpty || extent.Span.IsPoint || (valuation.Guards.Home(node) == scope && IsComplete))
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
            return Transfer.Choose(node, operand => View(node[operand], reach));
        }

        var a = View(node[0], reach);
        var extent = Transfer.Apply(node, a, node.Operands.Count > 1 ? View(node[1], reach) : a);
        if (extent.IsEmpty || extent.Span.IsPoint)
        {
            return extent;
        }

        extent = extent.Refine(Related(node, a, reach));
        if (valuation.IsSharp && node.Op is Op.Add or Op.Subtract && extent.Lo < 0)
        {
            extent = extent.Refine(QuadraticForms.Bound(valuation.Forms[node], this, reach));
        }

        if (radii.Count > 0 && VectorOf(node) is { } vector && radii.TryGetValue(vector, out var radius))
        {
            extent = extent.Refine(node.Op == Op.Hypot ? radius : radius.Square());
        }

        return node.Kind == Kind.Integer ? extent.Whole() : extent;
    }

    /// <summary>What was assumed of a node, or else its range on all steps. Nothing is worked out.</summary>
    public Extent Current(Node node) => known.TryGetValue(node, out var extent) ? extent : valuation[node];

    /// <summary>How far the vector of a node's two operands stays from the origin.</summary>
    public double Clearance(Node node)
    {
        var (x, y) = (View(node[0]), View(node[1]));
        var least = radii.TryGetValue(Vector(node[0], node[1]), out var radius) ? radius.Lo : 0;
        return Math.Max(least, Math.Sqrt(x.Gap * x.Gap + y.Gap * y.Gap));
    }

    /// <summary>Which way a select goes, if that is settled here.</summary>
    public bool? Outcome(Node node) =>
        node.Op == Op.Select && Current(node[0]).Span is { IsPoint: true } truth ? truth.Lo != 0 : null;

    /// <summary>A form with each settled select replaced by the arm that it takes.</summary>
    public LinearForm Settled(LinearForm form) =>
        form.Substitute(atom => Outcome(atom) is { } holds ? valuation.Forms.Branch(atom, holds) : null);

    /// <summary>The condition of a select that is not settled here, if its two outcomes are better taken one at a time.</summary>
    public Node? OpenChoice(Node node)
    {
        if (node.Op is not (Op.Add or Op.Subtract or Op.Multiply or Op.Divide) || node.Operands.Any(operand => operand.Op == Op.Constant))
        {
            return null;
        }

        var open = valuation.Forms[node].Terms.Where(term => term.Atom.Op == Op.Select && Outcome(term.Atom) is null);
        return ChoiceNear(node[0], 3) ?? ChoiceNear(node[1], 3)
            ?? (open.Any() ? open.GroupBy(term => term.Atom[0]).FirstOrDefault(group => group.Count() > 1)?.Key : null);
    }

    public Situation Copy(Premises inner) =>
        new(valuation, inner) { known = new(known), radii = new(radii), relations = [.. relations], earliest = earliest };

    /// <summary>Assumes a node's range, and nothing of its operands.</summary>
    public Situation Note(Node node, Extent extent)
    {
        known[node] = extent;
        earliest = Math.Min(earliest, node.Id);
        seen.Clear();
        if (VectorOf(node) is { } vector)
        {
            var radius = node.Op == Op.Hypot ? extent.Span : extent.Span.Sqrt();
            radii[vector] = radii.TryGetValue(vector, out var old) ? old.Refine(radius) : radius;
            earliest = Math.Min(earliest, vector.Item1);
        }

        return this;
    }

    /// <summary>Assumes that a form is in a range.</summary>
    public void Relate(LinearForm form, Interval range)
    {
        form = Settled(form);
        if (form.Terms.Length > 1)
        {
            relations.Add(new(form, range));
            relations.RemoveRange(0, Math.Max(0, relations.Count - MaxRelations));
            earliest = Math.Min(earliest, form.Terms[0].Atom.Id);
        }
    }

    /// <summary>The vector whose length, or squared length, a node is.</summary>
    static (int, int)? VectorOf(Node node) => node.Op switch
    {
        Op.Hypot => Vector(node[0], node[1]),
        Op.Add when node[0].IsSquare && node[1].IsSquare => Vector(node[0][0], node[1][0]),
        _ => null,
    };

    static (int, int) Vector(Node x, Node y) => (Math.Min(x.Id, y.Id), Math.Max(x.Id, y.Id));

    /// <summary>Collecting terms rounds otherwise than the design does, so a near tie must settle no comparison.</summary>
    static Interval Loosened(Interval difference, Interval side) => difference + Interval.Around(1e-12 * side.Magnitude);

    /// <summary>What the relation between an operation's operands says of it.</summary>
    Extent Related(Node node, Extent first, int reach)
    {
        var (linear, forms) = (new LinearBounds(this, reach), valuation.Forms);
        return node.Op switch
        {
            Op.Subtract when node[0].IsSquare && node[1].IsSquare =>
                linear.Of(forms.Combined(node[0][0], -1, node[1][0])) * linear.Of(forms.Combined(node[0][0], 1, node[1][0])),
            Op.Add or Op.Subtract => linear.Of(forms[node]),
            Op.Multiply or Op.Divide => Ratios.Bound(node, this, reach),
            Op.Less or Op.LessOrEqual or Op.Equal when node[0].Op != Op.Constant && node[1].Op != Op.Constant =>
                Transfer.Compare(node.Op, differ: false, Loosened(linear.Of(forms.Combined(node[0], -1, node[1])), first.Span)),
            _ => Interval.Entire,
        };
    }

    Node? ChoiceNear(Node value, int depth)
    {
        if (value.Op == Op.Select && Outcome(value) is null)
        {
            return value[0];
        }

        return value.Op switch
        {
            _ when depth == 0 => null,
            Op.Select => ChoiceNear(value[Outcome(value) == true ? 1 : 2], depth - 1),
            Op.Multiply or Op.Negate => ChoiceNear(value[value.Operands.Count - 1], depth - 1) ?? ChoiceNear(value[0], depth - 1),
            _ => null,
        };
    }
}
