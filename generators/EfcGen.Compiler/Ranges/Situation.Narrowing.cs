using EfcGen.Compiler.Graph;

namespace EfcGen.Compiler.Ranges;

// This part reasons backwards, from what is assumed of a result to its operands.
internal sealed partial class Situation
{
    const int NarrowingDepth = 6;

    /// <summary>Assumes that a node is within a range, and tells whether it can be.</summary>
    bool Narrow(Node node, Extent target, int depth = NarrowingDepth)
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

        Note(node, after);
        if (VectorOf(node) is { } vector)
        {
            var radius = node.Op == Op.Hypot ? after.Span : after.Span.Sqrt();
            radii[vector] = radii.TryGetValue(vector, out var old) ? old.Refine(radius) : radius;
            earliest = Math.Min(earliest, vector.Item1);
        }

        return depth == 0 || NarrowOperands(node, after, depth - 1);
    }

    bool NarrowOperands(Node node, Extent result, int depth)
    {
        bool First(Extent target) => Narrow(node[0], target, depth);
        bool Both(Func<Extent, Extent> givenOther) =>
            First(givenOther(Current(node[1]))) && Narrow(node[1], givenOther(Current(node[0])), depth);
        bool Related(Extent target)
        {
            Relate(valuation.Forms[node[0]], target.Span);
            return First(target);
        }

        var span = result.Span;
        return (node.Op == Op.Select || node.Operands.All(operand => !Current(operand).IsEmpty)) && node.Op switch
        {
            Op.Add => Both(other => span - other.Span),
            Op.Subtract => First(span + Current(node[1]).Span) && Narrow(node[1], Current(node[0]).Span - span, depth),
            Op.Negate => First(-result),
            Op.Multiply when node[0] == node[1] => Related(Extent.OfMagnitude(span.Sqrt())),
            Op.Multiply => Both(other => new(span / other.Span, result.Gap / other.Span.Magnitude)),
            Op.Divide when Current(node[1]).Gap > 0 => First(span * Current(node[1]).Span),
            Op.Abs => Related(Extent.OfMagnitude(span)),
            Op.Min or Op.Max => Limited(node, 0, result, depth) && Limited(node, 1, result, depth),
            Op.Sqrt => First(new Interval(span.Lo > 0 ? span.Lo * span.Lo : double.NegativeInfinity, span.Hi * span.Hi)),
            Op.Hypot =>
                Both(other => Interval.Around((Interval.Point(span.Hi).Square() - Interval.Point(other.Gap).Square()).Sqrt().Hi)),
            Op.Exp => First(span.Map(Math.Log)),
            Op.Select when Outcome(node) is { } holds => Narrow(node[holds ? 1 : 2], result, depth),
            Op.Quotient => First(node[1].Value * (span + new Interval(span.Lo > 0 ? 0 : -1, span.Hi < 0 ? 0 : 1))),
            _ => true,
        };
    }

    /// <summary>An operand of a minimum is at least the result, and is the result where the other cannot be.</summary>
    bool Limited(Node node, int operand, Extent result, int depth)
    {
        var other = Current(node[1 - operand]);
        var isResult = node.Op == Op.Min ? other.Lo > result.Hi : other.Hi < result.Lo;
        var target = isResult ? result : node.Op == Op.Min ? Interval.AtLeast(result.Lo) : Interval.AtMost(result.Hi);
        Relate(valuation.Forms[node[operand]], target.Span);
        return Narrow(node[operand], target, depth);
    }

    /// <summary>The vector whose length, or squared length, a node is.</summary>
    static (int, int)? VectorOf(Node node) =>
        node.Op == Op.Hypot ? Vector(node[0], node[1])
        : node.Op == Op.Add && node[0].IsSquare && node[1].IsSquare ? Vector(node[0][0], node[1][0])
        : null;

    static (int, int) Vector(Node x, Node y) => (Math.Min(x.Id, y.Id), Math.Max(x.Id, y.Id));
}
