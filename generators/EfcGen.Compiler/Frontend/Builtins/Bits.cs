using EfcGen.Compiler.Graph;

namespace EfcGen.Compiler.Frontend.Builtins;

/// <summary>
/// Two's complement operations on integers of the running design. One that is a single arithmetic operation is written as
/// that. Any other carries its <see cref="BitArithmetic"/> as a third operand, where it has one.
/// </summary>
internal sealed class Bits(GraphBuilder graph)
{
    readonly BitArithmetic arithmetic = new(graph);

    /// <summary><see cref="Op.BitAnd"/>, <see cref="Op.BitOr"/> or <see cref="Op.BitXor"/>.</summary>
    public Node Combine(Op op, Node a, Node b) => Either(op, a, b, arithmetic.Combine(op, a, b));

    public Node ShiftRight(Node a, Node count) =>
        Either(Op.ShiftRight, a, count, count.Op == Op.Constant ? arithmetic.Floor(a, Math.Pow(2, count.Value)) : null);

    /// <summary>The product with 2^count, before any wrap. A count that varies is at most 31.</summary>
    public Node ShiftLeft(Node a, Node count)
    {
        if (count.Op == Op.Constant)
        {
            return graph.Multiply(graph.Constant(Math.Pow(2, count.Value), Kind.Integer), a);
        }

        // −2³¹ has the same low bits as 2³¹, and fits a table of ints.
        var length = (int)Math.Min(31, graph.Bounds(count).Hi) + 1;
        return graph.Multiply(graph.Element([.. Enumerable.Range(0, length).Select(bits => (double)(1 << bits))], Kind.Integer, count), a);
    }

    Node Either(Op op, Node a, Node b, Node? spelt)
    {
        bool IsGiven(Node node) => node == a || node == b || node.Op == Op.Constant;
        return spelt is not null && (IsGiven(spelt) || spelt.Operands.All(IsGiven)) ? spelt : graph.Bitwise(op, a, b, spelt);
    }
}
