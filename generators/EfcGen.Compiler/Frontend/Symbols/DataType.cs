using EfcGen.Compiler.Graph;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace EfcGen.Compiler.Frontend.Symbols;

/// <summary>Storage in an object or a struct.</summary>
/// <param name="Symbol">The field, the property that it backs, or the parameter of a primary constructor that it keeps.</param>
/// <param name="Name">Its name in the source.</param>
/// <param name="Type">What it holds.</param>
/// <param name="IsReadOnly">Whether only construction can set it.</param>
internal sealed record DataMember(ISymbol Symbol, string Name, DataType Type, bool IsReadOnly);

/// <summary>A type with its type arguments filled in. <see cref="Types"/> makes one of each, so they compare by reference.</summary>
internal sealed class DataType(ITypeSymbol symbol, IReadOnlyList<DataType> arguments, Types types)
{
    IReadOnlyList<DataMember>? fields;
    IReadOnlyList<DataMember>? statics;
    Dictionary<ISymbol, DataType>? bindings;
    bool? hasOverlaps;

    /// <summary>The generic definition, in source if there is any; for a tuple or an array, the type as it was written.</summary>
    public ITypeSymbol Symbol { get; } = symbol;

    /// <summary>The type arguments, those of containing types first; the elements of a tuple; the element of an array.</summary>
    public IReadOnlyList<DataType> Arguments { get; } = arguments;

    /// <summary>Which built-in type it is; for an enum, the one beneath it.</summary>
    public SpecialType Primitive { get; } = ((symbol as INamedTypeSymbol)?.EnumUnderlyingType ?? symbol).SpecialType;

    /// <summary>Null unless it is a number, a bool or an enum.</summary>
    public Kind? Kind => Primitive switch
    {
        SpecialType.System_Boolean => Graph.Kind.Boolean,
        SpecialType.System_Double or SpecialType.System_Single or SpecialType.System_Decimal => Graph.Kind.Real,
        >= SpecialType.System_Char and <= SpecialType.System_UInt64 => Graph.Kind.Integer,
        _ => null,
    };

    public bool HasSource { get; } = symbol.TypeKind != TypeKind.Error && !symbol.IsAnonymousType && types.Sources.HasSource(symbol);

    public bool IsNullable => Primitive == SpecialType.System_Nullable_T;

    public bool IsAngle => Symbol.Name == "Angle" && types.Sources.IsShipped(Symbol);

    /// <summary>Whether it is a struct whose fields are known.</summary>
    public bool IsCompound => Symbol.IsTupleType || IsNullable || (HasSource && Symbol.TypeKind == TypeKind.Struct);

    /// <summary>Whether it is a record class that nothing can change, so that a copy is as good as the original.</summary>
    public bool IsImmutableRecord => Symbol is { IsRecord: true, IsValueType: false } && Fields.All(each => each.IsReadOnly);

    /// <summary>
    /// Whether a value can be one of these without having exactly its type arguments, as with <c>IEnumerable&lt;out T&gt;</c>.
    /// </summary>
    public bool IsVariant => Symbol is IArrayTypeSymbol
        || (Symbol is INamedTypeSymbol named && named.TypeParameters.Any(parameter => parameter.Variance != VarianceKind.None));

    /// <summary>Whether two of its fields may lie in the same memory, as in a union.</summary>
    public bool HasOverlaps => hasOverlaps ??= HasSource && Overlap([.. Symbol.GetMembers().OfType<IFieldSymbol>()]);

    /// <summary>The type itself, or what it makes nullable.</summary>
    public DataType Plain => IsNullable ? Arguments[0] : this;

    public DataType? Base => Symbol.BaseType is { } parent ? types.Of(parent, Bindings) : null;

    /// <summary>The type, then its base classes.</summary>
    public IEnumerable<DataType> Lineage
    {
        get
        {
            for (var type = this; type is not null; type = type.Base)
            {
                yield return type;
            }
        }
    }

    /// <summary>What each of its type parameters stands for.</summary>
    public IReadOnlyDictionary<ISymbol, DataType> Bindings => bindings ??= Types.Nest(Symbol)
        .SelectMany(type => type.TypeParameters)
        .Zip(Arguments, (parameter, argument) => (Parameter: (ISymbol)parameter, Argument: argument))
        .ToDictionary(pair => pair.Parameter, pair => pair.Argument, SymbolEqualityComparer.Default);

    /// <summary>Inherited fields come first, so a field has the same index in every derived type.</summary>
    public IReadOnlyList<DataMember> Fields => fields ??= Symbol switch
    {
        INamedTypeSymbol { IsTupleType: true } tuple =>
            [.. tuple.TupleElements.Select((element, index) => new DataMember(element, element.Name, Arguments[index], false))],
        _ when IsNullable => [new(Symbol, "HasValue", types.Boolean, true), new(Symbol, "Value", Arguments[0], true)],
        _ when HasSource && Kind is null => [.. Base?.Fields ?? [], .. Declared(isStatic: false), .. Captured()],
        _ => [],
    };

    public IReadOnlyList<DataMember> Statics => statics ??= HasSource ? [.. Declared(isStatic: true)] : [];

    public IMethodSymbol? PrimaryConstructor => (Symbol as INamedTypeSymbol)?.InstanceConstructors
        .FirstOrDefault(
            constructor => !constructor.IsImplicitlyDeclared && types.Sources.Declaration(constructor) is TypeDeclarationSyntax);

    /// <summary>Which of its lineage declares the definition of a member.</summary>
    public DataType? Declaring(ISymbol member) =>
        Lineage.FirstOrDefault(type => SymbolEqualityComparer.Default.Equals(type.Symbol, member.ContainingType));

    /// <summary>Where a field, an automatic property or a primary constructor's parameter is kept, or −1.</summary>
    public int IndexOf(ISymbol member)
    {
        if (member is IFieldSymbol { CorrespondingTupleField: { } element } && Symbol.IsTupleType)
        {
            return int.Parse(element.Name.Substring("Item".Length), System.Globalization.CultureInfo.InvariantCulture) - 1;
        }

        var definition = types.Sources.Definition((member as IFieldSymbol)?.AssociatedSymbol ?? member);
        var candidates = member.IsStatic ? Statics : Fields;
        for (var index = 0; index < candidates.Count; index++)
        {
            if (SymbolEqualityComparer.Default.Equals(candidates[index].Symbol, definition))
            {
                return index;
            }
        }

        return -1;
    }

    public override string ToString() => Spelling.NameOf(Symbol);

    static bool Overlap(IFieldSymbol[] members)
    {
        static int SizeOf(ITypeSymbol type) => ((type as INamedTypeSymbol)?.EnumUnderlyingType ?? type).SpecialType switch
        {
            SpecialType.System_Boolean or SpecialType.System_SByte or SpecialType.System_Byte => 1,
            SpecialType.System_Int16 or SpecialType.System_UInt16 or SpecialType.System_Char => 2,
            SpecialType.System_Int32 or SpecialType.System_UInt32 or SpecialType.System_Single => 4,
            SpecialType.System_Int64 or SpecialType.System_UInt64 or SpecialType.System_Double => 8,
            _ => int.MaxValue,
        };

        var placed = (
            from member in members
            from attribute in member.GetAttributes()
            where attribute.AttributeClass?.Name == "FieldOffsetAttribute"
            let offset = attribute.ConstructorArguments.FirstOrDefault().Value as int? ?? 0
            orderby offset
            select (Offset: offset, Size: SizeOf(member.Type))).ToList();
        return placed.Zip(placed.Skip(1), (first, next) => next.Offset - first.Offset < first.Size).Any(overlaps => overlaps);
    }

    IEnumerable<DataMember> Declared(bool isStatic) =>
        from field in Symbol.GetMembers().OfType<IFieldSymbol>()
        where field.IsStatic == isStatic && !field.IsConst && (!field.IsImplicitlyDeclared || field.AssociatedSymbol is not null)
        let member = field.AssociatedSymbol ?? field
        select new DataMember(member, member.Name, types.Of(field.Type, Bindings), field.IsReadOnly);

    // Keeping every parameter is the same as keeping those that C# captures: nothing reads the others again.
    IEnumerable<DataMember> Captured() => Symbol.IsRecord || PrimaryConstructor is not { } constructor
        ? []
        : constructor.Parameters.Select(parameter => new DataMember(parameter, parameter.Name, types.Of(parameter.Type, Bindings), false));
}
