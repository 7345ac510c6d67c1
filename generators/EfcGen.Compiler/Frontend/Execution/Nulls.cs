using EfcGen.Compiler.Frontend.Symbols;
using EfcGen.Compiler.Frontend.Values;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;

namespace EfcGen.Compiler.Frontend.Execution;

/// <summary>Nullable values, and references that can be null.</summary>
internal sealed class Nulls(Machine machine) : MachinePart(machine)
{
    /// <summary>What a nullable with no value gives as a <paramref name="type"/>.</summary>
    public Value Absent(Value nullable, DataType type)
    {
        if (type.Symbol.IsReferenceType || IsPresent(nullable).Known is not null)
        {
            return type.Symbol.IsReferenceType ? Value.Null : Cursor.Throws("it has no value");
        }

        Flow.DropThrow("it has no value");
        return Content(nullable);
    }

    /// <summary>A reference whose member is used, which throws where it is null.</summary>
    public Value Dereferenced(Value value)
    {
        if (value is Choice && Patterns.Only(value, each => each == Value.Null) is not null)
        {
            Flow.DropThrow("the object is null", unless: (IsPresent(value) as Scalar)?.Node);
        }

        return Present(value);
    }

    public Value Coalesce(ICoalesceOperation coalesce)
    {
        var (value, type) = (Evaluate(coalesce.Value), TypeOf(coalesce.Value));
        return Flow.Branch(
            IsPresent(value),
            () => Conversions.Convert(Present(value), type.Plain, TypeOf(coalesce), coalesce.ValueConversion.MethodSymbol),
            () => Evaluate(coalesce.WhenNull));
    }

    public Value AccessIfPresent(IConditionalAccessOperation access)
    {
        // Through a type parameter, ?. reaches a struct where it lies.
        var subject = TypeOf(access.Operation) is { Symbol.IsValueType: true, IsNullable: false }
            ? Variables.Receiver(access.Operation)
            : null;
        var value = subject is null ? Evaluate(access.Operation) : Memory.Read(subject);
        return Flow.Branch(
            IsPresent(value),
            () => Conversions.Convert(
                Variables.About(subject ?? Temporary(Present(value)), () => Evaluate(access.WhenNotNull)), TypeOf(access.WhenNotNull),
                TypeOf(access)),
            () => Memory.Default(TypeOf(access)));
    }

    public Value Lift(DataType nullable, Value isPresent, Func<Value> content) =>
        Flow.Branch(isPresent, () => new Compound(nullable, [Graph.Boolean(true), content()]), () => Memory.Default(nullable));

    public Value IsPresent(Value value) => Flow.ForEachCase(
        value, each => each is Compound { Type.IsNullable: true } nullable ? nullable.Fields[0] : Graph.Boolean(each != Value.Null));

    /// <summary>The value, given that it is not null.</summary>
    public Value Present(Value value) => value is Compound ? Content(value) : Patterns.Only(value, each => each != Value.Null) ?? value;

    /// <summary>What is inside a nullable or a box; anything else as it is.</summary>
    public Value Content(Value value) => value switch
    {
        Compound { Type.IsNullable: true } nullable => nullable.Fields[1],
        Box box => Memory.Read(box.Cells[0]),
        _ => value,
    };
}
