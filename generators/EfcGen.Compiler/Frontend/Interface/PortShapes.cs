using EfcGen.Compiler.Diagnostics;
using EfcGen.Compiler.Frontend.Symbols;
using EfcGen.Compiler.Frontend.Values;
using Microsoft.CodeAnalysis;

namespace EfcGen.Compiler.Frontend.Interface;

/// <summary>How a twin takes apart and puts together a tuple, a struct or a record that <c>Step</c> takes or returns.</summary>
internal sealed class PortShapes(Sources sources, INamedTypeSymbol design, Cursor cursor)
{
    const int Deepest = 16;

    /// <summary>The members that become ports, or null after a refusal.</summary>
    public IReadOnlyList<DataMember>? Members(DataType type, string name, Place? place)
    {
        var members = type.Fields.Where(field => field.Symbol is not IParameterSymbol).ToList();
        var hidden = type.Symbol.IsTupleType ? null : members.Find(member => !CanRead(member));
        var fault = type.IsNullable ? "a port always has a value. Use a value and a bool"
            : type.Symbol.TypeKind == TypeKind.Array ? "its length is not known at build time. Use a tuple or a record"
            : members.Count == 0 || type.Symbol.IsAbstract
                ? "it is not made of numbers. Use numbers, bools, enums, angles, or tuples and records of them"
            : name.Count(letter => letter == '.') > Deepest ? "it holds itself, or is nested too deeply. Use a flat record"
            : hidden is not null ? $"its member '{hidden.Name}' cannot be read from outside. Make that public"
            : !type.Symbol.IsTupleType && Constructor(type, members) is null
                ? "it cannot be made from its members. Make it a positional record"
            : null;
        if (type.Symbol.TypeKind == TypeKind.Error)
        {
            cursor.Refuse(Rules.InvalidSource, place, $"The type '{type}' is not known. Mend that first.");
        }
        else if (fault is not null)
        {
            cursor.Refuse(
                Rules.BadPort, place, $"'{(name.Length > 0 ? name : "The result")}' is a {type}, which cannot be a port: {fault}.");
        }

        return fault is null ? members : null;
    }

    /// <summary>C# that makes a value from C# for each of its <see cref="Members"/>.</summary>
    public string Construct(DataType type, IReadOnlyList<DataMember> members, IReadOnlyList<string> parts)
    {
        if (type.Symbol.IsTupleType || Constructor(type, members) is not { } constructor)
        {
            return parts.Count == 1 ? $"global::System.ValueTuple.Create({parts[0]})" : $"({string.Join(", ", parts)})";
        }

        var given = members.Zip(parts, (member, part) => (Member: member, Part: part, Parameter: ParameterFor(constructor, member)))
            .ToList();
        var arguments = given.Where(each => each.Parameter is not null)
            .Select(each => $"{Spelling.Identifier(each.Parameter?.Name ?? "")}: {each.Part}");
        var settings = given.Where(each => each.Parameter is null)
            .Select(each => $"{Spelling.Identifier(each.Member.Name)} = {each.Part}").ToList();
        return $"new {FullName(type)}({string.Join(", ", arguments)})"
            + (settings.Count > 0 ? $" {{ {string.Join(", ", settings)} }}" : "");
    }

    public static string FullName(DataType type)
    {
        if (type.Symbol is IArrayTypeSymbol || type.Symbol.IsTupleType || type.Arguments.Count == 0)
        {
            return Spelling.FullNameOf(type.Symbol);
        }

        return string.Concat(type.Symbol.ToDisplayParts(SymbolDisplayFormat.FullyQualifiedFormat)
            .Select(part => part.Symbol is ITypeParameterSymbol parameter ? FullName(type.Bindings[parameter]) : part.ToString()));
    }

    /// <summary>
    /// For a record the positional constructor. Otherwise the shortest, as a setter is surer to keep a value as it is.
    /// </summary>
    IMethodSymbol? Constructor(DataType type, IReadOnlyList<DataMember> members) => ((INamedTypeSymbol)type.Symbol).InstanceConstructors
        .Where(constructor => sources.CanAccess(constructor, design))
        .Where(constructor => constructor.Parameters.All(each => each.IsOptional || members.Any(member => IsFor(each, member))))
        .Where(constructor => members.All(member => ParameterFor(constructor, member) is not null || CanSet(member)))
        .OrderBy(constructor => type.Symbol.IsRecord ? -constructor.Parameters.Length : constructor.Parameters.Length)
        .FirstOrDefault();

    bool CanRead(DataMember member) => sources.CanAccess((member.Symbol as IPropertySymbol)?.GetMethod ?? member.Symbol, design);

    bool CanSet(DataMember member) => member.Symbol is IPropertySymbol property
        ? property.SetMethod is { } setter && sources.CanAccess(setter, design)
        : !member.IsReadOnly;

    static IParameterSymbol? ParameterFor(IMethodSymbol constructor, DataMember member) =>
        constructor.Parameters.FirstOrDefault(each => IsFor(each, member));

    static bool IsFor(IParameterSymbol parameter, DataMember member) =>
        string.Equals(parameter.Name, member.Name, StringComparison.OrdinalIgnoreCase);
}
