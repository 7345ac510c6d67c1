using EfcGen.Compiler.Graph;

namespace EfcGen.Compiler.Frontend.Builtins;

/// <summary>The functions of <c>Math</c> that are written in terms of others.</summary>
internal sealed class Identities(GraphBuilder graph)
{
    /// <summary>Keeps the logarithm of a base of 0 finite. It is far below a count of any format, as a share of the base's range.</summary>
    const double Tiny = 1.0 / (1L << 40);

    /// <summary>A whole power up to this is a product, by repeated squaring.</summary>
    const double MostFactors = 1024;

    /// <summary>Null if the function is not one of these.</summary>
    public Node? Call(string name, Node[] x) => (name, x.Length) switch
    {
        ("Log", 1) => Log(x[0]),
        ("Log", 2) when x[1] is { Op: Op.Constant, Value: > 0 and not 1 } => graph.Function(Op.Log, x[0], x[1].Value),
        ("Log", 2) => graph.Divide(Log(x[0]), Log(x[1])),
        ("Log2", 1) => graph.Function(Op.Log, x[0], 2),
        ("Log10", 1) => graph.Function(Op.Log, x[0], 10),
        ("LogP1" or "Log2P1" or "Log10P1", 1) => Call(name.Replace("P1", ""), [Plus(x[0], 1)]),
        ("Exp2", 1) => graph.Function(Op.Raise, x[0], 2),
        ("Exp10", 1) => graph.Function(Op.Raise, x[0], 10),
        ("ExpM1", 1) => Plus(graph.Function(Op.Exp, x[0]), -1),
        ("Exp2M1" or "Exp10M1", 1) => Plus(Call(name.Replace("M1", ""), x)!, -1),
        ("Pow", 2) => Pow(x[0], x[1]),
        ("ScaleB", 2) => graph.RealProduct(x[0], graph.Function(Op.Raise, x[1], 2)),
        ("ReciprocalEstimate", 1) => Power(x[0], -1),
        ("ReciprocalSqrtEstimate", 1) => Power(x[0], -0.5),
        ("Asinh", 1) => CopySign(Log(graph.Add(graph.Abs(x[0]), graph.Hypot(x[0], graph.Constant(1)))), x[0]),
        ("Acosh", 1) => Log(graph.Add(x[0], graph.Sqrt(Plus(graph.RealProduct(x[0], x[0]), -1)))),
        ("Atanh", 1) => Times(0.5, graph.Subtract(Log(Plus(x[0], 1)), Log(graph.Subtract(graph.Constant(1), x[0])))),
        ("SinPi" or "CosPi" or "TanPi", 1) => graph.Function(RealFunction.Named(name.Replace("Pi", ""))!.Value, Times(Math.PI, x[0])),
        ("AsinPi" or "AcosPi" or "AtanPi", 1) =>
            Times(1 / Math.PI, graph.Function(RealFunction.Named(name.Replace("Pi", ""))!.Value, x[0])),
        ("Atan2Pi", 2) => Times(1 / Math.PI, graph.Atan2(x[0], x[1])),
        ("DegreesToRadians", 1) => Times(Math.PI / 180, x[0]),
        ("RadiansToDegrees", 1) => Times(180 / Math.PI, x[0]),
        ("CopySign", 2) => CopySign(graph.Abs(x[0]), x[1]),
        ("Lerp", 3) => graph.Add(x[0], graph.RealProduct(x[2], graph.Subtract(x[1], x[0]))),
        ("FusedMultiplyAdd" or "MultiplyAddEstimate", 3) => graph.Add(graph.RealProduct(x[0], x[1]), x[2]),
        ("MinNumber" or "MinNative", 2) => graph.Min(x[0], x[1]),
        ("MaxNumber" or "MaxNative", 2) => graph.Max(x[0], x[1]),
        ("MinMagnitude" or "MinMagnitudeNumber", 2) => ByMagnitude(graph.Min(x[0], x[1]), graph.Max(x[0], x[1]), larger: false),
        ("MaxMagnitude" or "MaxMagnitudeNumber", 2) => ByMagnitude(graph.Min(x[0], x[1]), graph.Max(x[0], x[1]), larger: true),
        ("IsNegative", 1) => IsNegative(x[0]),
        ("IsPositive", 1) => graph.Not(IsNegative(x[0])),
        _ => null,
    };

    Node Log(Node x) => graph.Function(Op.Log, x, Math.E);

    Node Plus(Node x, double constant) => graph.Add(x, graph.Constant(constant));

    Node Times(double constant, Node x) => graph.Multiply(graph.Constant(constant), x);

    Node IsNegative(Node x) => graph.Less(x, graph.Constant(0, x.Kind));

    Node CopySign(Node size, Node sign) => graph.Select(IsNegative(sign), graph.Negate(size), size);

    /// <summary>Of two with one magnitude, the positive one is the larger.</summary>
    Node ByMagnitude(Node lo, Node hi, bool larger) =>
        graph.Select(graph.Less(graph.Abs(hi), graph.Abs(lo)), larger ? lo : hi, larger ? hi : lo);

    Node Pow(Node x, Node y)
    {
        if (y.Op == Op.Constant)
        {
            return Power(x, y.Value);
        }

        // A negative base has a power only where the exponent is whole, and its sign is then that exponent's parity.
        if (y.Kind == Kind.Integer && graph.Bounds(x).Lo < 0)
        {
            var isOdd = graph.Not(graph.Equal(graph.Remainder(y, 2), graph.Constant(0, Kind.Integer)));
            var size = Raised(graph.Abs(x), y);
            return graph.Select(graph.And(IsNegative(x), isOdd), graph.Negate(size), size);
        }

        return Raised(x, y);
    }

    Node Raised(Node x, Node y)
    {
        if (x is { Op: Op.Constant, Value: > 0 })
        {
            return x.Value == 1 ? x : graph.Function(Op.Raise, y, x.Value);
        }

        var (bounds, zero) = (graph.Bounds(x), graph.Constant(0));
        if (bounds.Lo > 0 || graph.Bounds(y).Lo < 0 && graph.Bounds(y).IsFinite)
        {
            return graph.Function(Op.Exp, graph.RealProduct(y, Log(x)));
        }

        var power = graph.Function(
            Op.Exp, graph.RealProduct(y, Log(Plus(x, Tiny * (bounds.IsFinite && bounds.Hi > 0 ? bounds.Hi : Tiny)))));
        return graph.Select(graph.And(graph.LessOrEqual(x, zero), graph.Less(zero, y)), zero, power);
    }

    Node Power(Node x, double exponent) => exponent switch
    {
        _ when !(Math.Abs(exponent) <= MostFactors) => graph.Function(Op.Power, x, exponent),
        0 => graph.Constant(1),
        1 => x,
        0.5 => graph.Sqrt(x),
        -0.5 or -1 or -2 => graph.Divide(graph.Constant(1), Power(x, -exponent)),
        _ when exponent != Math.Floor(exponent) => graph.Function(Op.Power, x, exponent),
        < 0 => Power(Power(x, -1), -exponent),
        _ when exponent % 2 == 0 && Power(x, exponent / 2) is var root => graph.RealProduct(root, root),
        _ => graph.RealProduct(x, Power(x, exponent - 1)),
    };
}
