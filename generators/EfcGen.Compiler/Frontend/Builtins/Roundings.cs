using EfcGen.Compiler.Graph;

namespace EfcGen.Compiler.Frontend.Builtins;

/// <summary>The functions of <c>Math</c> that round to a whole number, and those that give what is left.</summary>
internal sealed class Roundings(GraphBuilder graph)
{
    const int MostDigits = 15;

    /// <summary>The values of <see cref="MidpointRounding"/>, of which .NET Framework has only the first two.</summary>
    enum Mode
    {
        ToEven,
        AwayFromZero,
        ToZero,
        ToNegativeInfinity,
        ToPositiveInfinity,
    }

    /// <summary>Null if the function is not one of these.</summary>
    /// <param name="name">The function.</param>
    /// <param name="x">Its arguments.</param>
    /// <param name="endsInMode">Whether the last is a <see cref="MidpointRounding"/>.</param>
    public Node? Call(string name, Node[] x, bool endsInMode) => (name, x.Length) switch
    {
        ("Floor", 1) => Whole(x[0], Mode.ToNegativeInfinity),
        ("Ceiling", 1) => Whole(x[0], Mode.ToPositiveInfinity),
        ("Truncate", 1) => Whole(x[0], Mode.ToZero),
        ("ToInt32", 1) => Whole(x[0], Mode.ToEven),
        ("Round", _) when x.Skip(1).All(setting => setting.Op == Op.Constant) =>
            Round(x[0], x.Length > (endsInMode ? 2 : 1) ? x[1].Value : 0, endsInMode ? (Mode)x[x.Length - 1].Value : Mode.ToEven),
        ("IEEERemainder" or "Ieee754Remainder", 2) => NearestRemainder(x[0], x[1]),
        _ => null,
    };

    public Node Quotient(Node a, Node b) => b is { Op: Op.Constant, Value: not 0 } ? graph.Quotient(a, b.Value) : graph.Quotient(a, b);

    public Node Remainder(Node a, Node b) => b is { Op: Op.Constant, Value: not 0 } ? graph.Remainder(a, b.Value) : graph.Remainder(a, b);

    Node? Round(Node x, double digits, Mode mode)
    {
        if (digits is < 0 or > MostDigits || mode is < Mode.ToEven or > Mode.ToPositiveInfinity)
        {
            return null;
        }

        var scale = graph.Constant(Math.Pow(10, digits));
        return graph.Divide(Whole(graph.Multiply(scale, x), mode), scale);
    }

    Node Whole(Node x, Mode mode) => mode switch
    {
        _ when x.Kind == Kind.Integer => x,
        Mode.ToEven => graph.Round(x),
        Mode.ToZero => graph.Quotient(x, 1),
        Mode.ToNegativeInfinity => graph.Floor(x),
        Mode.ToPositiveInfinity => graph.Negate(graph.Floor(graph.Negate(x))),
        _ => graph.Select(
            graph.Less(x, graph.Constant(0)),
            graph.Negate(graph.Floor(graph.Subtract(graph.Constant(0.5), x))),
            graph.Floor(graph.Add(x, graph.Constant(0.5)))),
    };

    /// <summary>What is left after the nearest multiple, or of two the even one.</summary>
    Node NearestRemainder(Node x, Node y)
    {
        var (size, zero) = (graph.Abs(y), graph.Constant(0));
        var half = graph.Multiply(graph.Constant(0.5), size);

        // The parity of the quotient is in the remainder after twice the divisor.
        var twice = Remainder(graph.Abs(x), graph.Multiply(graph.Constant(2), size));
        var once = graph.Subtract(twice, size);
        var rest = graph.Select(
            graph.LessOrEqual(twice, half), twice, graph.Select(graph.Less(once, half), once, graph.Subtract(once, size)));
        var signed = graph.Select(graph.Less(x, zero), graph.Negate(rest), rest);
        return graph.Clamp(signed, graph.Negate(half), half);
    }
}
