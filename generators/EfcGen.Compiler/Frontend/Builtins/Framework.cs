using EfcGen.Compiler.Diagnostics;
using EfcGen.Compiler.Frontend.Symbols;
using EfcGen.Compiler.Frontend.Values;
using EfcGen.Compiler.Graph;
using Microsoft.CodeAnalysis;

namespace EfcGen.Compiler.Frontend.Builtins;

/// <summary>The members of .NET that a design may use although they have no source.</summary>
internal sealed class Framework(GraphBuilder graph, Cursor cursor, Memory memory, Flow flow, Arrays arrays)
{
    readonly MathFunctions math = new(graph, cursor);
    readonly ArrayMethods arrayMethods = new(graph, cursor, memory, arrays);
    readonly Queries queries = new(graph, cursor, memory, flow, arrays);

    /// <param name="method">Its definition.</param>
    /// <param name="self">Its <c>this</c>.</param>
    /// <param name="arguments">By parameter.</param>
    /// <param name="result">The type that it returns or constructs.</param>
    public Value Call(IMethodSymbol method, Value? self, IReadOnlyList<Value> arguments, DataType result)
    {
        IReadOnlyList<Value> all = self is null ? arguments : [self, .. arguments];
        Func<IReadOnlyList<Value>, Value?>? family = !IsOwnedBy(method, "System") ? null : method.ContainingType.Name switch
        {
            "Math" or "MathF" or "Double" or "Single" or "Int32" or "Int64" or "Int16" or "UInt32" or "UInt16" or "Byte" or "Convert"
                or "BitOperations" or "Enum" => values => math.Call(method, values, result),
            "Enumerable" => values => queries.Call(method, values, result),
            "Array" or "Span" or "ReadOnlySpan" or "MemoryExtensions" or "List" or "IList" or "ICollection" or "IReadOnlyCollection"
                or "ImmutableArray" => values => arrayMethods.Call(method, values, result),
            _ => null,
        };
        return family is null ? NoSource(method)
            : all.Any(value => value is Unusable) ? Value.Unknown
            : all.Count > 0 && all[0] is Choice ? flow.ForEachCase(all[0], each => family([each, .. all.Skip(1)]) ?? NoSource(method))
            : family(all) ?? NoSource(method);
    }

    /// <summary>For a check such as <c>ArgumentOutOfRangeException.ThrowIfNegative</c>, whether it throws. Otherwise null.</summary>
    public Value? Fails(IMethodSymbol method, IReadOnlyList<Value> arguments)
    {
        if (method.ContainingType.Name != nameof(ArgumentOutOfRangeException) || arguments.Count == 0
            || arguments[0] is not Scalar { Node: var a })
        {
            return null;
        }

        var b = (arguments[1] as Scalar)?.Node ?? graph.Constant(0, a.Kind);
        return method.Name switch
        {
            "ThrowIfZero" or "ThrowIfEqual" => graph.Equal(a, b),
            "ThrowIfNotEqual" => graph.Not(graph.Equal(a, b)),
            "ThrowIfNegative" or "ThrowIfLessThan" => graph.Less(a, b),
            "ThrowIfNegativeOrZero" or "ThrowIfLessThanOrEqual" => graph.LessOrEqual(a, b),
            "ThrowIfGreaterThan" => graph.Less(b, a),
            "ThrowIfGreaterThanOrEqual" => graph.LessOrEqual(b, a),
            _ => (Value?)null,
        };
    }

    public Value NoSource(ISymbol member) => cursor.Refuse(
        Rules.NoSource,
        $"'{Spelling.NameOf(member)}' has no source in this project or among the shipped blocks, so it cannot become firmware. "
        + "Pass its value in as an input, or write it in the project.");

    static bool IsOwnedBy(ISymbol member, string root) =>
        member.ContainingNamespace is { IsGlobalNamespace: false } space
            && (space.ContainingNamespace.IsGlobalNamespace ? space.Name == root : IsOwnedBy(space, root));
}
