using EfcGen.Compiler.Frontend.Symbols;
using EfcGen.Compiler.Frontend.Values;
using EfcGen.Compiler.Graph;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;

namespace EfcGen.Compiler.Frontend.Execution;

/// <summary>Patterns and tests of type.</summary>
internal sealed class Patterns(Machine machine) : MachinePart(machine)
{
    public Value Match(Value value, IPatternOperation pattern, IOperation? guard) =>
        guard is null ? Match(value, pattern) : Flow.AndAlso(Match(value, pattern), () => Evaluate(guard));

    public Value Match(Value value, IPatternOperation pattern)
    {
        var outer = Machine.Enter(pattern);
        var input = TypeOf(pattern.InputType);
        var matches = StackGuard.Run(() => pattern switch
        {
            IDiscardPatternOperation => Graph.Boolean(true),
            IConstantPatternOperation constant => IsConstant(value, input, constant.Value),
            IRelationalPatternOperation relation => TestNumber(
                value, input, relation.Value, (number, limit, type) => Arithmetic.Binary(relation.OperatorKind, number, limit, type)),
            INegatedPatternOperation negated => Flow.Not(Match(value, negated.Pattern)),
            IBinaryPatternOperation { OperatorKind: BinaryOperatorKind.And } both => Flow.AndAlso(
                Match(value, both.LeftPattern), () => Match(Narrow(value, TypeOf(both.RightPattern.InputType)), both.RightPattern)),
            IBinaryPatternOperation either => Flow.OrElse(Match(value, either.LeftPattern), () => Match(value, either.RightPattern)),
            ITypePatternOperation test => HasType(value, input, TypeOf(test.MatchedType)),
            IDeclarationPatternOperation { MatchesNull: true } any => Name(any.DeclaredSymbol, value),
            IDeclarationPatternOperation test => Flow.AndAlso(
                HasType(value, input, TypeOf(test.MatchedType)),
                () => Name(test.DeclaredSymbol, Narrow(value, TypeOf(test.MatchedType)))),
            IRecursivePatternOperation parts => Flow.AndAlso(
                HasType(value, input, TypeOf(parts.MatchedType)), () => MatchParts(Narrow(value, TypeOf(parts.MatchedType)), parts)),
            _ => Cursor.Unsupported("Test the elements one by one."),
        });
        Machine.Exit(outer);
        return matches;
    }

    public Value IsConstant(Value value, DataType declared, IOperation constant) =>
        (constant is IConversionOperation conversion ? conversion.Operand : constant).ConstantValue is { HasValue: true, Value: null or string } text
        ? Operators.AreEqual(value, new Text(text.Value as string), byIdentity: true)
        : TestNumber(value, declared, constant, (number, wanted, _) => Operators.AreEqual(number, wanted));

    public Value HasType(Value value, DataType declared, DataType wanted) => Flow.ForEachCase(value, each => each switch
    {
        _ when each == Value.Null || wanted == declared.Plain || wanted.Symbol.SpecialType == SpecialType.System_Object =>
            Nulls.IsPresent(each),
        Instance or Box => IsA(((Reference)each).Type, wanted),
        Scalar or Compound => Flow.AndAlso(Nulls.IsPresent(each), () => IsA(declared.Plain, wanted)),
        Elements array when Types.Is(array.Type, wanted) => Graph.Boolean(true),
        _ => Cursor.Unsupported("Test the types of objects and structs only."),
    });

    /// <summary>The value, given that it is a <paramref name="type"/>.</summary>
    public Value Narrow(Value value, DataType type) =>
        type.IsNullable ? value
        : type.Symbol.IsValueType
            ? Flow.ForEachCase(Only(value, each => each is Reference other ? Conversions.Represents(other.Type, type) : each != Value.Null)
                ?? value, Nulls.Content)
        : value is Compound { Type.IsNullable: false } copy ? new Box(copy.Type, Memory.Allocate([copy]))
        : Only(value, each => each is Reference reference && Types.Is(reference.Type, type)) ?? value;

    /// <summary>A choice without the cases that the code has ruled out, or null if none is left.</summary>
    public Value? Only(Value value, Func<Value, bool> keep)
    {
        Cursor.Spend(1);
        if (value is not Choice choice)
        {
            return keep(value) ? value : null;
        }

        var (first, second) = StackGuard.Run(() => (Only(choice.WhenTrue, keep), Only(choice.WhenFalse, keep)));
        return first is null || second is null ? first ?? second : new Choice(choice.Condition, first, second);
    }

    Value MatchParts(Value value, IRecursivePatternOperation pattern)
    {
        var matches = Name(pattern.DeclaredSymbol, value);
        var parts = Once(
            () => Assignments.Parts(value, pattern.DeconstructSymbol as IMethodSymbol, pattern.DeconstructionSubpatterns.Length));
        for (var index = 0; index < parts.Count; index++)
        {
            matches = Flow.AndAlso(matches, () => Match(parts[index], pattern.DeconstructionSubpatterns[index]));
        }

        foreach (var property in pattern.PropertySubpatterns)
        {
            Value Member() => Variables.About(Temporary(value), () => Evaluate(property.Member));
            matches = Flow.AndAlso(matches, () => Match(Once(Member), property.Pattern));
        }

        return matches;
    }

    /// <summary>C# shares what a pattern reads among the arms of a switch, in an order of its own choosing.</summary>
    T Once<T>(Func<T> read) => Memory.WithoutEffects(read, "Read it into a local first, and test that.");

    Value Name(ISymbol? local, Value value)
    {
        if (local is not null)
        {
            Frame.Declare(local, new(Memory.Era, value));
        }

        return Graph.Boolean(true);
    }

    /// <summary>A pattern's constant matches only a value of its own type, so a boxed 3 is not 3L.</summary>
    Value TestNumber(Value value, DataType declared, IOperation constant, Func<Value, Value, DataType, Value> test)
    {
        var type = TypeOf(Unboxed(constant)).Plain;
        return Flow.AndAlso(
            HasType(value, declared, type), () => test(Narrow(value, type), Nulls.Content(Evaluate(Unboxed(constant))), type));
    }

    static IOperation Unboxed(IOperation constant) =>
        constant is IConversionOperation { IsImplicit: true, Type.IsValueType: false } boxing ? boxing.Operand : constant;

    Value IsA(DataType actual, DataType wanted)
    {
        var isOne = Types.Is(actual, wanted) || (actual.Symbol.IsTupleType && Conversions.Represents(actual, wanted));
        var mayVary = wanted.IsVariant && actual.Symbol.AllInterfaces.Any(each => each.MetadataName == wanted.Symbol.MetadataName);
        return !isOne && mayVary ? Cursor.Unsupported("Test for the exact type arguments.") : Graph.Boolean(isOne);
    }
}
