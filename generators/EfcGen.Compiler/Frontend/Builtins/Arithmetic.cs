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
            Binary(BinaryOperatorKind.Subtract, graph.Constant(-1, Kind.Integer), a, type),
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
            BinaryOperatorKind.Subtract => Fit(graph.Subtract(a, b), type, canBeNegative: true),
            BinaryOperatorKind.Multiply => Fit(type.Kind == Kind.Real ? graph.RealProduct(a, b) : graph.Multiply(a, b), type),
            BinaryOperatorKind.Divide when type.Kind == Kind.Real => Fit(graph.Divide(a, b), type),
            BinaryOperatorKind.And or BinaryOperatorKind.Or or BinaryOperatorKind.ExclusiveOr =>
                bits.Combine(kind, a, b) ?? cursor.Unsupported("Mask one side with a constant first, or use bool values."),
            _ when right.Known is { } constant => ByConstant(kind, a, constant, type),
            BinaryOperatorKind.Divide => graph.Quotient(a, b),
            BinaryOperatorKind.Remainder => graph.Remainder(a, b),
            _ => cursor.Refuse(Rules.BuildTimeOnly, $"The right side of '{cursor.Text}' changes while the design runs. Make it a constant."),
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
            return Fit(graph.Quotient(value, 1), to, canBeNegative: from.Kind == Kind.Integer && Range(from).Least < 0);
        }

        var (least, count) = Range(to);
        return from.Kind == Kind.Integer || (value.Value > least - 1 && value.Value < least + count)
            ? Wrapped(new(value.Value), to)
            : cursor.Refuse(
                Rules.NotFinite, $"'{cursor.Text}' is {Spelling.Number(value.Value)}, which {to} cannot hold. Check its operands.");
    }

    /// <summary>A whole constant. The graph keeps numbers as doubles, so it must be one that a double holds.</summary>
    public Value Whole(BigInteger value) => Math.Abs((double)value) < 1L << 53 || new BigInteger((double)value) == value
        ? graph.Constant((double)value, Kind.Integer)
        : cursor.Unsupported("Keep whole numbers within 53 bits.");

    Value ByConstant(BinaryOperatorKind kind, Node a, double b, DataType type) => kind switch
    {
        BinaryOperatorKind.Divide => graph.Quotient(a, b),
        BinaryOperatorKind.Remainder => Fit(graph.Remainder(a, b), type),
        BinaryOperatorKind.LeftShift => Fit(graph.Multiply(graph.Constant(Math.Pow(2, Shift((long)b, type)), Kind.Integer), a), type),
        BinaryOperatorKind.RightShift => bits.Floor(a, Math.Pow(2, Shift((long)b, type))),
        _ => cursor.Unsupported("Use >> or a division."),
    };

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
            _ => (a & (new BigInteger(Math.Max(Range(type).Count, 1L << 32)) - 1)) >> Shift((long)b, type),
        },
        type);

    Value Wrapped(BigInteger value, DataType type)
    {
        var (least, count) = Range(type);
        var fits = (double)value >= least && (double)value < least + count;
        return Whole(fits ? value : ((value - new BigInteger(least)) & (new BigInteger(count) - 1)) + new BigInteger(least));
    }

    /// <summary>
    /// A result as its type holds it. A float constant is rounded, and a byte or a short wraps, as does an unsigned number
    /// that goes below 0. Wider integers are left exact: the ranges must show that they fit.
    /// </summary>
    Node Fit(Node value, DataType type, bool canBeNegative = false)
    {
        if (type.Kind != Kind.Integer)
        {
            return type.Primitive == SpecialType.System_Single && value.Op == Op.Constant
                ? graph.Constant((float)value.Value)
                : value;
        }

        var (least, count) = Range(type);
        var isNarrow = count <= 1 << 16 && type.Symbol.TypeKind != TypeKind.Enum;
        return isNarrow || (least == 0 && canBeNegative) ? bits.Wrap(value, least, count, isNarrow) : value;
    }

    static BigInteger Exactly(double whole) => whole == (int)whole ? (int)whole : new BigInteger(whole);

    static int Shift(long count, DataType type) => (int)(count & (Range(type).Count > 1L << 32 ? 63 : 31));

    static (double Least, double Count) Range(DataType type) => type.Primitive switch
    {
        SpecialType.System_SByte => (sbyte.MinValue, 1 << 8),
        SpecialType.System_Byte => (0, 1 << 8),
        SpecialType.System_Int16 => (short.MinValue, 1 << 16),
        SpecialType.System_UInt16 or SpecialType.System_Char => (0, 1 << 16),
        SpecialType.System_UInt32 => (0, 1L << 32),
        SpecialType.System_Int64 => (long.MinValue, Math.Pow(2, 64)),
        SpecialType.System_UInt64 => (0, Math.Pow(2, 64)),
        _ => (int.MinValue, 1L << 32),
    };
}
