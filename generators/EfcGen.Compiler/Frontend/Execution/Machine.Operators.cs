using EfcGen.Compiler.Frontend.Symbols;
using EfcGen.Compiler.Frontend.Values;
using EfcGen.Compiler.Graph;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;

namespace EfcGen.Compiler.Frontend.Execution;

internal sealed partial class Machine
{
    Value Unary(IUnaryOperation unary)
    {
        var operand = Evaluate(unary.Operand);
        Value Apply(Value value) => unary.OperatorMethod is { } method && Plain(TypeOf(unary.Operand)).Kind is null
            ? Call(method, null, [value], TypeOf(unary.ConstrainedToType))
            : arithmetic.Unary(unary.OperatorKind, value, Plain(TypeOf(unary)));
        return unary.OperatorKind == UnaryOperatorKind.Hat ? new FromEnd(operand)
            : unary.IsLifted ? Lift(TypeOf(unary), IsPresent(operand), () => Apply(Content(operand)))
            : Apply(operand);
    }

    Value Binary(IBinaryOperation binary)
    {
        var (kind, left) = (binary.OperatorKind, Evaluate(binary.LeftOperand));
        if (kind is BinaryOperatorKind.ConditionalAnd or BinaryOperatorKind.ConditionalOr)
        {
            return binary.OperatorMethod is not null ? cursor.Unsupported("Use && and || on bool values.")
                : kind == BinaryOperatorKind.ConditionalAnd ? flow.AndAlso(left, () => Evaluate(binary.RightOperand))
                : flow.OrElse(left, () => Evaluate(binary.RightOperand));
        }

        var right = Evaluate(binary.RightOperand);
        var applied = new Operator(kind, binary.OperatorMethod, binary.ConstrainedToType, Plain(TypeOf(binary.LeftOperand)));
        return Apply(applied, left, right, TypeOf(binary));
    }

    Value Apply(Operator applied, Value left, Value right, DataType result)
    {
        if (left is Unusable || right is Unusable)
        {
            return Value.Unknown;
        }

        var isEquality = applied.Kind is BinaryOperatorKind.Equals or BinaryOperatorKind.NotEquals;
        var method = left is Scalar && right is Scalar ? null : applied.Method;
        if (isEquality && (method is null || method.IsImplicitlyDeclared || !sources.HasSource(sources.Definition(method))))
        {
            return Equality(applied.Kind, left, right, byIdentity: method is null);
        }

        if (left is not Compound { Type.IsNullable: true } && right is not Compound { Type.IsNullable: true })
        {
            return method is null
                ? arithmetic.Binary(applied.Kind, left, right, applied.Operand)
                : Call(method, null, [left, right], TypeOf(applied.Constraint));
        }

        if (isEquality || applied.Operand.Kind == Kind.Boolean)
        {
            return cursor.Unsupported("Test HasValue, and use Value.");
        }

        var both = flow.AndAlso(IsPresent(left), () => IsPresent(right));
        Value Inner() => Apply(applied, Content(left), Content(right), Plain(result));
        return result.IsNullable ? Lift(result, both, Inner) : flow.AndAlso(both, Inner);
    }

    Value Equality(BinaryOperatorKind kind, Value left, Value right, bool byIdentity = false) =>
        kind == BinaryOperatorKind.Equals ? AreEqual(left, right, byIdentity) : flow.Not(AreEqual(left, right, byIdentity));

    /// <summary>Equality as C# gives it to numbers, tuples and records.</summary>
    Value AreEqual(Value left, Value right, bool byIdentity = false) =>
        flow.ForEachCase(left, a => flow.ForEachCase(right, b => AreCasesEqual(a, b, byIdentity)));

    Value AreCasesEqual(Value a, Value b, bool byIdentity) => (a, b) switch
    {
        (Scalar x, Scalar y) => graph.Equal(x.Node, y.Node),
        _ when a == Value.Null || b == Value.Null => flow.Not(IsPresent(a == Value.Null ? b : a)),
        (Compound { Type.IsNullable: true }, _) or (_, Compound { Type.IsNullable: true }) => flow.Branch(
            IsPresent(a), () => flow.AndAlso(IsPresent(b), () => AreEqual(Content(a), Content(b))), () => flow.Not(IsPresent(b))),
        (Compound x, Compound y) => AreAllEqual(x.Type, x.Fields, y.Fields),
        (Instance x, Instance y) when x.Type == y.Type && x.Type.Symbol.IsRecord && !byIdentity =>
            AreAllEqual(x.Type, x.Cells.Select(memory.Read), y.Cells.Select(memory.Read)),
        _ => graph.Boolean(a == b),
    };

    Value AreAllEqual(DataType type, IEnumerable<Value> left, IEnumerable<Value> right) =>
        type.HasSource && type.Symbol.GetMembers(nameof(Equals)).Any(member => !member.IsImplicitlyDeclared)
            ? cursor.Unsupported($"{type} has an Equals of its own: call that.")
            : left.Zip(right, (a, b) => (a, b))
                .Aggregate((Value)graph.Boolean(true), (all, pair) => flow.AndAlso(all, () => AreEqual(pair.a, pair.b)));

    Value Convert(IConversionOperation conversion)
    {
        var (value, from, to) = (Evaluate(conversion.Operand), TypeOf(conversion.Operand), TypeOf(conversion));
        return !conversion.Conversion.Exists && value is not Unusable ? Invalid()
            : conversion.IsTryCast
                ? flow.Branch(HasType(value, from, Plain(to)), () => Convert(value, from, to), () => memory.Default(to))
            : conversion.Operand.Type is null && value != Value.Null ? value
            : Convert(value, from, to, conversion.OperatorMethod);
    }

    Value Convert(Value value, DataType from, DataType to, IMethodSymbol? method = null)
    {
        if (value is Unusable || !flow.IsReached)
        {
            return Value.Unknown;
        }

        if (method is not null && value is not Elements && to.Symbol.Name != "Index" && (from.Kind is null || to.Kind is null))
        {
            var (parameter, result) = (TypeOf(method.Parameters[0].Type), TypeOf(method.ReturnType));
            return from.IsNullable && !parameter.IsNullable && to.IsNullable
                ? Lift(to, IsPresent(value), () => Convert(Content(value), Plain(from), Plain(to), method))
                : Convert(Call(method, null, [Convert(value, from, parameter)]), result, to);
        }

        return value switch
        {
            Elements when method is not null && sources.HasSource(sources.Definition(method)) => Call(method, null, [value]),
            _ when from == to => value,
            _ when to.IsNullable => Lift(to, IsPresent(value), () => Convert(Content(value), Plain(from), Plain(to))),
            Compound { Type.IsNullable: true } => flow.Branch(
                IsPresent(value), () => Convert(Content(value), Plain(from), to), () => Absent(value, to)),
            Scalar scalar when to.Kind is not null => arithmetic.Convert(scalar.Node, from, to),
            Compound tuple when to.Symbol.IsTupleType =>
                new Compound(
                    to,
                    [.. tuple.Fields.Select((field, index) => Convert(field, tuple.Type.Arguments[index], to.Arguments[index]))]),
            Scalar or Compound when to.Symbol.IsReferenceType => new Box(from, memory.Allocate([value])),
            Box or Choice or Instance => Narrow(value, to),
            _ => value,
        };
    }

    /// <summary>
    /// What a nullable with no value gives as a <paramref name="type"/>. The code is trusted to have tested one that varies.
    /// </summary>
    Value Absent(Value nullable, DataType type) =>
        type.Symbol.IsReferenceType ? Value.Null
        : IsPresent(nullable).Known is null ? Content(nullable)
        : cursor.Throws("it has no value");

    Value Coalesce(ICoalesceOperation coalesce)
    {
        var (value, type) = (Evaluate(coalesce.Value), TypeOf(coalesce.Value));
        return flow.Branch(
            IsPresent(value),
            () => Convert(Present(value), Plain(type), TypeOf(coalesce), coalesce.ValueConversion.MethodSymbol),
            () => Evaluate(coalesce.WhenNull));
    }

    Value AccessIfPresent(IConditionalAccessOperation access)
    {
        var value = Evaluate(access.Operation);
        return flow.Branch(
            IsPresent(value),
            () => Convert(
                About(Temporary(Present(value)), () => Evaluate(access.WhenNotNull)), TypeOf(access.WhenNotNull), TypeOf(access)),
            () => memory.Default(TypeOf(access)));
    }

    Value Lift(DataType nullable, Value isPresent, Func<Value> content) =>
        flow.Branch(isPresent, () => new Compound(nullable, [graph.Boolean(true), content()]), () => memory.Default(nullable));

    Value IsPresent(Value value) => flow.ForEachCase(
        value, each => each is Compound { Type.IsNullable: true } nullable ? nullable.Fields[0] : graph.Boolean(each != Value.Null));

    /// <summary>The value, given that it is not null.</summary>
    Value Present(Value value) => value is Compound ? Content(value) : Only(value, each => each != Value.Null) ?? value;

    /// <summary>What is inside a nullable or a box; anything else as it is.</summary>
    Value Content(Value value) => value switch
    {
        Compound { Type.IsNullable: true } nullable => nullable.Fields[1],
        Box box => memory.Read(box.Cells[0]),
        _ => value,
    };

    static DataType Plain(DataType type) => type.IsNullable ? type.Arguments[0] : type;

    /// <param name="Kind">Which operator.</param>
    /// <param name="Method">Its declaration, unless it is built in.</param>
    /// <param name="Constraint">The type parameter that supplies it, if it is an interface's.</param>
    /// <param name="Operand">The type that a built-in one works in.</param>
    sealed record Operator(BinaryOperatorKind Kind, IMethodSymbol? Method, ITypeSymbol? Constraint, DataType Operand);
}
