using EfcGen.Compiler.Frontend.Values;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Operations;

namespace EfcGen.Compiler.Frontend.Execution;

/// <summary>Makes arrays, spans and lists.</summary>
internal sealed class Collections(Machine machine) : MachinePart(machine)
{
    public Value NewArray(IArrayCreationOperation creation)
    {
        IEnumerable<Value> Given(IOperation entry) =>
            entry is IArrayInitializerOperation row ? row.ElementValues.SelectMany(Given) : [Evaluate(entry)];
        return Arrays.New(
            TypeOf(creation), [.. creation.DimensionSizes.Select(Evaluate)], creation.Initializer is { } all ? Given(all) : null);
    }

    // Roslyn gives stackalloc no operation of its own. Its children are the length, then any elements.
    public Value NewOnStack(IOperation creation)
    {
        var parts = creation.ChildOperations.Select(Evaluate).ToList();
        return Arrays.New(TypeOf(creation), [parts[0]], parts.Count > 1 ? parts.Skip(1) : null);
    }

    public Value NewCollection(IOperation collection)
    {
        var type = TypeOf(collection);
        if (type.HasSource || type.Arguments.Count != 1 || type.Symbol.Name.EndsWith("Set", StringComparison.Ordinal))
        {
            return Cursor.Unsupported("Use an array.");
        }

        IEnumerable<Value> Given(IOperation entry) => entry.Syntax is SpreadElementSyntax
            ? Arrays.Items(Evaluate(entry.ChildOperations.First())).Select(item => Spread(item, entry, collection))
            : [Evaluate(entry)];
        return new Elements(type, Memory.Allocate(collection.ChildOperations.SelectMany(Given)));
    }

    /// <summary>An element of a spread, as the collection's own type of element.</summary>
    Value Spread(Value item, IOperation spread, IOperation collection)
    {
        static ITypeSymbol? ElementType(ITypeSymbol? type) =>
            (type as IArrayTypeSymbol)?.ElementType ?? (type as INamedTypeSymbol)?.TypeArguments.FirstOrDefault();

        return Conversions.ConvertAsWritten(
            item, ElementType(spread.ChildOperations.First().Type), ElementType(collection.Type), collection);
    }
}
