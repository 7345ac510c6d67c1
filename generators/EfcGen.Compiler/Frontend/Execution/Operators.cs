using EfcGen.Compiler.Frontend.Symbols;
using EfcGen.Compiler.Frontend.Values;
using EfcGen.Compiler.Graph;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;

namespace EfcGen.Compiler.Frontend.Execution;

/// <summary>Unary and binary operators, built in or the user's, and equality.</summary>
internal sealed class Operators(Machine machine) : MachinePart(machine)
{
    public Value Unary(IUnaryOperation unary)
    {
        var operand = Evaluate(unary.Operand);
        Value Apply(Value value) => unary.OperatorMethod is { } method && TypeOf(unary.Operand).Plain.Kind is null
            ? Calls.Call(method, null, [value], TypeOf(unary.ConstrainedToType))
            : Arithmetic.Unary(unary.OperatorKind, value, TypeOf(unary).Plain);
        return unary.OperatorKind == UnaryOperatorKind.Hat ? new FromEnd(operand)
            : unary.IsLifted ? Nulls.Lift(TypeOf(unary), Nulls.IsPresent(operand), () => Apply(Nulls.Content(operand)))
            : Apply(operand);
    }

    public Value Binary(IBinaryOperation binary)
    {
        var (kind, left) = (binary.OperatorKind, Evaluate(binary.LeftOperand));
        if (kind is BinaryOperatorKind.ConditionalAnd or BinaryOperatorKind.ConditionalOr)
        {
            return binary.OperatorMethod is not null ? Cursor.Unsupported("Use && and || on bool values.")
                : kind == BinaryOperatorKind.ConditionalAnd ? Flow.AndAlso(left, () => Evaluate(binary.RightOperand))
                : Flow.OrElse(left, () => Evaluate(binary.RightOperand));
        }

        var right = Evaluate(binary.RightOperand);
        var applied = new Operator(kind, binary.OperatorMethod, binary.ConstrainedToType, TypeOf(binary.LeftOperand).Plain);
        return Apply(applied, left, right, TypeOf(binary));
    }

    public Value Apply(Operator applied, Value left, Value right, DataType result)
    {
        if (left is Unusable || right is Unusable)
        {
            return Value.Unknown;
        }

        var isEquality = applied.Kind is BinaryOperatorKind.Equals or BinaryOperatorKind.NotEquals;
        var method = left is Scalar && right is Scalar ? null : applied.Method;
        if (isEquality && !IsWritten(method))
        {
            return Equality(applied.Kind, left, right, byIdentity: method is null);
        }

        if (left is not Compound { Type.IsNullable: true } && right is not Compound { Type.IsNullable: true })
        {
            return method is null
                ? Arithmetic.Binary(applied.Kind, left, right, applied.Operand)
                : Calls.Call(method, null, [left, right], TypeOf(applied.Constraint));
        }

        if (isEquality || applied.Operand.Kind == Kind.Boolean)
        {
            return Cursor.Unsupported("Test HasValue, and use Value.");
        }

        var both = Flow.AndAlso(Nulls.IsPresent(left), () => Nulls.IsPresent(right));
        Value Inner() => Apply(applied, Nulls.Content(left), Nulls.Content(right), result.Plain);
        return result.IsNullable ? Nulls.Lift(result, both, Inner) : Flow.AndAlso(both, Inner);
    }

    public Value CompareTuples(ITupleBinaryOperation test) => CompareElements(
        test.OperatorKind, (Evaluate(test.LeftOperand), test.LeftOperand.Type), (Evaluate(test.RightOperand), test.RightOperand.Type));

    /// <summary>Equality as C# gives it to numbers, tuples and records.</summary>
    public Value AreEqual(Value left, Value right, bool byIdentity = false) =>
        Flow.ForEachCase(left, a => Flow.ForEachCase(right, b => AreCasesEqual(a, b, byIdentity)));

    Value Equality(BinaryOperatorKind kind, Value left, Value right, bool byIdentity = false) =>
        kind == BinaryOperatorKind.Equals ? AreEqual(left, right, byIdentity) : Flow.Not(AreEqual(left, right, byIdentity));

    /// <summary>Whether an operator has a body in source, and is not one that C# supplies.</summary>
    bool IsWritten(IMethodSymbol? method) =>
        method is not null && Sources.Definition(method) is { IsImplicitlyDeclared: false } definition && Sources.HasSource(definition);

    /// <summary>Tuples compare element by element, each with its own <c>==</c> or <c>!=</c>.</summary>
    Value CompareElements(BinaryOperatorKind kind, (Value Value, ITypeSymbol? Type) left, (Value Value, ITypeSymbol? Type) right)
    {
        var isEquals = kind == BinaryOperatorKind.Equals;
        if ((left, right) is ((Compound a, INamedTypeSymbol { IsTupleType: true } first),
            (Compound b, INamedTypeSymbol { IsTupleType: true } second)))
        {
            Value At(int index) =>
                CompareElements(
                    kind, (a.Fields[index], first.TupleElements[index].Type), (b.Fields[index], second.TupleElements[index].Type));
            return Enumerable.Range(0, a.Fields.Count).Aggregate(
                (Value)Graph.Boolean(isEquals), (all, index) =>
                    isEquals ? Flow.AndAlso(all, () => At(index)) : Flow.OrElse(all, () => At(index)));
        }

        var (x, y) = (TypeOf(left.Type).Plain, TypeOf(right.Type).Plain);
        var own = OperatorsOf(x, kind).Concat(OperatorsOf(y, kind)).Distinct<IMethodSymbol>(SymbolEqualityComparer.Default).ToList();
        if (own.Count == 0 && (left.Value == Value.Null || right.Value == Value.Null || (x.Kind is null) == (y.Kind is null)))
        {
            return Equality(kind, left.Value, right.Value, byIdentity: !x.Symbol.IsRecord && !x.Symbol.IsValueType);
        }

        var method = left.Type?.GetMembers(isEquals ? "op_Equality" : "op_Inequality").OfType<IMethodSymbol>().FirstOrDefault();
        return own.Count == 1 && x == y && method is not null && method.Parameters.All(each => TypeOf(each.Type) == x)
            ? Apply(new(kind, method, null, x), left.Value, right.Value, Types.Boolean)
            : Cursor.Unsupported("Compare the elements one by one.");
    }

    /// <summary>The written <c>==</c> or <c>!=</c> operators of a type, of its bases, or of its elements if it is a tuple.</summary>
    IEnumerable<IMethodSymbol> OperatorsOf(DataType type, BinaryOperatorKind kind) => type.Symbol.IsTupleType
        ? type.Arguments.SelectMany(element => OperatorsOf(element.Plain, kind))
        : type.Lineage.SelectMany(each => each.Symbol.GetMembers(kind == BinaryOperatorKind.Equals ? "op_Equality" : "op_Inequality"))
            .OfType<IMethodSymbol>().Where(IsWritten);

    Value AreCasesEqual(Value a, Value b, bool byIdentity) => (a, b) switch
    {
        (Scalar x, Scalar y) => Graph.Equal(x.Node, y.Node),
        _ when a == Value.Null || b == Value.Null => Flow.Not(Nulls.IsPresent(a == Value.Null ? b : a)),
        (Compound { Type.IsNullable: true }, _) or (_, Compound { Type.IsNullable: true }) => Flow.Branch(
            Nulls.IsPresent(a), () => Flow.AndAlso(Nulls.IsPresent(b), () => AreEqual(Nulls.Content(a), Nulls.Content(b))), () =>
                Flow.Not(Nulls.IsPresent(b))),
        (Compound x, Compound y) => AreAllEqual(x.Type, x.Fields, y.Fields),
        (Instance x, Instance y) when x.Type == y.Type && x.Type.Symbol.IsRecord && !byIdentity =>
            AreAllEqual(x.Type, x.Cells.Select(Memory.Read), y.Cells.Select(Memory.Read)),
        (Instance x, _) when !byIdentity && x.Type.Lineage.FirstOrDefault(HasOwnEquals) is { } owner =>
            Cursor.Unsupported($"{owner} has an Equals of its own: call that."),
        (Box x, Box y) when !byIdentity => x.Type == y.Type ? AreEqual(Nulls.Content(x), Nulls.Content(y)) : Graph.Boolean(false),
        (Function, Function) when a != b => Cursor.Unsupported("Keep an enum that says which delegate it is."),
        _ => Graph.Boolean(a == b),
    };

    Value AreAllEqual(DataType type, IEnumerable<Value> left, IEnumerable<Value> right) =>
        type.Lineage.Any(HasOwnEquals)
            ? Cursor.Unsupported($"{type} has an Equals of its own: call that.")
            : left.Zip(right, (a, b) => (a, b))
                .Aggregate((Value)Graph.Boolean(true), (all, pair) => Flow.AndAlso(all, () => AreEqual(pair.a, pair.b)));

    static bool HasOwnEquals(DataType type) =>
        type.HasSource && type.Symbol.GetMembers(nameof(Equals)).Any(member => !member.IsImplicitlyDeclared);

    /// <param name="Kind">Which operator.</param>
    /// <param name="Method">Its declaration, unless it is built in.</param>
    /// <param name="Constraint">The type parameter that supplies it, if it is an interface's.</param>
    /// <param name="Operand">The type that a built-in one works in.</param>
    public sealed record Operator(BinaryOperatorKind Kind, IMethodSymbol? Method, ITypeSymbol? Constraint, DataType Operand);
}
