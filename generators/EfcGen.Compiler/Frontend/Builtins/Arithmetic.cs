using System.Numerics;
using EfcGen.Compiler.Diagnostics;
using EfcGen.Compiler.Frontend.Symbols;
using EfcGen.Compiler.Frontend.Values;
using EfcGen.Compiler.Graph;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;

namespace EfcGen.Compiler.Frontend.Builtins;

/// <summary>C#'s built-in operators and conversions on numbers and bools.</summary>
internal sealed class Arithmetic(GraphBuilder graph, Cursor cursor)
{
    readonly Bits bits = new(graph);

    public Value Unary(UnaryOperatorKind kind, Value operand, DataType type) => (kind, operand) switch
    {
        (_, Unusable) or (UnaryOperatorKind.Plus, _) => operand,
        (UnaryOperatorKind.Minus, Scalar a) => Fit(graph.Negate(a.Node), type),
        (UnaryOperatorKind.Not, Scalar a) => graph.Not(a.Node),
        (UnaryOperatorKind.BitwiseNegation, Scalar a) =>
            Binary(BinaryOperatorKind.Subtract,
                graph.Constant(type.Primitive == SpecialType.System_UInt32 ? uint.MaxValue : -1, Kind.Integer), a, type),
        _ => cursor.Unsupported(),
    };

    /// <param name="kind">The operator.</param>
    /// <param name="left">Its first operand.</param>
    /// <param name="right">Its second.</param>
    /// <param name="type">The type that it works in.</param>
    public Value Binary(BinaryOperatorKind kind, Value left, Value right, DataType type)
    {
        if ((left, right) is not (Scalar { Node: var a }, Scalar { Node: var b }))
        {
            return left is Unusable || right is Unusable ? Value.Unknown : cursor.Unsupported("Compute with numbers.");
        }

        // A real constant over 0 is infinite, which is a fault only if it reaches an output.
        var cannotDivide = right.Known == 0 && (left.Known is null || type.Kind == Kind.Integer);
        return kind switch
        {
            BinaryOperatorKind.LessThan => graph.Less(a, b),
            BinaryOperatorKind.LessThanOrEqual => graph.LessOrEqual(a, b),
            BinaryOperatorKind.GreaterThan => graph.Less(b, a),
            BinaryOperatorKind.GreaterThanOrEqual => graph.LessOrEqual(b, a),
            BinaryOperatorKind.And when type.Kind == Kind.Boolean => graph.And(a, b),
            BinaryOperatorKind.Or when type.Kind == Kind.Boolean => graph.Or(a, b),
            BinaryOperatorKind.ExclusiveOr when type.Kind == Kind.Boolean => graph.Not(graph.Equal(a, b)),
            BinaryOperatorKind.Divide or BinaryOperatorKind.Remainder when cannotDivide => cursor.Refuse(
                Rules.NotFinite, $"'{cursor.Text}' divides by a constant that is 0. Check the values that it is computed from."),
            _ when type.Kind == Kind.Integer && left.Known is { } x && right.Known is { } y =>
                Fold(kind, Exactly(x), Exactly(y), type),
            BinaryOperatorKind.Add => Fit(graph.Add(a, b), type),
            BinaryOperatorKind.Subtract => Fit(graph.Subtract(a, b), type),
            BinaryOperatorKind.Multiply => Fit(type.Kind == Kind.Real ? graph.RealProduct(a, b) : graph.Multiply(a, b), type),
            BinaryOperatorKind.Divide when type.Kind == Kind.Real => Fit(graph.Divide(a, b), type),
            BinaryOperatorKind.And => bits.Combine(Op.BitAnd, a, b),
            BinaryOperatorKind.Or => bits.Combine(Op.BitOr, a, b),
            BinaryOperatorKind.ExclusiveOr => bits.Combine(Op.BitXor, a, b),
            BinaryOperatorKind.Divide => right.Known is { } divisor ? graph.Quotient(a, divisor) : graph.Quotient(a, b),
            BinaryOperatorKind.Remainder => right.Known is { } divisor ? Rounded(graph.Remainder(a, divisor), type) : graph.Remainder(a, b),
            _ => Shifted(kind, a, b, type),
        };
    }

    public Value Convert(Node value, DataType from, DataType to)
    {
        if (to.Kind != Kind.Integer)
        {
            return value.Op == Op.Constant && to.Kind == Kind.Real ? Fit(graph.Constant(value.Value), to) : value;
        }

        if (value.Op != Op.Constant)
        {
            // A real number saturates at the ends of an int or a uint, and a narrower type then takes its low bits.
            var target = WholeTypeOf(to);
            var held = from.Kind == Kind.Integer || target.Bits > 32
                ? value
                : graph.Saturate(value, target.Bits == 32 ? target : WholeType.Int, () => cursor.Intent);
            var fits = from.Kind == Kind.Integer ? target.Holds(WholeTypeOf(from).Range) : target.Bits >= 32;
            return fits ? graph.Quotient(held, 1) : Fit(graph.Quotient(held, 1), to, isCast: true);
        }

        return from.Kind == Kind.Integer || WholeTypeOf(to).Holds(Interval.Point(Math.Truncate(value.Value)))
            ? Wrapped(new(value.Value), to)
            : cursor.Refuse(
                Rules.NotFinite, $"'{cursor.Text}' is {Spelling.Number(value.Value)}, which {to} cannot hold. Check its operands.");
    }

    /// <summary>A whole constant. The graph keeps numbers as doubles, so it must be one that a double holds.</summary>
    public Value Whole(BigInteger value) => Math.Abs((double)value) < 1L << 53 || new BigInteger((double)value) == value
        ? graph.Constant((double)value, Kind.Integer)
        : cursor.Unsupported("Keep whole numbers within 53 bits.");

    Value Shifted(BinaryOperatorKind kind, Node a, Node by, DataType type)
    {
        var isLong = WholeTypeOf(type).Bits > 32;
        if (isLong && (by.Op != Op.Constant || kind == BinaryOperatorKind.UnsignedRightShift))
        {
            return cursor.Unsupported("Shift a long only with << or >>, and by a constant.");
        }

        var count = bits.Combine(Op.BitAnd, by, graph.Constant(isLong ? 63 : 31, Kind.Integer));
        Node As(Node value, WholeType whole) => whole.Bits > 32 ? value : graph.Overflow(value, whole, () => Intent.Wraps);
        return kind switch
        {
            BinaryOperatorKind.LeftShift => As(bits.ShiftLeft(a, count), WholeTypeOf(type)),
            BinaryOperatorKind.RightShift => bits.ShiftRight(a, count),
            _ => As(bits.ShiftRight(As(a, WholeType.UInt), count), WholeTypeOf(type)),
        };
    }

    Value Fold(BinaryOperatorKind kind, BigInteger a, BigInteger b, DataType type) => Wrapped(
        kind switch
        {
            BinaryOperatorKind.Add => a + b,
            BinaryOperatorKind.Subtract => a - b,
            BinaryOperatorKind.Multiply => a * b,
            BinaryOperatorKind.Divide => a / b,
            BinaryOperatorKind.Remainder => a % b,
            BinaryOperatorKind.And => a & b,
            BinaryOperatorKind.Or => a | b,
            BinaryOperatorKind.ExclusiveOr => a ^ b,
            BinaryOperatorKind.LeftShift => a << Shift((long)b, type),
            BinaryOperatorKind.RightShift => a >> Shift((long)b, type),
            _ => (a & (new BigInteger(Math.Max(WholeTypeOf(type).Count, 1L << 32)) - 1)) >> Shift((long)b, type),
        },
        type);

    Value Wrapped(BigInteger value, DataType type)
    {
        var (least, count) = (WholeTypeOf(type).Least, WholeTypeOf(type).Count);
        var fits = (double)value >= least && (double)value < least + count;
        return Whole(fits ? value : ((value - new BigInteger(least)) & (new BigInteger(count) - 1)) + new BigInteger(least));
    }

    /// <summary>
    /// A result as its type holds it. An integer wraps, except that a long is left exact: the ranges must show that it fits.
    /// </summary>
    Node Fit(Node value, DataType type, bool isCast = false)
    {
        if (type.Kind != Kind.Integer)
        {
            return Rounded(value, type);
        }

        var whole = WholeTypeOf(type);
        if (whole.Bits > 32)
        {
            // A ulong that goes below 0 is far too large, which the ranges then report.
            var (zero, count) = (graph.Constant(0, Kind.Integer), graph.Constant(whole.Count, Kind.Integer));
            var staysInRange = whole.Least < 0 || graph.Bounds(value).Lo >= 0 || !(isCast || value.Op is Op.Subtract or Op.Negate);
            return staysInRange ? value : graph.Select(graph.Less(value, zero), graph.Add(value, count), value);
        }

        var isUsual = isCast || whole != WholeType.Int;
        return graph.Overflow(
            value, whole, () => cursor.Intent is var stated && stated == Intent.Unstated && isUsual ? Intent.Wraps : stated);
    }

    Node Rounded(Node value, DataType type) =>
        type.Primitive == SpecialType.System_Single && value.Op == Op.Constant ? graph.Constant((float)value.Value) : value;

    static BigInteger Exactly(double whole) => whole == (int)whole ? (int)whole : new BigInteger(whole);

    static int Shift(long count, DataType type) => (int)(count & (WholeTypeOf(type).Bits > 32 ? 63 : 31));

    static WholeType WholeTypeOf(DataType type) => type.Primitive switch
    {
        SpecialType.System_SByte => new(sbyte.MinValue, 8),
        SpecialType.System_Byte => new(0, 8),
        SpecialType.System_Int16 => new(short.MinValue, 16),
        SpecialType.System_UInt16 or SpecialType.System_Char => new(0, 16),
        SpecialType.System_UInt32 => WholeType.UInt,
        SpecialType.System_Int64 => new(long.MinValue, 64),
        SpecialType.System_UInt64 => new(0, 64),
        _ => WholeType.Int,
    };
}
