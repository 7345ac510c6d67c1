using EfcGen.Compiler.Graph;

namespace EfcGen.Compiler.Frontend.Builtins;

/// <summary>
/// Operations on bits, written as sums and remainders. Their ranges fix the scales of ports, so these forms must not change.
/// </summary>
internal sealed class BitArithmetic(GraphBuilder graph)
{
    const int MostBits = 16;

    /// <summary>The quotient rounded down.</summary>
    public Node Floor(Node a, double divisor) =>
        graph.Quotient(IfNegative(a, graph.Subtract(a, Integer(divisor - 1))), divisor);

    /// <summary>&amp;, | or ^. Null where too little is known of the operands to go bit by bit.</summary>
    public Node? Combine(Op kind, Node a, Node b)
    {
        // Flags that latch are a state with no bound of its own. Setting its upper bits aside shows that it does not grow.
        (a, b) = a.Op == Op.Constant || Possible(b) == -1 ? (b, a) : (a, b);
        var clears = kind == Op.BitAnd;
        var touched = clears ? (b.Op == Op.Constant ? ~(long)b.Value : -1) : Possible(b);
        if (Possible(a) < 0 && touched is > 0 and < 1 << MostBits)
        {
            var count = Covering(touched) + 1;
            var kept = graph.Clamp(Modulo(a, count), Integer(0), Integer(count - 1));
            var low = Combine(kind, kept, clears ? Integer(count - 1 - touched) : b);
            return low is null ? null : graph.Add(graph.Multiply(Integer(count), Floor(a, count)), low);
        }

        if (And(a, b) is not { } shared)
        {
            return null;
        }

        var lost = graph.Multiply(Integer(kind == Op.BitOr ? 1 : 2), shared);
        var result = kind == Op.BitAnd ? shared : graph.Subtract(graph.Add(a, b), lost);

        // The sum hides that the result has no bit which the operands lack. An idle clamp shows that to the ranges.
        var most = kind == Op.BitAnd ? Possible(a) & Possible(b) : Possible(a) | Possible(b);
        return most >= 0 && result.Op == Op.Subtract ? graph.Clamp(result, Integer(0), Integer(most)) : result;
    }

    Node? And(Node a, Node b)
    {
        (a, b) = a.Op == Op.Constant ? (b, a) : (a, b);
        if (b.Op == Op.Constant && b.Value < 0)
        {
            return And(a, Integer(-1 - b.Value)) is { } cleared ? graph.Subtract(a, cleared) : null;
        }

        if (b.Op == Op.Constant && ((long)b.Value & ((long)b.Value + 1)) == 0)
        {
            return b.Value == 0 ? b : Modulo(a, b.Value + 1);
        }

        var common = Possible(a) & Possible(b);
        var weights = Enumerable.Range(0, 63).Select(bit => 1L << bit).Where(weight => (common & weight) != 0).ToList();
        Node Has(Node value, long weight) => graph.LessOrEqual(Integer(weight), Modulo(value, 2.0 * weight));
        return weights.Count > MostBits ? null : weights.Aggregate(
            Integer(0),
            (sum, weight) => graph.Add(sum, graph.Select(graph.And(Has(a, weight), Has(b, weight)), Integer(weight), Integer(0))));
    }

    /// <summary>The bits that can be 1.</summary>
    long Possible(Node a, int depth = 8)
    {
        long Of(int operand) => Possible(a[operand], depth - 1);
        return a.Op switch
        {
            Op.Constant => (long)a.Value,
            Op.BitAnd or Op.BitOr or Op.BitXor or Op.ShiftRight when a.Operands.Count == 3 => Possible(a[2], depth),
            Op.Select when depth > 0 => Of(1) | Of(2),
            Op.Add when depth > 0 && (Of(0), Of(1)) is var (x, y) && (x & y) == 0 => x | y,
            Op.Multiply when depth > 0 && a[0] is { Op: Op.Constant, Value: > 0 and < 1 << 30 } && (Of(0) & (Of(0) - 1)) == 0 =>
                Of(1) * Of(0),
            _ => graph.Bounds(a) is { Lo: >= 0, Hi: < 1L << 32 } bounds ? Covering((long)bounds.Hi) : -1,
        };
    }

    /// <summary>The remainder that is never negative.</summary>
    Node Modulo(Node a, double count)
    {
        if (graph.Bounds(a) is { Lo: >= 0 } bounds && bounds.Hi < count)
        {
            return a;
        }

        var remainder = graph.Remainder(a, count);
        return IfNegative(remainder, graph.Add(remainder, Integer(count)));
    }

    /// <summary>All the bits up to the highest of <paramref name="value"/>.</summary>
    static long Covering(long value) => value == 0 ? 0 : 2 * Covering(value / 2) + 1;

    Node IfNegative(Node a, Node instead) => graph.Bounds(a).Lo >= 0 ? a : graph.Select(graph.Less(a, Integer(0)), instead, a);

    Node Integer(double value) => graph.Constant(value, Kind.Integer);
}
