using EfcGen.Compiler.Emit.C;
using EfcGen.Compiler.Graph;
using static EfcGen.Compiler.Emit.C.CExpression;

namespace EfcGen.Compiler.Emit.Float;

/// <summary>
/// Each computing node as a C expression in single precision. Both arms of a select may be computed, and the ranges
/// hold only for the one that is chosen, so nothing here is undefined for any operand.
/// </summary>
internal sealed class FloatNodes(Func<Node, string> tableOf, Func<Node, CExpression> valueOf)
{
    public static CType TypeOf(Kind kind) => kind switch
    {
        Kind.Boolean => CType.Truth,
        Kind.Integer => CType.I32,
        _ => CType.Float,
    };

    public static CExpression Number(double value, CType type) => type == CType.Float ? Real(value) : Literal((long)value, type);

    /// <summary>What firmware wrote to a port, brought into the port's range.</summary>
    public static CExpression Admit(string text, Field port)
    {
        var raw = new CExpression(text, CType.Of(port.Type));
        if (port.Counts is { } counts)
        {
            var count = Call("efc_clamp32", CType.I32, raw.To(CType.I32), Literal(counts.Least, CType.I32), Literal(counts.Most, CType.I32));
            var value = Binary(Binary(count.To(CType.Float), "-", Real(counts.Zero)), "*", Real(counts.Lsb));
            return Admit(value, port);
        }

        return Admit(raw, port);
    }

    /// <summary>The nearest count to a value that is within the port's range.</summary>
    public static CExpression Count(CExpression value, Counts counts)
    {
        // Measured from the least count, it is not negative, and so a cast rounds it down.
        var above = Binary(Binary(value.To(CType.Float), "*", Real(1 / counts.Lsb)), "+", Real(counts.Zero - counts.Least + 0.5));
        var count = Call("efc_truncate", CType.I32, above);
        count = Call("efc_clamp32", CType.I32, count, Literal(0, CType.I32), Literal(Math.Min(int.MaxValue, (long)counts.Most - counts.Least), CType.I32));
        return counts.Least == 0 ? count : Binary(count, "+", Literal(counts.Least, CType.I32));
    }

    static CExpression Admit(CExpression raw, Field port) =>
        port.Wraps ? Call("efc_wrap", raw.Type, raw)
        : raw.Type == CType.U16 ? Compare(raw, "!=", Literal(0, raw.Type))
        : Call(raw.Type.Helper("clamp"), raw.Type, raw, Number(port.Range.Lo, raw.Type), Number(port.Range.Hi, raw.Type));

    public CExpression Express(Node node) => node.Op switch
    {
        Op.Constant => Number(node.Value, TypeOf(node.Kind)),
        Op.Add => Arithmetic(node, "+"),
        Op.Subtract => Arithmetic(node, "-"),
        Op.Multiply => Arithmetic(node, "*"),
        Op.Negate => As(node[0], ArithmeticType(node)).Negated(),
        Op.Divide => Infix(node, "/", CType.Float),
        Op.Quotient when Common(node) == CType.Float =>
            Call("efc_truncate", CType.I32, node[1].Value == 1 ? As(node[0], CType.Float) : Infix(node, "/", CType.Float)),
        Op.Quotient => Infix(node, "/", CType.I32),
        Op.Remainder => Common(node) == CType.Float ? Function("fmodf", node) : Infix(node, "%", CType.I32),
        Op.Abs => Common(node) == CType.Float ? Function("fabsf", node) : Call("efc_magnitude32", CType.U32, As(node[0], CType.I32)),
        Op.Min => Extreme("min", node),
        Op.Max => Extreme("max", node),
        Op.Sqrt => Function("efc_sqrt", node),
        Op.Hypot => Function("efc_hypot", node),
        Op.Sin => Function("sinf", node),
        Op.Cos => Function("cosf", node),
        Op.Atan => Function("atanf", node),
        Op.Atan2 => Function("efc_atan2", node),
        Op.Tanh => Function("tanhf", node),
        Op.Exp => Function("expf", node),
        Op.Wrap => Function("efc_wrap", node),
        Op.Subscript =>
            Call("efc_clamp32", CType.I32, As(node[0], CType.I32), Literal(0, CType.I32), Number(node[1].Value - 1, CType.I32)),
        Op.Element => new($"{tableOf(node)}[{As(node[0], CType.I32).Text}]", TypeOf(node.Kind).Stored),
        Op.Less => Comparison(node, "<"),
        Op.LessOrEqual => Comparison(node, "<="),
        Op.Equal => Comparison(node, "=="),
        Op.And => Infix(node, "&&", CType.Truth),
        Op.Or => Infix(node, "||", CType.Truth),
        Op.Not => valueOf(node[0]).Not(),
        Op.Select => Select(valueOf(node[0]), As(node[1], TypeOf(node.Kind)), As(node[2], TypeOf(node.Kind))),
        _ => throw new ArgumentException($"{node.Op} computes nothing.", nameof(node)),
    };

    static CType Common(Node node) => node.Operands.Any(operand => operand.Kind == Kind.Real) ? CType.Float : CType.I32;

    static CType ArithmeticType(Node node) => node.Kind == Kind.Real ? CType.Float : CType.U32;

    CExpression As(Node node, CType type) => valueOf(node).To(type);

    CExpression Arithmetic(Node node, string symbol) => Infix(node, symbol, ArithmeticType(node));

    CExpression Infix(Node node, string symbol, CType type) => Binary(As(node[0], type), symbol, As(node[1], type));

    CExpression Comparison(Node node, string symbol) => Compare(As(node[0], Common(node)), symbol, As(node[1], Common(node)));

    CExpression Extreme(string family, Node node) =>
        Call(Common(node).Helper(family), Common(node), As(node[0], Common(node)), As(node[1], Common(node)));

    CExpression Function(string name, Node node) =>
        Call(name, CType.Float, [.. node.Operands.Select(operand => As(operand, CType.Float))]);
}
