using EfcGen.Compiler.Diagnostics;
using EfcGen.Compiler.Emit.Text;
using EfcGen.Compiler.Graph;
using EfcGen.Compiler.Integer;

namespace EfcGen.Compiler.Emit;

/// <summary>The ports of the step or of an entry.</summary>
/// <param name="Name">What follows the prefix in its C name: <c>step</c>.</param>
/// <param name="Inputs">Its inputs.</param>
/// <param name="Outputs">Its outputs.</param>
internal sealed record Method(string Name, IReadOnlyList<Field> Inputs, IReadOnlyList<Field> Outputs)
{
    public bool IsStep => Name == "step";

    /// <summary>Whether it takes a struct of inputs. The step does even if that is empty.</summary>
    public bool HasInputs => IsStep || Inputs.Count > 0;
}

/// <summary>A design's interface in one format: what the header, the manifest and the twin all describe.</summary>
internal sealed class Interface(
    Design design,
    NumberFormat format,
    IReadOnlyList<Field> inputs,
    IReadOnlyList<Field> outputs,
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

    /// <summary>The step, and then the entries.</summary>
    public IReadOnlyList<Method> Methods { get; } = [.. Enumerable.Range(0, design.Entries.Count + 1).Select(method => new Method(
        method == 0 ? "step" : EntryName(design, method - 1),
        Named([.. design.InputsOf(method).Select(index => inputs[index])]),
        Named([.. design.OutputsOf(method).Select(index => outputs[index])])))];

    public IReadOnlyList<Method> Entries => [.. Methods.Skip(1)];

    /// <summary>The step's.</summary>
    public IReadOnlyList<Field> Inputs => Methods[0].Inputs;

    /// <summary>The step's.</summary>
    public IReadOnlyList<Field> Outputs => Methods[0].Outputs;

    /// <summary>Every port of every method.</summary>
    public IEnumerable<Field> Ports => Methods.SelectMany(method => method.Inputs.Concat(method.Outputs));

    public IReadOnlyList<Field> Tunables { get; } = Named([.. tunables]);

    public IReadOnlyList<Field> Slots { get; } = Named(Described(slots, design), [.. arrays]);

    /// <summary>The expressions that have a <see cref="Guard"/>.</summary>
    public IReadOnlyList<string> Guards { get; init; } = [];

    /// <summary>The port of one of <see cref="Design.Inputs"/>, other than the selector.</summary>
    public Field InputAt(int index) =>
        index < Inputs.Count ? Inputs[index] : Entries.SelectMany(entry => entry.Inputs).ElementAt(index - Inputs.Count - 1);

    /// <summary>The port of one of <see cref="Design.Outputs"/>.</summary>
    public Field OutputAt(int index) =>
        index < Outputs.Count ? Outputs[index] : Entries.SelectMany(entry => entry.Outputs).ElementAt(index - Outputs.Count);

    public static Interface Of(IntegerProgram program)
    {
        // The selector has no port, but it has a place among the design's inputs.
        Field[] selector = program.Entries.Count > 0 ? [new("", null, 1, default, false)] : [];
        return new(
            program.Design,
            program.Format,
            [.. program.Inputs.Select(FieldOf), .. selector, .. program.Entries.SelectMany(entry => entry.Inputs).Select(FieldOf)],
            [.. program.Outputs.Concat(program.Entries.SelectMany(entry => entry.Outputs)).Select(FieldOf)],
            program.Tunables.Select((tunable, k) => FieldOf(tunable.Port) with
            {
                Initial = program.Design.Tunables[k].Initial,
                Start = tunable.Port.Type.Decode(tunable.Initial),
            }),
            program.Slots.Select(FieldOf),
            program.Slots.Select(slot => slot.Array).OfType<StateArray>().Distinct())
        {
            Guards = program.Format == NumberFormat.Float32 ? [] : [.. Guard.In(program).Select(guard => guard.Name)],
        };
    }

    /// <summary>A port that carries counts, which is the same in every format.</summary>
    static Field FieldOf(Signal signal, Counts counts) =>
        new(signal.Name, counts.FitsShort ? Word.I16 : Word.I32, counts.Lsb, counts.Range, signal.IsAngle)
        {
            Unit = signal.Unit,
            Counts = counts,
        };

    static Field FieldOf(Port port) => port.Counts is { } counts
        ? FieldOf(port.Signal, counts)
        : new(port.Signal.Name, port.Type == Word.F32 ? null : port.Type, port.Lsb, port.Range, port.Signal.IsAngle)
        {
            Unit = port.Signal.Unit,
        };

    static Field FieldOf(OutputPort output) => FieldOf(output.Port) with
    {
        ErrorBound = output.ErrorBound is { } bound and < double.PositiveInfinity ? Numbers.RoundedUp(bound) : null,
        RunningErrorBound = output.RunningErrorBound is { } running ? Numbers.RoundedUp(running) : null,
        Tolerance = output.Tolerance,
    };

    /// <summary>Its range is the one that the proof holds it to, so it is right to the count.</summary>
    static Field FieldOf(Slot slot)
    {
        if (slot.Type == Word.F32)
        {
            return new(slot.Name, null, 1, slot.Range, slot.IsAngle) { Role = slot.Role, Start = slot.Type.Decode(slot.Initial) };
        }

        var (a, b) = (slot.Min * slot.Lsb, slot.Max * slot.Lsb);
        return new(slot.Name, slot.Type, slot.Lsb, slot.IsAngle ? new(-Math.PI, Math.PI) : new(Math.Min(a, b), Math.Max(a, b)),
            slot.IsAngle)
        {
            Role = slot.Role,
            Start = slot.Initial,
            Claim = (slot.Min, slot.Max),
        };
    }

    static string EntryName(Design design, int index)
    {
        var (entry, name) = (design.Entries[index], Identifiers.Snake(design.Entries[index].Name));
        string[] taken =
        [
            "init", "step", "reset", "defaults", "prepare", "commit", "block", "lsb", "offset",
            .. NameScope.Members(design.Tunables.Select(tunable => tunable.Signal.Name)).Select(tunable => "set_" + tunable),
            .. design.Entries.Take(index).Select(other => Identifiers.Snake(other.Name)),
        ];
        return taken.Contains(name) || name.Split('_').Last() is "t" or "table"
            ? throw new RefusalException(Rules.BadEntry, entry.Place,
                $"'{entry.Name}' cannot be an entry: in C it is '{name}', which the generated code has another use for. Rename it.")
            : name;
    }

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
