using EfcGen.Compiler.Graph;

namespace EfcGen.Compiler.Ranges;

/// <summary>What each operation makes of independent operands, wherever it is defined.</summary>
internal static class Transfer
{
    public static readonly Interval Turn = Interval.Around(Math.PI);

    /// <summary>Any operation but a leaf, a select and the short-circuit ones. A unary one ignores <paramref name="b"/>.</summary>
    public static Extent Apply(Node node, Extent a, Extent b) => a.IsEmpty || b.IsEmpty ? Extent.Empty : node.Op switch
    {
        Op.Negate => -a,
        Op.Multiply when node[0] == node[1] => a.Magnitudes.Square(),
        Op.Multiply => new Extent(a.Span * b.Span, a.Gap * b.Gap),
        Op.Divide => Divide(a, b),
        Op.Abs => a.Magnitudes,
        Op.Hypot => Smooth(node, a.Magnitudes, b.Magnitudes),
        Op.Min or Op.Max => new Extent(Smooth(node, a.Span, b.Span), Math.Min(a.Gap, b.Gap)),
        Op.Quotient => (a.Span / b.Span).Map(Math.Truncate),
        Op.Remainder => Remainder(a.Span, b.Lo, IsWhole(node)),
        Op.VaryingQuotient => Divide(a, IsWhole(node[1]) ? new(b.Span, Math.Max(b.Gap, 1)) : b).Span.Map(Math.Truncate),
        Op.VaryingRemainder => Remainder(a.Span.Hull(default), b.Span.Magnitude, IsWhole(node)),
        Op.Floor => a.Span.Map(Math.Floor),
        Op.Round => a.Span.Map(Math.Round),
        Op.Overflow => BitRanges.Wrapped(a.Span, node.WholeType),
        Op.Saturate => node.WholeType.Range.Refine(a.Span),
        Op.BitAnd => BitRanges.And(a.Span, b.Span),
        Op.BitOr or Op.BitXor => BitRanges.Or(a.Span, b.Span, isExclusive: node.Op == Op.BitXor),
        Op.ShiftRight => BitRanges.ShiftRight(a.Span, b.Span),
        Op.Atan2 => Atan2(a.Span, b.Span),
        Op.Wrap => Wrap(a.Span),
        Op.Subscript => new Interval(0, b.Lo - 1).Refine(a.Span),
        Op.Element => Entries(node.Table, a.Span),
        Op.Not => Interval.Point(1) - a.Span,
        Op.Less or Op.LessOrEqual or Op.Equal => Compare(node.Op, a.Excludes(b) && a.Gap != b.Gap, a.Span - b.Span),
        _ => Smooth(node, a.Span, b.Span),
    };

    /// <summary>A select, an and or an or, given each operand's range.</summary>
    public static Extent Choose(Node node, Func<int, Extent> operand)
    {
        var first = node.Op == Op.Select || node[0] == Premises.InOrder(node).First ? 0 : 1;
        var condition = operand(first);
        Extent When(bool holds) => node.Op switch
        {
            _ when !condition.Allows(holds) => Extent.Empty,
            Op.Select => operand(holds ? 1 : 2),
            _ => holds == (node.Op == Op.And) ? operand(1 - first) : Extent.Truth(!holds, holds),
        };
        return When(true).Hull(When(false));
    }

    /// <summary>Whether an operation is continuous wherever it is finite, so that bounds on its slope say something.</summary>
    public static bool IsSmooth(Op op) => op is Op.Add or Op.Subtract or Op.Negate or Op.Multiply or Op.Divide or Op.Abs or Op.Min
        or Op.Max or Op.Hypot || RealFunction.Of(op) is not null;

    public static Interval Smooth(Node node, Interval a, Interval b) => node.Op switch
    {
        Op.Add => a + b,
        Op.Subtract => a - b,
        Op.Negate => -a,
        Op.Multiply => node[0] == node[1] ? a.Square() : a * b,
        Op.Divide => a / b,
        Op.Abs => a.Abs(),
        Op.Min => new(Math.Min(a.Lo, b.Lo), Math.Min(a.Hi, b.Hi)),
        Op.Max => new(Math.Max(a.Lo, b.Lo), Math.Max(a.Hi, b.Hi)),
        Op.Hypot => (a.Square() + b.Square()).Sqrt(),
        _ when node.Function is { } function => function.Over(a),
        _ => throw new ArgumentException($"{node.Op} is not smooth.", nameof(node)),
    };

    /// <summary>A comparison whose left side less its right is in <paramref name="difference"/>.</summary>
    public static Extent Compare(Op op, bool differ, Interval difference) => op switch
    {
        Op.Less => Extent.Truth(difference.Hi >= 0, difference.Lo < 0),
        Op.LessOrEqual => Extent.Truth(difference.Hi > 0, difference.Lo <= 0),
        _ => Extent.Truth(differ || difference.Magnitude > 0, !differ && difference.Contains(0)),
    };

    public static bool IsWhole(Node node) =>
        node.Kind != Kind.Real || (node.Op == Op.Constant && node.Value == Math.Floor(node.Value));

    public static Interval Remainder(Interval a, double modulus, bool isWhole)
    {
        var (first, most) = (Math.Truncate(a.Lo / modulus), isWhole && modulus >= 1 ? modulus - 1 : modulus);
        return a.IsFinite && first == Math.Truncate(a.Hi / modulus)
            ? a - Interval.Point(first * modulus)
            : new(Math.Max(Math.Min(a.Lo, 0), -most), Math.Min(Math.Max(a.Hi, 0), most));
    }

    static Extent Divide(Extent a, Extent b)
    {
        var below = b.Lo < 0 ? a.Span / new Interval(b.Lo, -b.Gap) : Interval.Empty;
        var above = b.Hi > 0 ? a.Span / new Interval(b.Gap, b.Hi) : Interval.Empty;
        return b.Gap == 0 ? Interval.Entire : new Extent(below.Hull(above), a.Gap / b.Span.Magnitude);
    }

    static Interval Atan2(Interval y, Interval x)
    {
        if (!x.IsFinite || !y.IsFinite || (x.Lo < 0 && y.Lo < 0 && y.Hi >= 0))
        {
            return Turn;
        }

        // Off the cut the extremes are at corners. Adding 0 turns a −0 into the +0 that the graph means.
        static Interval Corner(double y, double x) => Interval.Point(Math.Atan2(y + 0.0, x + 0.0));
        var corners = Corner(y.Lo, x.Lo).Hull(Corner(y.Lo, x.Hi)).Hull(Corner(y.Hi, x.Lo)).Hull(Corner(y.Hi, x.Hi));
        return x.Contains(0) && y.Contains(0) ? corners.Hull(default) : corners;
    }

    static Interval Wrap(Interval a)
    {
        var shifted = a - Interval.Point(2 * Math.PI * Math.Floor((a.Lo + Math.PI) / (2 * Math.PI)));
        return a.IsFinite && shifted.Hi < Math.PI ? Turn.Refine(shifted) : Turn;
    }

    static Extent Entries(IReadOnlyList<double> table, Interval index)
    {
        var rows = new Interval(0, table.Count - 1).Refine(index);
        var entries = Extent.Empty;
        for (var row = (int)rows.Lo; row <= rows.Hi; row++)
        {
            entries = entries.Hull(Interval.Point(table[row]));
        }

        return entries;
    }
}
