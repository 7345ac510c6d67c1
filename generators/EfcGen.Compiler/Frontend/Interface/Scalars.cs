using System.Globalization;
using EfcGen.Compiler.Diagnostics;
using EfcGen.Compiler.Frontend.Symbols;
using EfcGen.Compiler.Frontend.Values;
using EfcGen.Compiler.Graph;
using Microsoft.CodeAnalysis;

namespace EfcGen.Compiler.Frontend.Interface;

/// <summary>The types that are one port or one state: numbers, bools, enums and angles.</summary>
internal static class Scalars
{
    public static bool IsScalar(this DataType type) => type.Kind is not null || type.IsAngle;

    public static Signal Signal(string name, DataType type, AttributeData? attribute, Place? place) =>
        new(name, type.Kind ?? Kind.Real, type.IsAngle, type.IsAngle ? "rad" : attribute.Setting("Unit") as string, place);

    public static Value ValueOf(Node node, DataType type) => type.IsAngle ? new Compound(type, [node]) : node;

    public static Node? NodeOf(Value value) => ((value is Compound angle ? angle.Fields[0] : value) as Scalar)?.Node;

    /// <summary>The range that a type has by itself, if it has one.</summary>
    public static Interval? Range(DataType type)
    {
        var members = type.Symbol.TypeKind != TypeKind.Enum ? [] : type.Symbol.GetMembers().OfType<IFieldSymbol>()
            .Select(member => Convert.ToInt64(member.ConstantValue, CultureInfo.InvariantCulture)).ToList();
        var isFlags = type.Symbol.GetAttributes().Any(attribute => attribute.AttributeClass?.Name == nameof(FlagsAttribute));
        return type.IsAngle ? new(-Math.PI, Math.PI)
            : type.Kind == Kind.Boolean ? new(0, 1)
            : members.Count == 0 ? null
            : isFlags && members.Min() >= 0 ? new(0, Math.Max(1, members.Aggregate((all, member) => all | member)))
            : new Interval(members.Min(), Math.Max(members.Max(), members.Min() + 1));
    }

    /// <summary>C# that gives <paramref name="value"/> as a double.</summary>
    public static string ToDouble(string value, DataType type) =>
        type.IsAngle ? $"{value}.Radians"
        : type.Kind == Kind.Boolean ? $"({value} ? 1.0 : 0.0)"
        : type.Primitive == SpecialType.System_Double ? value
        : $"(double){value}";

    /// <summary>C# that gives the double <paramref name="value"/> as the type.</summary>
    public static string FromDouble(string value, DataType type) =>
        type.IsAngle ? $"global::EfcGen.Angle.FromRadians({value})"
        : type.Kind == Kind.Boolean ? $"({value} != 0)"
        : type.Kind == Kind.Integer ? $"({Spelling.FullNameOf(type.Symbol)})global::System.Math.Round({value})"
        : type.Primitive == SpecialType.System_Double ? value
        : $"({Spelling.FullNameOf(type.Symbol)})({value})";
}
