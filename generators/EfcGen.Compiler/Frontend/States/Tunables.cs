using EfcGen.Compiler.Diagnostics;
using EfcGen.Compiler.Frontend.Interface;
using EfcGen.Compiler.Frontend.Symbols;
using EfcGen.Compiler.Frontend.Values;
using EfcGen.Compiler.Graph;
using Microsoft.CodeAnalysis;

namespace EfcGen.Compiler.Frontend.States;

internal sealed record TunableSlot(Holder Holder, Tunable Tunable, TunableSurface Surface);

/// <summary>Finds and checks the members that are marked [Tunable].</summary>
internal static class Tunables
{
    public static List<TunableSlot> Find(DataType design, Survey survey, Cursor cursor)
    {
        var stored = design.Fields.Select(field => field.Symbol);
        foreach (var member in design.Symbol.GetMembers().Except(stored, SymbolEqualityComparer.Default))
        {
            if (!member.IsImplicitlyDeclared && member.GetAttributes().Named("Tunable").Any())
            {
                Refuse(cursor, Spelling.PlaceOf(member), member.Name, "it is static, const or computed. Make it an instance field");
            }
        }

        var found = survey.Slots.Select(slot => slot.Route.Tunable is { } attribute ? Read(slot, attribute, cursor) : null);
        return [.. found.OfType<TunableSlot>()];
    }

    public static void Refuse(Cursor cursor, Place? place, string name, string fault) =>
        cursor.Refuse(Rules.BadTunable, place, $"'{name}' cannot be a tunable: {fault}.");

    static TunableSlot? Read(Holder slot, AttributeData attribute, Cursor cursor)
    {
        var (route, type) = (slot.Route, slot.Type);
        if (slot.Initial is Unusable unusable)
        {
            cursor.Refuse(unusable.Problems);
            return null;
        }

        if (!type.IsScalar() || Scalars.NodeOf(slot.Initial) is not { Value: var initial })
        {
            Refuse(cursor, route.Place, route.Name, $"it is a {type}. Make a tunable of each number, and put them together in Step");
            return null;
        }

        var signal = Scalars.Signal(route.Name, type, attribute, route.Place);
        var before = cursor.Problems.Count;
        var range = type.Kind == Kind.Boolean ? new(0, 1) : Annotations.Range(attribute, signal, cursor);
        range = type.IsAngle ? new(Math.Max(range.Lo, -Math.PI), Math.Min(range.Hi, Math.PI)) : range;
        var fault = route.Code is null
            ? "the design cannot reach it to set it. Make it, and the members that lead to it, public or internal"
            : !route.CanSet ? "it cannot simply be set. Make it a field that is not readonly, or a property with { get; set; }"
            : cursor.Problems.Count == before && !range.Contains(initial) && !IsRoundedEnd(initial, range, type)
                ? $"it starts at {Spelling.Number(initial)}, outside {Spelling.Number(range.Lo)} to {Spelling.Number(range.Hi)}. "
                    + "Give it an initial value in that range"
            : null;
        if (fault is not null)
        {
            Refuse(cursor, route.Place, route.Name, fault);
        }

        var surface = new TunableSurface(
            route.Code ?? "", PortShapes.FullName(type), Scalars.ToDouble("$0$", type), Scalars.FromDouble("$0$", type));
        return new(slot, new(signal, range, Math.Max(range.Lo, Math.Min(initial, range.Hi))), surface);
    }

    // 0.1f is a little above 0.1.
    static bool IsRoundedEnd(double value, Interval range, DataType type) =>
        type.Primitive == SpecialType.System_Single && (value == (float)range.Lo || value == (float)range.Hi);
}
