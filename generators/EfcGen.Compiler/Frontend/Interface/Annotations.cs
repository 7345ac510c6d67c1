using EfcGen.Compiler.Diagnostics;
using EfcGen.Compiler.Frontend.Symbols;
using EfcGen.Compiler.Frontend.Values;
using EfcGen.Compiler.Graph;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace EfcGen.Compiler.Frontend.Interface;

/// <summary>Reads the attributes of the EfcGen namespace.</summary>
internal static class Annotations
{
    public static IEnumerable<AttributeData> Named(this IEnumerable<AttributeData> attributes, string name) =>
        attributes.Where(attribute => attribute.AttributeClass?.ToDisplayString() == $"EfcGen.{name}Attribute");

    /// <summary>The attributes on a member, on the field behind it, and on the positional parameter that declares it.</summary>
    public static IEnumerable<AttributeData> On(DataMember field)
    {
        var owner = field.Symbol.ContainingType;
        var backing = owner?.GetMembers()
            .OfType<IFieldSymbol>().Where(each => SymbolEqualityComparer.Default.Equals(each.AssociatedSymbol, field.Symbol));
        var positional = owner?.InstanceConstructors.SelectMany(constructor => constructor.Parameters)
            .Where(parameter => string.Equals(parameter.Name, field.Name, StringComparison.OrdinalIgnoreCase));
        return new[] { field.Symbol }
            .Concat<ISymbol>(backing ?? []).Concat(positional ?? []).SelectMany(symbol => symbol.GetAttributes());
    }

    /// <summary>Roslyn drops a setting that has a C# error, and C made without it would not be what the user asked for.</summary>
    public static void RequireValidSettings(INamedTypeSymbol design, Cursor cursor)
    {
        var methods = design.GetMembers().OfType<IMethodSymbol>().ToList();
        var attributes = design.GetMembers().Concat(methods.SelectMany(method => method.Parameters)).Append(design)
            .SelectMany(symbol => symbol.GetAttributes()).Concat(methods.SelectMany(method => method.GetReturnTypeAttributes()));
        foreach (var attribute in attributes.Where(each => each.AttributeClass?.ContainingNamespace?.ToDisplayString() == "EfcGen"))
        {
            var written = (attribute.ApplicationSyntaxReference?.GetSyntax() as AttributeSyntax)?.ArgumentList?.Arguments ?? [];
            var valid = attribute.NamedArguments.Where(argument => argument.Value.Kind != TypedConstantKind.Error);
            var names = written.Select(argument => argument.NameEquals?.Name.Identifier.ValueText).OfType<string>();
            foreach (var name in names.Except(valid.Select(argument => argument.Key)))
            {
                cursor.Refuse(Rules.InvalidSource, Spelling.PlaceOf(attribute), $"The setting '{name}' is not valid C#. Mend that first.");
            }
        }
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

    /// <summary>The counts that RawMin and RawMax give to a port with this range, if either is set.</summary>
    public static Counts? Counts(AttributeData? attribute, Interval? range, Signal signal, Cursor cursor)
    {
        const int MostCounts = 1 << 30;
        if (attribute is null || !HasCounts(attribute))
        {
            return null;
        }

        var counts = new Counts(range ?? default, attribute.Setting("RawMin") as int? ?? 0, attribute.Setting("RawMax") as int? ?? 0);
        var fault = signal.Kind != Kind.Real ? "it is a whole number already. Declare it a double, or remove RawMin and RawMax"
            : range is null ? "it has no range for them to stand for. Give Min and Max too"
            : counts.AtMin == counts.AtMax ? "RawMin equals RawMax. Give the count at each end of the range"
            : counts.Least < -MostCounts || counts.Most > MostCounts || counts.Range.Magnitude > MostCounts * Math.Abs(counts.Lsb)
                ? $"its counts, or its range measured in counts from 0, pass {MostCounts}. Use fewer counts, or a range nearer 0"
            : null;
        if (fault is not null)
        {
            cursor.Refuse(Rules.BadSetting, Spelling.PlaceOf(attribute), $"'{signal.Name}' cannot carry counts: {fault}.");
        }

        return fault is null ? counts : null;
    }

    public static bool HasCounts(AttributeData? attribute) => (attribute.Setting("RawMin") ?? attribute.Setting("RawMax")) is not null;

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
