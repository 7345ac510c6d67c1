using EfcGen.Compiler.Frontend.Values;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Operations;

namespace EfcGen.Compiler.Frontend.Execution;

internal sealed partial class Machine
{
    Value NewArray(IArrayCreationOperation creation)
    {
        IEnumerable<Value> Given(IOperation entry) =>
            entry is IArrayInitializerOperation row ? row.ElementValues.SelectMany(Given) : [Evaluate(entry)];
        return arrays.New(
            TypeOf(creation), [.. creation.DimensionSizes.Select(Evaluate)], creation.Initializer is { } all ? Given(all) : null);
    }

    // Roslyn gives stackalloc no operation of its own. Its children are the length, then any elements.
    Value NewOnStack(IOperation creation)
    {
        var parts = creation.ChildOperations.Select(Evaluate).ToList();
        return arrays.New(TypeOf(creation), [parts[0]], parts.Count > 1 ? parts.Skip(1) : null);
    }

    Value NewCollection(IOperation collection)
    {
        var type = TypeOf(collection);
        if (type.HasSource || type.Arguments.Count != 1 || type.Symbol.Name.EndsWith("Set", StringComparison.Ordinal))
        {
            return cursor.Unsupported("Use an array.");
        }

        IEnumerable<Value> Given(IOperation entry) => entry.Syntax is SpreadElementSyntax
            ? arrays.Items(Evaluate(entry.ChildOperations.First()))
            : [Evaluate(entry)];
        return new Elements(type, memory.Allocate(collection.ChildOperations.SelectMany(Given)));
    }
}
