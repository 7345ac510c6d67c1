using EfcGen.Compiler.Graph;

namespace EfcGen.Compiler.Ranges;

/// <summary>
/// Reasons backwards, from what is assumed of a result to its operands: the backward half of HC4-revise (Benhamou,
/// Goualard, Granvilliers and Puget 1999). Each method tells whether its assumption can hold at all.
/// </summary>
internal readonly struct Contractor(Situation situation)
{
    const int MaxDepth = 6;

    LinearForms Forms => situation.Valuation.Forms;

    /// <summary>Assumes that a node is within a range.</summary>
    public bool Narrow(Node node, Extent target, int depth = MaxDepth)
    {
        var before = Current(node);
        if (before.Excludes(target))
        {
            return false;
        }

        var after = node.Kind == Kind.Integer ? before.Refine(target).Whole() : before.Refine(target);
        if (after == before)
        {
            return true;
        }

        situation.Note(node, after);
        return depth == 0 || NarrowOperands(node, after, depth - 1);
    }

    /// <summary>Assumes the outcome of a comparison.</summary>
    public bool Compare(Node comparison, bool holds)
    {
        var (left, right) = holds ? (comparison[0], comparison[1]) : (comparison[1], comparison[0]);
        var (a, b) = (situation.View(left), situation.View(right));
        var isWhole = Transfer.IsWhole(left) && Transfer.IsWhole(right);
        if (a.IsEmpty || b.IsEmpty)
        {
            return false;
        }

        if (comparison.Op == Op.Equal && !holds)
        {
            return Narrow(left, Without(a, b, isWhole)) && Narrow(right, Without(b, a, isWhole));
        }

        var (isStrict, leastStep) = (comparison.Op == (holds ? Op.Less : Op.LessOrEqual), isWhole ? 1 : Extent.Hair);
        var margin = isStrict ? leastStep : 0;
        var difference = comparison.Op == Op.Equal ? default : Interval.AtMost(-margin);
        var form = Forms.Combined(left, -1, right);
        situation.Relate(form, difference);
        if (left.Op == Op.Abs && right.Op != Op.Constant)
        {
            situation.Relate(Forms.Combined(left[0], -1, right), Interval.AtMost(0));
            situation.Relate(Forms.Combined(left[0], 1, right), Interval.AtLeast(0));
        }

        // Sides that vary with one and the same value, as in u > 0.9 * u, say where that value is.
        if (form.Terms is { Length: 1 } && form.Terms[0] is var (atom, factor) && !Current(atom).IsEmpty
            && Forms[left].FactorOf(atom) != 0 && Forms[right].FactorOf(atom) != 0
            && !Narrow(atom, 1 / factor * (difference - Interval.Point(form.Constant))))
        {
            return false;
        }

        return comparison.Op == Op.Equal
            ? Narrow(left, b) && Narrow(right, a)
            : Narrow(left, Interval.AtMost(b.Hi - margin)) && Narrow(right, Interval.AtLeast(a.Lo + margin));
    }

    static Extent Without(Extent values, Extent excluded, bool isWhole) => excluded.Span switch
    {
        { IsPoint: false } => values,
        { Lo: 0 } => new(values.Span, isWhole ? 1 : Extent.Hair),
        { Lo: var point } when isWhole => new Interval(values.Lo + (values.Lo == point ? 1 : 0), values.Hi - (values.Hi == point ? 1 : 0)),
        _ => values,
    };

    /// <summary>One side of a right triangle, from the longest that its hypotenuse can be and the shortest that the other can.</summary>
    static Interval Side(double hypotenuse, double other) =>
        Interval.Around((Interval.Point(hypotenuse).Square() - Interval.Point(other).Square()).Sqrt().Hi);

    Extent Current(Node node) => situation.Current(node);

    bool NarrowOperands(Node node, Extent result, int depth)
    {
        var (self, span) = (this, result.Span);
        bool First(Extent target) => self.Narrow(node[0], target, depth);
        bool Both(Func<Extent, Extent> givenOther) =>
            First(givenOther(self.Current(node[1]))) && self.Narrow(node[1], givenOther(self.Current(node[0])), depth);

        return (node.Op == Op.Select || node.Operands.All(operand => !self.Current(operand).IsEmpty)) && node.Op switch
        {
            Op.Add => Both(other => span - other.Span),
            Op.Subtract => First(span + Current(node[1]).Span) && Narrow(node[1], Current(node[0]).Span - span, depth),
            Op.Negate => First(-result),
            Op.Multiply when node[0] == node[1] => Relate(node[0], Extent.OfMagnitude(span.Sqrt()), depth),
            Op.Multiply => Both(other => new(span / other.Span, result.Gap / other.Span.Magnitude)),
            Op.Divide when Current(node[1]).Gap > 0 => First(span * Current(node[1]).Span),
            Op.Abs => Relate(node[0], Extent.OfMagnitude(span), depth),
            Op.Min or Op.Max => Limited(node, 0, result, depth) && Limited(node, 1, result, depth),
            Op.Hypot => Both(other => Side(span.Hi, other.Gap)),
            Op.Select when situation.Outcome(node) is { } holds => Narrow(node[holds ? 1 : 2], result, depth),
            Op.Quotient => First(node[1].Value * (span + new Interval(span.Lo > 0 ? 0 : -1, span.Hi < 0 ? 0 : 1))),
            Op.ShiftRight when node[1].Op == Op.Constant => First(Math.Pow(2, node[1].Value) * (span + new Interval(0, 1))),
            Op.Floor => First(span + new Interval(0, 1)),
            Op.Round => First(span + Interval.Around(0.5)),
            _ => node.Function is not { } function || First(function.Inverse(span)),
        };
    }

    /// <summary>An operand of a minimum is at least the result, and is the result where the other cannot be.</summary>
    bool Limited(Node node, int operand, Extent result, int depth)
    {
        var other = Current(node[1 - operand]);
        var isResult = node.Op == Op.Min ? other.Lo > result.Hi : other.Hi < result.Lo;
        var beyond = node.Op == Op.Min ? Interval.AtLeast(result.Lo) : Interval.AtMost(result.Hi);
        return Relate(node[operand], isResult ? result : beyond, depth);
    }

    /// <summary>Narrows a node, and also keeps the range as one of its linear form.</summary>
    bool Relate(Node node, Extent target, int depth)
    {
        situation.Relate(Forms[node], target.Span);
        return Narrow(node, target, depth);
    }
}
