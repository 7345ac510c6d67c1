using EfcGen.Compiler.Graph;
using Microsoft.CodeAnalysis;

namespace EfcGen.Compiler.Frontend.Symbols;

/// <summary>Makes the <see cref="DataType"/> of a symbol, and answers what needs a value's actual type.</summary>
internal sealed class Types(Compilation compilation, Sources sources)
{
    public static readonly IReadOnlyDictionary<ISymbol, DataType> Unbound = new Dictionary<ISymbol, DataType>(
        SymbolEqualityComparer.Default);

    readonly Dictionary<ITypeSymbol, DataType> plain = new(SymbolEqualityComparer.Default);
    readonly Dictionary<string, List<DataType>> byName = [];
    readonly Dictionary<(DataType, IMethodSymbol), IMethodSymbol> implementations = [];

    public Sources Sources { get; } = sources;

    public DataType Boolean => Of(compilation.GetSpecialType(SpecialType.System_Boolean), Unbound);

    public DataType Int32 => Of(compilation.GetSpecialType(SpecialType.System_Int32), Unbound);

    /// <summary>The types that hold <paramref name="type"/>, outermost first, and itself.</summary>
    public static IEnumerable<INamedTypeSymbol> Nest(ITypeSymbol? type) =>
        type is INamedTypeSymbol named ? Nest(named.ContainingType).Append(named) : [];

    public DataType Of(ITypeSymbol? type, IReadOnlyDictionary<ISymbol, DataType> bindings)
    {
        type ??= compilation.ObjectType;
        if (bindings.TryGetValue(type, out var known) || (bindings.Count == 0 && plain.TryGetValue(type, out known)))
        {
            return known;
        }

        var (symbol, name, written) = type switch
        {
            IArrayTypeSymbol array => (type, $"[{array.Rank}]", [array.ElementType]),
            INamedTypeSymbol { IsTupleType: true, TupleElements: var elements } =>
                (type, string.Join(",", elements.Select(element => element.Name)), elements.Select(element => element.Type)),
            _ => (Sources.Definition(type), MetadataName(type), Nest(type).SelectMany(each => each.TypeArguments)),
        };
        DataType[] arguments = [.. written.Select(argument => StackGuard.Run(() => Of(argument, bindings)))];
        var namesakes = byName.TryGetValue(name, out var list) ? list : byName[name] = [];
        known = namesakes.Find(other => other.Arguments.SequenceEqual(arguments));
        if (known is null)
        {
            namesakes.Add(known = new(symbol, arguments, this));
        }

        return bindings.Count == 0 ? plain[type] = known : known;
    }

    /// <summary>Whether a value whose actual type is <paramref name="actual"/> is a <paramref name="wanted"/>.</summary>
    public bool Is(DataType actual, DataType wanted) =>
        actual.Lineage.Contains(wanted) || actual.Symbol.AllInterfaces.Any(each => Of(each, actual.Bindings) == wanted);

    /// <summary>The definition that a virtual or interface call runs on a value of type <paramref name="actual"/>.</summary>
    /// <param name="actual">The receiver's type.</param>
    /// <param name="owner">The type that declares <paramref name="method"/>.</param>
    /// <param name="method">The definition that the call names.</param>
    public IMethodSymbol Implementation(DataType actual, DataType owner, IMethodSymbol method)
    {
        if (owner.Symbol.TypeKind == TypeKind.Interface)
        {
            method = actual.Symbol.AllInterfaces
                .Where(each => Of(each, actual.Bindings) == owner)
                .Concat(Variants(actual, owner))
                .SelectMany(each => each.GetMembers(method.Name))
                .Where(member => IsSame(member, method))
                .Select(actual.Symbol.FindImplementationForInterfaceMember)
                .FirstOrDefault() is IMethodSymbol found ? Sources.Definition(found) : method;
        }

        if (!implementations.TryGetValue((actual, method), out var result))
        {
            var candidates = actual.Lineage.SelectMany(type => type.Symbol.GetMembers(method.Name)).OfType<IMethodSymbol>();
            implementations[(actual, method)] = result = candidates.FirstOrDefault(each => Overrides(each, method)) ?? method;
        }

        return Sources.Definition(result);
    }

    /// <summary>The one interface of a type that differs from <paramref name="wanted"/> at most in its variant arguments.</summary>
    List<INamedTypeSymbol> Variants(DataType actual, DataType wanted) =>
        actual.Symbol.AllInterfaces.Where(each => IsSame(each, wanted.Symbol)).ToList() is { Count: 1 } only ? only : [];

    bool Overrides(IMethodSymbol? candidate, IMethodSymbol method) =>
        candidate is not null && (IsSame(candidate, method) || Overrides(candidate.OverriddenMethod, method));

    bool IsSame(ISymbol a, ISymbol b) => SymbolEqualityComparer.Default.Equals(Sources.Definition(a), Sources.Definition(b));

    // The user's project and the library each have their own symbol for a type of the framework, so names identify types.
    static string MetadataName(ISymbol? symbol) =>
        symbol is null or IModuleSymbol
            ? symbol?.ContainingAssembly.Name ?? ""
            : $"{MetadataName(symbol.ContainingSymbol)}.{symbol.MetadataName}";
}
