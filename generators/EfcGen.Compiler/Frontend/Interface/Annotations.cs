using EfcGen.Compiler.Diagnostics;
using EfcGen.Compiler.Frontend.Symbols;
using EfcGen.Compiler.Frontend.Values;
using EfcGen.Compiler.Graph;
using Microsoft.CodeAnalysis;

namespace EfcGen.Compiler.Frontend.Interface;

/// <summary>Reads the attributes of the EfcGen namespace.</summary>
internal static class Annotations
{
    public static IEnumerable<AttributeData> Named(this IEnumerable<AttributeData> attributes, string name) =>
        attributes.Where(attribute => attribute.AttributeClass?.ToDisplayString() == $"EfcGen.{name}Attribute");

    /// <summary>The attributes on a member, on the field behind it, and on the positional parameter that declares it.</summary>
    public static IEnumerable<AttributeData> On(Field field)
    {
        var owner = field.Symbol.ContainingType;
        var backing = owner?.GetMembers()
            .OfType<IFieldSymbol>().Where(each => SymbolEqualityComparer.Default.Equals(each.AssociatedSymbol, field.Symbol));
        var positional = owner?.InstanceConstructors.SelectMany(constructor => constructor.Parameters)
            .Where(parameter => string.Equals(parameter.Name, field.Name, StringComparison.OrdinalIgnoreCase));
        return new[] { field.Symbol }
            .Concat<ISymbol>(backing ?? []).Concat(positional ?? []).SelectMany(symbol => symbol.GetAttributes());
    }

    public static object? Setting(this AttributeData? attribute, string name) =>
        attribute?.NamedArguments.FirstOrDefault(argument => argument.Key == name).Value.Value;

    /// <summary>The range that an [Input], a [Tunable] or a [Limit] gives. After a refusal it is a stand-in.</summary>
    public static Interval Range(AttributeData attribute, Signal signal, Cursor cursor)
    {
        var ends = attribute.ConstructorArguments
            .Select(argument => argument.Value as double? ?? double.NaN).DefaultIfEmpty(double.NaN).ToList();
        return Range(ends.Count == 1 ? new(-ends[0], ends[0]) : new(ends[0], ends[1]), attribute, signal, cursor);
    }

    /// <summary>The values of a signal that lie between the ends that an attribute gives.</summary>
    public static Interval Range(Interval given, AttributeData attribute, Signal signal, Cursor cursor)
    {
        var range = signal.Kind == Kind.Real ? given : new(Math.Ceiling(given.Lo), Math.Floor(given.Hi));
        if (range.Lo < range.Hi && !double.IsInfinity(range.Width))
        {
            return range;
        }

        var fault = given.Lo > given.Hi ? "is reversed" : range.Lo >= range.Hi ? "holds no two values" : "is not finite";
        cursor.Refuse(
            Rules.BadRange,
            Spelling.PlaceOf(attribute),
            $"The range of '{signal.Name}', {Spelling.Number(given.Lo)} to {Spelling.Number(given.Hi)}, {fault}. "
            + "Give two finite numbers, the least first.");
        return new(-1, 1);
    }
}
