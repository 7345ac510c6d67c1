using EfcGen.Compiler.Frontend.Symbols;
using EfcGen.Compiler.Frontend.Values;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;

namespace EfcGen.Compiler.Frontend.Execution;

/// <summary>Conversions, built in or the user's. One that is not modelled is refused.</summary>
internal sealed class Conversions(Machine machine) : MachinePart(machine)
{
    public Value Convert(IConversionOperation conversion)
    {
        var (value, from, to) = (Evaluate(conversion.Operand), TypeOf(conversion.Operand), TypeOf(conversion));
        if (!conversion.Conversion.Exists && value is not Unusable)
        {
            return Invalid();
        }

        if (conversion.IsTryCast)
        {
            return Flow.Branch(Patterns.HasType(value, from, to.Plain), () => Convert(Patterns.Narrow(value, to.Plain), to.Plain, to), () =>
                Memory.Default(to));
        }

        if (conversion.Operand.Type is null && value != Value.Null)
        {
            return value;
        }

        return conversion.OperatorMethod is null && from.Plain.Symbol.IsTupleType && to.Plain.Symbol.IsTupleType
            ? ConvertAsWritten(value, conversion.Operand.Type, conversion.Type, conversion)
            : Convert(value, from, to, conversion.OperatorMethod);
    }

    /// <summary>A conversion that has no operation of its own, as of a tuple's element. Roslyn is asked whether it is the user's.</summary>
    public Value ConvertAsWritten(Value value, ITypeSymbol? from, ITypeSymbol? to, IOperation site)
    {
        static ITypeSymbol? Unwrapped(ITypeSymbol? type) =>
            type is INamedTypeSymbol { OriginalDefinition.SpecialType: SpecialType.System_Nullable_T } nullable
                ? nullable.TypeArguments[0]
                : type;

        var (source, target) = (TypeOf(from), TypeOf(to));
        if (source == target || value is Unusable)
        {
            return value;
        }

        if ((Unwrapped(from), Unwrapped(to)) is not (INamedTypeSymbol { IsTupleType: true } given,
            INamedTypeSymbol { IsTupleType: true } wanted))
        {
            var conversion = from is null || to is null ? default : site.SemanticModel?.Compilation.ClassifyCommonConversion(from, to);
            return Convert(value, source, target, conversion?.MethodSymbol);
        }

        Value Elements() => Convert(value, source, source.Plain) is Compound tuple
            ? new Compound(target.Plain, [.. tuple.Fields.Select((field, index) =>
                ConvertAsWritten(field, given.TupleElements[index].Type, wanted.TupleElements[index].Type, site))])
            : Value.Unknown;
        return target.IsNullable ? Nulls.Lift(target, Nulls.IsPresent(value), Elements) : Elements();
    }

    public Value Convert(Value value, DataType from, DataType to, IMethodSymbol? method = null)
    {
        if (value is Unusable || !Flow.IsReached)
        {
            return Value.Unknown;
        }

        if (method is not null && value is not Elements && to.Symbol.Name != "Index" && (from.Kind is null || to.Kind is null))
        {
            var (parameter, result) = (TypeOf(method.Parameters[0].Type), TypeOf(method.ReturnType));
            return from.IsNullable && !parameter.IsNullable && to.IsNullable
                ? Nulls.Lift(to, Nulls.IsPresent(value), () => Convert(Nulls.Content(value), from.Plain, to.Plain, method))
                : Convert(Calls.Call(method, null, [Convert(value, from, parameter)]), result, to);
        }

        return value switch
        {
            Elements when method is not null && Sources.HasSource(Sources.Definition(method)) => Calls.Call(method, null, [value]),
            _ when from == to => value,
            _ when to.IsNullable => Nulls.Lift(to, Nulls.IsPresent(value), () => Convert(Nulls.Present(value), from.Plain, to.Plain)),
            Compound { Type.IsNullable: true } => Flow.Branch(
                Nulls.IsPresent(value), () => Convert(Nulls.Content(value), from.Plain, to), () => Nulls.Absent(value, to)),
            Scalar scalar when to.Kind is not null => Arithmetic.Convert(scalar.Node, from, to),
            Compound tuple when to.Symbol.IsTupleType =>
                new Compound(
                    to,
                    [.. tuple.Fields.Select((field, index) => Convert(field, tuple.Type.Arguments[index], to.Arguments[index]))]),
            Scalar or Compound when to.Symbol.IsReferenceType => new Box(from, Memory.Allocate([value])),
            Box or Choice or Instance => Cast(value, to),
            Scalar when to.Symbol.Name == "Index" => value,
            Scalar or Compound => Cursor.Unsupported($"Convert from {from} to {to} in a statement of its own."),
            _ => value,
        };
    }

    /// <summary>A boxed enum can be taken out as the integer beneath it, and the other way round.</summary>
    public bool Represents(DataType actual, DataType wanted) =>
        Types.Is(actual, wanted) || (actual.Kind is not null && actual.Primitive == wanted.Primitive)
        || (actual.Symbol.IsTupleType && wanted.Symbol.IsTupleType && actual.Arguments.SequenceEqual(wanted.Arguments));

    /// <summary>A reference as another type, which throws where it is not one.</summary>
    Value Cast(Value value, DataType to)
    {
        bool Fits(Value each) => each is Instance or Box
            ? to.IsVariant || to.Symbol.SpecialType == SpecialType.System_Object || Represents(((Reference)each).Type, to)
            : each != Value.Null || !to.Symbol.IsValueType;
        if (Patterns.Only(value, Fits) is not { } fitting)
        {
            return Cursor.Throws($"the value is not a {to}");
        }

        if (value is Choice && Patterns.Only(value, each => !Fits(each)) is not null)
        {
            Flow.DropThrow(
                $"the value is not a {to}", unless: (Flow.ForEachCase(value, each => Graph.Boolean(Fits(each))) as Scalar)?.Node);
        }

        return to.Symbol.IsValueType ? Flow.ForEachCase(fitting, Nulls.Content) : fitting;
    }
}
