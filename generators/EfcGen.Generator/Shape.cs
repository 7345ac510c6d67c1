using EfcGen.Compiler.Diagnostics;
using EfcGen.Compiler.Emit;
using EfcGen.Compiler.Graph;

namespace EfcGen.Generator;

/// <summary>A design, compared by all that it says and not by where the source says it: the key of the generator's cache.</summary>
/// <param name="design">Null where the frontend refused it.</param>
/// <param name="placeholders">What stands in for the twins if it is refused.</param>
internal sealed class Shape(Design? design, GeneratedFile? placeholders) : IEquatable<Shape>
{
    public Design? Design { get; } = design;

    public GeneratedFile? Placeholders { get; } = placeholders;

    /// <summary>Every place in the design. Equal shapes have them in the same order.</summary>
    public IReadOnlyList<Place?> Places => Design is { } it
        ?
        [
            it.Place,
            .. it.Inputs.Select(input => input.Signal.Place),
            .. it.Tunables.Select(tunable => tunable.Signal.Place),
            .. it.States.Select(state => state.Signal.Place),
            .. it.Outputs.Select(output => output.Signal.Place),
            .. it.Entries.Select(entry => entry.Place),
            .. it.Nodes.Select(node => node.Origin.Place),
            .. it.Warnings.Select(warning => warning.Place),
        ]
        : [];

    public bool Equals(Shape? other) =>
        other is not null && Placeholders == other.Placeholders && Facts(Design).SequenceEqual(Facts(other.Design));

    public override bool Equals(object? obj) => Equals(obj as Shape);

    public override int GetHashCode() => Design?.Nodes.Count ?? 0;

    static Signal Unplaced(Signal signal) => signal with { Place = null };

    static object[] Facts(Design? design) => design is not { Surface: var surface } ? [] :
    [
        (design.Name, design.SampleRate, design.FavoursSpeed, design.Block),
        .. design.Formats,
        .. design.Warnings.Select(warning => warning with { Place = null }),
        .. design.Inputs.Select(input => input with { Signal = Unplaced(input.Signal) }),
        .. design.Tunables.Select(tunable => tunable with { Signal = Unplaced(tunable.Signal) }),
        .. design.States.Select(state => (Unplaced(state.Signal), state.Initial, state.Next.Id, state.Limit, state.IsWatched)),
        .. design.Outputs.Select(output => (Unplaced(output.Signal), output.Tolerance, output.Value.Id, output.Range, output.Counts)),
        .. design.Equations.Select(equation => (equation.Name, equation.Text, equation.Value.Id, equation.Owner)),
        .. design.Nodes.SelectMany(node => (object[])
            [(node.Op, node.Kind, node.Value, node.Index, node.Origin with { Place = null }), .. node.Operands.Select(operand => operand.Id),
                .. node.Table]),
        .. Facts(surface),
        .. design.Entries.SelectMany(entry => Facts(entry.Surface).Append((entry.Name, entry.FirstInput, entry.FirstOutput))),
    ];

    static object[] Facts(Surface surface) =>
    [
        (surface.Namespace, surface.TypeName, surface.ReturnType, surface.Parameters, surface.Result, surface.Arguments,
            surface.IsStatic),
        .. surface.Containers,
        .. surface.InputValues,
        .. surface.OutputValues,
        .. surface.Tunables,
    ];
}
