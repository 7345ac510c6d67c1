using EfcGen.Compiler.Emit.Text;
using EfcGen.Compiler.Graph;
using EfcGen.Compiler.Integer;

namespace EfcGen.Compiler.Emit.C;

/// <summary>The functions that only set or copy members, which follow from the interface in every format.</summary>
internal static class Housekeeping
{
    const int ShortestFill = 8;

    public static CFunction Init(Interface face)
    {
        var init = Starting(face.Slots);

        // In Float32 only the C compiler's own arithmetic gives the bits that a setter would.
        var derives = face.Format == NumberFormat.Float32 && face.Slots.Any(slot => slot.Role == SlotRole.Derived);
        foreach (var tunable in derives ? face.Tunables : [])
        {
            init.Add($"{face.Prefix}_set_{tunable.Name}(self, {Start(tunable)})");
        }

        return init;
    }

    public static CFunction Reset(Interface face) => Starting(face.Slots.Where(slot => !slot.IsTuned));

    public static CFunction Defaults(Interface face) =>
        Function(new("params"), face.Tunables.Select(tunable => $"params->{tunable.Name} = {Start(tunable)}"));

    public static CFunction Commit(Interface face) =>
        Function(new("self", "staged"), face.Slots.Where(slot => slot.IsTuned).Select(slot => $"self->{slot.Path} = staged->{slot.Path}"));

    static CFunction Starting(IEnumerable<Field> slots) => Function(new("self"), slots.GroupBy(slot => slot.Name).SelectMany(Starts));

    /// <summary>An array gets a loop for its commonest value, and an assignment for each element that differs.</summary>
    static IEnumerable<string> Starts(IGrouping<string, Field> member)
    {
        var common = member.GroupBy(Start).OrderBy(alike => -alike.Count()).First();
        var fill = $"efc_fill_{member.First().CType.Replace("_t", "")}(self->{member.Key}, {Numbers.Whole(member.Count())}, {common.Key})";
        var assigned = common.Count() < ShortestFill ? member : member.Where(slot => Start(slot) != common.Key);
        return assigned.Select(slot => $"self->{slot.Path} = {Start(slot)}").Prepend(fill).Skip(common.Count() < ShortestFill ? 1 : 0);
    }

    static CFunction Function(CFunction function, IEnumerable<string> statements)
    {
        foreach (var statement in statements)
        {
            function.Add(statement);
        }

        return function;
    }

    static string Start(Field field) => field.Type is null
        ? CExpression.Real(field.Start).Text
        : CExpression.Literal((long)field.Start, CType.Of(field.Type).Stored).Text;
}
