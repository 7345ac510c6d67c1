using EfcGen.Compiler.Diagnostics;
using EfcGen.Compiler.Emit.Text;
using EfcGen.Compiler.Graph;
using EfcGen.Compiler.Integer;
using EfcGen.Compiler.Ranges;

namespace EfcGen.Compiler.Emit.Float;

/// <summary>The ports and the instance of a design in Float32: its states, its tunables, then what setters derive.</summary>
internal sealed class FloatLayout
{
    public FloatLayout(RangedDesign ranged)
    {
        var design = ranged.Design;
        RefuseWhatDoesNotFit(ranged);
        Derived = FindDerived(design);
        var equations = design.Equations.ToLookup(equation => equation.Value);
        string NameOf(Node node) => equations[node].FirstOrDefault()?.Name ?? "derived";

        Interface = new(
            design,
            NumberFormat.Float32,
            [.. design.Inputs.Select(input => FieldOf(input.Signal, input.Range, input.Counts))],
            [.. design.Outputs.Select(output =>
                FieldOf(output.Signal, output.Range ?? ranged[output.Value].Value, output.Counts) with { Tolerance = output.Tolerance })],
            design.Tunables.Select(tunable => FieldOf(tunable.Signal, tunable.Range) with { Initial = tunable.Initial, Start = tunable.Initial }),
            [
                .. design.States.Select((state, k) => FieldOf(state.Signal, ranged.States[k]) with { Start = state.Initial }),
                .. design.Tunables.Select(
                    tunable => FieldOf(tunable.Signal, tunable.Range) with { Role = SlotRole.Tunable, Start = tunable.Initial }),
                .. Derived.Select(node =>
                    new Field(NameOf(node), TypeOf(node.Kind), 1, ranged[node].Value, Wraps: false) { Role = SlotRole.Derived }),
            ],
            ranged.Arrays.Writes.Select(write => write.Array));
    }

    public Interface Interface { get; }

    /// <summary>The values that depend only on tunables, and that the step reads.</summary>
    public IReadOnlyList<Node> Derived { get; }

    static Word? TypeOf(Kind kind) => kind switch
    {
        Kind.Boolean => Word.U16,
        Kind.Integer => Word.I32,
        _ => null,
    };

    static Field FieldOf(Signal signal, Interval range, Counts? counts = null) => counts is not null
        ? Interface.FieldOf(signal, counts)
        : new(signal.Name, TypeOf(signal.Kind), 1, range, signal.IsAngle) { Unit = signal.Unit };

    static Node[] FindDerived(Design design)
    {
        var changesEachStep = new bool[design.Nodes.Count];
        foreach (var node in design.Nodes)
        {
            changesEachStep[node.Id] = node.Op is Op.Input or Op.State || node.Operands.Any(operand => changesEachStep[operand.Id]);
        }

        var read = design.Nodes.Where(node => changesEachStep[node.Id]).SelectMany(node => node.Operands)
            .Concat(design.Outputs.Select(output => output.Value))
            .Concat(design.States.Select(state => state.Next));
        return [.. read.Where(node => !changesEachStep[node.Id] && node.Operands.Count > 0).Distinct().OrderBy(node => node.Id)];
    }

    static void RefuseWhatDoesNotFit(RangedDesign ranged)
    {
        foreach (var node in ranged.Design.Nodes)
        {
            var range = ranged[node].Value;
            var (type, fits) = node.Kind == Kind.Integer
                ? ("an int32_t", range is { Lo: >= int.MinValue, Hi: <= int.MaxValue })
                : ("a float", range.Magnitude <= float.MaxValue);
            if (!fits)
            {
                throw new RefusalException(Rules.DoesNotFit, node.Origin.Place ?? ranged.Design.Place,
                    $"'{node.Origin.Text}' can reach {Numbers.Brief(range.Magnitude)}, which is more than {type} holds. "
                    + "Bound it with Math.Clamp, or change its unit.");
            }
        }
    }
}
