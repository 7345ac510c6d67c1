using EfcGen.Compiler.Diagnostics;
using EfcGen.Compiler.Frontend.Symbols;
using EfcGen.Compiler.Frontend.Values;
using EfcGen.Compiler.Graph;
using Microsoft.CodeAnalysis;

namespace EfcGen.Compiler.Frontend.Builtins;

/// <summary>The LINQ operators whose number of elements is known at build time, as used to build and sum tables.</summary>
internal sealed class Queries(GraphBuilder graph, Cursor cursor, Memory memory, Flow flow, Arrays arrays)
{
    /// <summary>Null if the operator is not known.</summary>
    public Value? Call(IMethodSymbol method, IReadOnlyList<Value> x, DataType result)
    {
        var depth = 1 + x.OfType<Query>().Select(source => source.Depth).DefaultIfEmpty().Max();
        if (depth > Limits.QueryDepth)
        {
            throw cursor.Stop(Rules.TooDeep, $"'{cursor.Text}' chains more than {Limits.QueryDepth} queries. Call ToArray between them.");
        }

        var value = Apply(method, x, result);
        return value is Query query ? query with { Depth = depth } : value;
    }

    Value? Apply(IMethodSymbol method, IReadOnlyList<Value> x, DataType result)
    {
        if (method.Name is "Range" or "Repeat")
        {
            var indices = Enumerable.Range(0, Math.Max(0, Count(x[1])));
            return new Query(
                indices.Select(index => Counted(method.Name == "Repeat" ? x[0] : Combine(graph.Add, x[0], arrays.Integer(index)))));
        }

        var items = x.Count == 0 ? [] : Deferred(x[0]);

        // .NET leaves out the selectors of elements that these do not need, and which those are changes with its version.
        items = method.Name is "Skip" or "Last" or "Reverse" or "Count" or "Any" or "All" ? WithoutEffects(items) : items;
        var function = x.Count > 1 ? x[x.Count - 1] as Function : null;
        var takesIndex = method.Parameters.LastOrDefault()?.Type is INamedTypeSymbol { Arity: 3 };
        Value Map(Value item, int index) => function?.Call(takesIndex ? [item, arrays.Integer(index)] : [item]) ?? item;
        var mapped = items.Select(Map);
        var isPlain = x.Count == 1 || (x.Count == 2 && function is not null);
        return (method.Name, x.Count) switch
        {
            ("ToArray" or "ToList", 1) => new Elements(result, memory.Allocate(items)),
            ("Select", 2) when isPlain => new Query(mapped),
            ("Where", 2) when isPlain =>
                new Query(items.Where((item, index) => cursor.RequireKnown(Map(item, index), "the number of elements") != 0)),
            ("Reverse", 1) => new Query(items.Reverse()),
            ("Skip", 2) => new Query(items.Skip(Count(x[1]))),
            ("Take", 2) when x[1] is Scalar => new Query(items.Take(Count(x[1]))),
            ("Concat", 2) => new Query(items.Concat(Deferred(x[1]))),
            ("Append", 2) => new Query(items.Append(x[1])),
            ("Prepend", 2) => new Query(items.Prepend(x[1])),
            ("Zip", 3) when function is not null => new Query(items.Zip(Deferred(x[1]), (a, b) => function.Call([a, b]))),
            ("Zip", 2) => new Query(items.Zip(Deferred(x[1]), (a, b) => new Compound(result.Arguments[0], [a, b]))),
            ("Count", 1) => arrays.Integer(items.Count()),
            ("First", 1) => items.FirstOrDefault() ?? Empty(),
            ("Last", 1) => items.LastOrDefault() ?? Empty(),
            ("Any", 2) when isPlain =>
                items.Aggregate((Value)graph.Boolean(false), (any, item) => flow.OrElse(any, () => Map(item, 0))),
            ("All", 2) when isPlain =>
                items.Aggregate((Value)graph.Boolean(true), (all, item) => flow.AndAlso(all, () => Map(item, 0))),
            ("Aggregate", 2) when function is not null => Reduce(items, (a, b) => function.Call([a, b])),
            ("Aggregate", 3) when function is not null => Reduce(items.Prepend(x[1]), (a, b) => function.Call([a, b])),
            ("Sum", _) when isPlain && result.Kind is not null =>
                Reduce([memory.Default(result), .. mapped], (a, b) => Combine(graph.Add, a, b)),
            ("Min", _) when isPlain && result.Kind is not null => Reduce([.. mapped], (a, b) => Combine(graph.Min, a, b)),
            ("Max", _) when isPlain && result.Kind is not null => Reduce([.. mapped], (a, b) => Combine(graph.Max, a, b)),
            ("Average", _) when isPlain && result.Kind is not null => Mean([.. mapped]),
            _ => null,
        };
    }

    IEnumerable<Value> Deferred(Value collection)
    {
        foreach (var item in arrays.Items(collection))
        {
            yield return Counted(item);
        }
    }

    IEnumerable<Value> WithoutEffects(IEnumerable<Value> items)
    {
        using var source = items.GetEnumerator();
        while (memory.WithoutEffects(source.MoveNext, "Use a loop."))
        {
            yield return source.Current;
        }
    }

    Value Counted(Value item)
    {
        cursor.Spend(1);
        return item;
    }

    int Count(Value count) => cursor.RequireKnown(count, "the number of elements") ?? 1;

    Value Mean(List<Value> items) =>
        Combine(graph.Divide, Reduce(items, (a, b) => Combine(graph.Add, a, b)), graph.Constant(items.Count));

    Value Reduce(IEnumerable<Value> items, Func<Value, Value, Value> combine) =>
        items.Aggregate((Value?)null, (total, item) => total is null ? item : combine(total, item)) ?? Empty();

    Value Empty() => cursor.Throws("there are no elements");

    static Value Combine(Func<Node, Node, Node> operation, Value left, Value right) =>
        (left, right) is (Scalar a, Scalar b) ? operation(a.Node, b.Node) : Value.Unknown;
}
