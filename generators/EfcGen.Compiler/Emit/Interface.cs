using EfcGen.Compiler.Emit.Text;
using EfcGen.Compiler.Graph;
using EfcGen.Compiler.Integer;

namespace EfcGen.Compiler.Emit;

/// <summary>A port or a member of the instance, as the C has it. Its value is raw × <paramref name="Lsb"/>.</summary>
/// <param name="Name">Its C name.</param>
/// <param name="Type">Its type; null for <c>float</c>.</param>
/// <param name="Lsb">The value of one count.</param>
/// <param name="Range">The values that it stands for.</param>
/// <param name="Wraps">Whether it is an angle.</param>
internal sealed record Field(string Name, Word? Type, double Lsb, Interval Range, bool Wraps)
{
    public string? Unit { get; init; }

    /// <summary>Of a member of the instance.</summary>
    public SlotRole Role { get; init; }

    /// <summary>Of a member of the instance: whether <c>[Watch]</c> keeps it.</summary>
    public bool IsWatched { get; init; }

    /// <summary>Of a member of the instance, as the manifest spells it.</summary>
    public string RoleName => IsWatched ? "watch" : Role.ToString().ToLowerInvariant();

    /// <summary>Of a member of the instance that is an element of an array. <see cref="Name"/> is then the array's.</summary>
    public (int Position, int Length)? Element { get; init; }

    /// <summary>How C reaches it within its struct.</summary>
    public string Path => Name + Subscript;

    public string Subscript => Element is var (position, _) ? $"[{Numbers.Whole(position)}]" : "";

    /// <summary>An array is declared once, for its first element.</summary>
    public bool IsDeclared => Element is not { Position: > 0 };

    /// <summary>Of a tunable, in its unit.</summary>
    public double Initial { get; init; }

    /// <summary>Of an output.</summary>
    public double? ErrorBound { get; init; }

    /// <summary>Of an output.</summary>
    public double? Tolerance { get; init; }

    public string CType => Type is { } word ? $"{(word.IsSigned() ? "int" : "uint")}{(word.Bits() == 32 ? "32" : "16")}_t" : "float";

    /// <summary>Its range, unit and scale, for a comment.</summary>
    public string Description
    {
        get
        {
            var unit = string.IsNullOrWhiteSpace(Unit) ? "" : " " + Ascii.Unit(Unit!);
            var range = Wraps ? "[-pi, pi) rad, wraps" : Describe(Range) + unit;
            return Lsb == 1 ? range : $"{range}, 1 LSB = {Numbers.Brief(Lsb)}{unit}";
        }
    }

    public static string Describe(Interval range) => $"[{Numbers.Brief(range.Lo)}, {Numbers.Brief(range.Hi)}]";
}

/// <summary>A design's interface in one format: what the header, the manifest and the twin all describe.</summary>
internal sealed class Interface(
    Design design,
    NumberFormat format,
    IEnumerable<Field> inputs,
    IEnumerable<Field> outputs,
    IEnumerable<Field> tunables,
    IEnumerable<Field> slots,
    IEnumerable<StateArray> arrays)
{
    public Design Design { get; } = design;

    public NumberFormat Format { get; } = format;

    /// <summary><c>q15</c>, <c>q31</c> or <c>float32</c>.</summary>
    public string FormatName => Format.ToString().ToLowerInvariant();

    /// <summary>What every file, type and function is named after: <c>pump_q15</c>.</summary>
    public string Prefix => $"{Identifiers.Snake(Design.Name)}_{FormatName}";

    public IReadOnlyList<Field> Inputs { get; } = Named([.. inputs]);

    public IReadOnlyList<Field> Outputs { get; } = Named([.. outputs]);

    public IReadOnlyList<Field> Tunables { get; } = Named([.. tunables]);

    public IReadOnlyList<Field> Slots { get; } = Named(Described(slots, design), [.. arrays]);

    /// <summary>The expressions that have a <see cref="Guard"/>.</summary>
    public IReadOnlyList<string> Guards { get; init; } = [];

    public static Interface Of(IntegerProgram program) => new(
        program.Design,
        program.Format,
        program.Inputs.Select(FieldOf),
        program.Outputs.Select(output => FieldOf(output.Port) with
        {
            ErrorBound = output.ErrorBound is { } bound and < double.PositiveInfinity ? Numbers.RoundedUp(bound) : null,
            Tolerance = output.Tolerance,
        }),
        program.Tunables.Select((tunable, k) => FieldOf(tunable.Port) with { Initial = program.Design.Tunables[k].Initial }),
        program.Slots.Select(slot => new Field(slot.Name, slot.Type, slot.Lsb, slot.Range, slot.IsAngle) { Role = slot.Role }),
        program.Slots.Select(slot => slot.Array).OfType<StateArray>().Distinct())
    {
        Guards = [.. Guard.In(program).Select(guard => guard.Name)],
    };

    static Field FieldOf(Port port) =>
        new(port.Signal.Name, port.Type, port.Lsb, port.Range, port.Signal.IsAngle) { Unit = port.Signal.Unit };

    /// <summary>A state with no unit of its own has that of a port that carries its value.</summary>
    static Field[] Described(IEnumerable<Field> slots, Design design)
    {
        var states = design.States.ToLookup(state => state.Signal.Name);
        var tunables = design.Tunables.ToLookup(tunable => tunable.Signal.Name, tunable => tunable.Signal.Unit);
        var outputs = design.Outputs.ToLookup(output => output.Value, output => output.Signal.Unit);
        string? UnitOf(State state) => state.Signal.Unit
            ?? (state.Next.Op == Op.Input ? design.Inputs[state.Next.Index].Signal.Unit : outputs[state.Next].FirstOrDefault());

        return [.. slots.Select(slot => slot.Role == SlotRole.State && states[slot.Name].FirstOrDefault() is { } state
            ? slot with { Unit = UnitOf(state), IsWatched = state.IsWatched }
            : slot with { Unit = tunables[slot.Name].FirstOrDefault() })];
    }

    static Field[] Named(Field[] fields, params StateArray[] arrays)
    {
        var owners = Enumerable.Range(0, fields.Length).ToArray();
        foreach (var (name, states) in arrays)
        {
            var range = states.Select(state => fields[state].Range).Aggregate((a, b) => a.Hull(b));
            for (var position = 0; position < states.Count; position++)
            {
                fields[states[position]] = fields[states[position]] with { Name = name, Range = range, Element = (position, states.Count) };
                owners[states[position]] = states[0];
            }
        }

        var declared = owners.Distinct().ToList();
        var names = declared.Zip(NameScope.Members(declared.Select(at => fields[at].Name)), (at, name) => (at, name))
            .ToDictionary(member => member.at, member => member.name);
        return [.. fields.Select((field, at) => field with { Name = names[owners[at]] })];
    }
}
