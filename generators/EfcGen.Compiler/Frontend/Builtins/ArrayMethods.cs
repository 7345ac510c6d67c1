using EfcGen.Compiler.Frontend.Symbols;
using EfcGen.Compiler.Frontend.Values;
using EfcGen.Compiler.Graph;
using Microsoft.CodeAnalysis;

namespace EfcGen.Compiler.Frontend.Builtins;

/// <summary>The methods of arrays, spans and lists that only move elements about.</summary>
internal sealed class ArrayMethods(GraphBuilder graph, Cursor cursor, Memory memory, Arrays arrays)
{
    /// <summary>Null if the method is not known. <paramref name="x"/> holds <c>this</c>, if any, and then the arguments.</summary>
    public Value? Call(IMethodSymbol method, IReadOnlyList<Value> x, DataType result)
    {
        var (isList, isImmutable) = (method.ContainingType.Name == "List", method.ContainingType.Name == "ImmutableArray");
        if (x.Count == 0 || x[0] is not Elements array)
        {
            return method.Name switch
            {
                "Empty" or "get_Empty" => new Elements(result, []),
                ".ctor" when isList => new Elements(result, x.Count > 0 && x[0] is Query ? memory.Allocate(arrays.Items(x[0])) : []),
                "Create" or "ToImmutableArray" =>
                    new Elements(result, memory.Allocate(x.Count == 1 && x[0] is Query ? arrays.Items(x[0]) : x)),
                _ => null,
            };
        }

        return (method.Name, x.Count) switch
        {
            ("get_Length" or "get_Count", 1) => arrays.Integer(array.Cells.Count),
            ("get_Rank", 1) => arrays.Integer(array.Lengths.Count),
            ("GetLength", 2) => Length(array, x[1], less: 0),
            ("GetUpperBound", 2) => Length(array, x[1], less: 1),
            ("Clone", 1) => array with { Cells = memory.Allocate(arrays.Items(array)) },
            ("ToArray" or "Create" or "ToImmutableArray", 1) => new Elements(result, memory.Allocate(arrays.Items(array))),
            (".ctor", 1) when isList => new Elements(result, memory.Allocate(arrays.Items(array))),
            ("AsSpan" or "AsReadOnly" or "op_Implicit" or ".ctor", 1) => array,
            ("AsSpan", 2) when x[1] is Stretch range => arrays.Slice(array, range, copies: false),
            ("AsSpan" or "Slice" or ".ctor", 2 or 3) => Part(array, x[1], x.ElementAtOrDefault(2)),
            ("Add", 2) when !isImmutable && array.Cells.All(cell => cell.Era == memory.Era) && memory.Era != Era.Step => Add(array, x[1]),
            ("Fill", 2) => Fill(array, x[1]),
            ("Fill", 4) => Fill(Part(array, x[2], x[3]), x[1]),
            ("Clear", 1) when method.ContainingType.Name is "Array" or "Span" => Fill(array, memory.Default(array.Type.Arguments[0])),
            ("Clear", 3) => Fill(Part(array, x[1], x[2]), memory.Default(array.Type.Arguments[0])),
            ("Reverse", 1) => Put(array, [.. arrays.Items(array).Reverse()]),
            ("CopyTo", 2) => Copy(array, x[1], arrays.Integer(0)),
            ("CopyTo", 3) => Copy(array, x[1], x[2]),
            ("Copy", 3) => Copy(Part(array, arrays.Integer(0), x[2]), x[1], arrays.Integer(0)),
            ("Copy", 5) => Copy(Part(array, x[1], x[4]), x[2], x[3]),
            ("ConvertAll", 2) when x[1] is Function convert =>
                new Elements(result, memory.Allocate(arrays.Items(array).Select(item => convert.Call([item])))),
            ("Sort", 1) when !isImmutable && arrays.Items(array).All(item => item is Scalar) => Sort(array),
            _ => null,
        };
    }

    Value Length(Elements array, Value dimension, int less) => cursor.RequireKnown(dimension, "the dimension") switch
    {
        null => Value.Unknown,
        int index when index >= 0 && index < array.Lengths.Count => arrays.Integer(array.Lengths[index] - less),
        _ => cursor.Throws("the array has no such dimension"),
    };

    Value Part(Value whole, Value start, Value? count) => (whole, start, count) switch
    {
        (Elements array, _, null) => arrays.Slice(array, new(start, new FromEnd(arrays.Integer(0))), copies: false),
        (Elements array, Scalar from, Scalar length) =>
            arrays.Slice(array, new(start, graph.Add(from.Node, length.Node)), copies: false),
        _ => cursor.Unsupported("Copy the elements in a loop."),
    };

    Value Add(Elements list, Value item)
    {
        cursor.RequireLength(list.Cells.Count + 1);
        list.Cells.AddRange(memory.Allocate([item]));
        return Value.Null;
    }

    Value Fill(Value target, Value item) => Put(target, [.. arrays.Variables(target).Select(_ => item)]);

    Value Copy(Value source, Value target, Value start)
    {
        List<Value> items = [.. arrays.Items(source)];
        return Put(Part(target, start, arrays.Integer(items.Count)), items);
    }

    /// <summary>An insertion sort as a network of Min and Max, which is how a median filter becomes firmware.</summary>
    Value Sort(Elements array)
    {
        var items = arrays.Items(array).Select(item => ((Scalar)item).Node).ToList();
        if (items.TrueForAll(item => item.Op == Op.Constant))
        {
            return Put(array, [.. items.OrderBy(item => item.Value)]);
        }

        for (var sorted = 1; sorted < items.Count; sorted++)
        {
            cursor.Spend(sorted * (Limits.Work / Limits.DraftOperations));
            for (var at = sorted; at > 0; at--)
            {
                (items[at - 1], items[at]) = (graph.Min(items[at - 1], items[at]), graph.Max(items[at - 1], items[at]));
            }
        }

        return Put(array, [.. items]);
    }

    Value Put(Value target, List<Value> items)
    {
        cursor.Spend(items.Count);
        foreach (var (variable, item) in arrays.Variables(target).Zip(items, (variable, item) => (variable, item)))
        {
            memory.Write(variable, item);
        }

        return Value.Null;
    }
}
