using EfcGen.Compiler.Graph;
using EfcGen.Compiler.Integer;
using EfcGen.Compiler.Lowering;
using EfcGen.Compiler.Ranges;
using EfcGen.Compiler.Scaling;

namespace EfcGen.Compiler.ErrorAnalysis;

/// <summary>
/// Bounds how far each output of a Fixed program can ever be from the Real one's, with both running free on the same raw inputs.
/// That is one step's error, plus what the states' errors do to the output. Those errors obey a linear recurrence where the design does.
/// </summary>
internal sealed class RunningErrors
{
    /// <summary>The work grows with the square of the number of states that are not exact.</summary>
    const int MaxStates = 600;

    /// <summary>For the rounding of doubles in the analysis itself.</summary>
    const double Slack = 1.001;

    readonly RangedDesign ranged;
    readonly Lowered lowered;
    readonly ErrorSystem system;
    readonly LinearForms real;
    readonly AffineForms integer;

    /// <summary>By node: how much the states' errors change its exact value. Null where that is not known.</summary>
    readonly LinearForm?[] errors;

    /// <summary>The instructions that stand for a state, a remainder or a source, each with what makes its form.</summary>
    readonly Dictionary<Instruction, Func<LinearForm>> leaves = [];
    readonly Dictionary<long, Instruction> stores;

    RunningErrors(RangedDesign ranged, Lowered lowered)
    {
        (this.ranged, this.lowered, system, real) = (ranged, lowered, new(ranged.Design.Nodes.Count), new(ranged.Design));
        integer = new(system, value => leaves.TryGetValue(value, out var leaf) ? leaf() : null);
        stores = lowered.Draft.Step.Body.Where(it => it.Opcode == Opcode.Store).ToDictionary(store => store.Value, store => store[0]);
        errors = new LinearForm?[Design.Nodes.Count];
        var isInexact = Inexact();
        var isTooLarge = Design.Nodes.Count(node => node.Op == Op.State && isInexact[node.Id]) > MaxStates;
        foreach (var node in Design.Nodes)
        {
            system.Declare(node, ranged[node].Value);
            errors[node.Id] = LinearForm.Zero;
            if (isInexact[node.Id])
            {
                errors[node.Id] = isTooLarge ? null : ErrorOf(node);
            }

            AddLeaf(node);
        }

        foreach (var load in lowered.Draft.Step.Body.Where(it => it.Opcode == Opcode.Load
            && Slots[(int)it.Value].Role == SlotRole.Remainder))
        {
            var slot = Slots[(int)load.Value];
            var remainder = system.Source(new(slot.Min, slot.Max));
            leaves[load] = () => LinearForm.Of(system.Recur(remainder, slot.Initial, () => integer.Of(stores[load.Value])));
        }
    }

    Design Design => ranged.Design;

    IReadOnlyList<Slot> Slots => lowered.Program.Slots;

    /// <summary>The program, with a <see cref="OutputPort.RunningErrorBound"/> wherever one is found.</summary>
    public static IntegerProgram Of(RangedDesign ranged, Lowered lowered)
    {
        var analysis = new RunningErrors(ranged, lowered);
        return lowered.Program with
        {
            Outputs = [.. lowered.Program.Outputs.Select((output, index) =>
                output with { RunningErrorBound = analysis.Bound(output, index) })],
        };
    }

    double? Bound(OutputPort output, int index)
    {
        // An angle's error counts up to whole turns.
        var node = Design.Outputs[index].Value;
        var error = errors[(node.Op == Op.Wrap && output.Port.Signal.IsAngle ? node[0] : node).Id];
        if (output.ErrorBound is null || error is null || error == LinearForm.Zero)
        {
            return error is null ? null : output.ErrorBound;
        }

        var bound = output.ErrorBound + Slack * system.Peak(error);
        return bound <= output.Port.Range.Width / 4 ? bound : null;
    }

    double InitialError(int state) => Slots[state].Initial * Slots[state].Lsb - Design.States[state].Initial;

    /// <summary>By node: whether it depends on a state that is ever rounded.</summary>
    bool[] Inexact()
    {
        var found = new bool[Design.Nodes.Count];
        bool IsInexact(Node node) => node.Op == Op.State
            ? lowered.UpdateErrorOf(node.Index) > 0 || InitialError(node.Index) != 0 || found[Design.States[node.Index].Next.Id]
            : node.Operands.Any(operand => found[operand.Id]);
        foreach (var members in Components.Of(Design, node => node.Operands).Members)
        {
            var isInexact = members.Any(id => IsInexact(Design.Nodes[id]));
            Array.ForEach(members, id => found[id] = isInexact);
        }

        return found;
    }

    LinearForm? ErrorOf(Node node)
    {
        if (node.Op == Op.State)
        {
            var slot = Slots[node.Index];
            var error = system.Source(new Interval(slot.Min * slot.Lsb, slot.Max * slot.Lsb) - ranged.States[node.Index]);
            return LinearForm.Of(system.Recur(error, InitialError(node.Index), () => NextError(node.Index)));
        }

        if (node.Operands.Any(operand => errors[operand.Id] is null))
        {
            return null;
        }

        LinearForm Error(int operand) => errors[node[operand].Id]!;
        bool IsExact(int operand) => Error(operand) == LinearForm.Zero;
        LinearForm Between(int a, int b) => Error(a).Plus(1, system.Times(new(0, 1), Error(b).Plus(-1, Error(a))));
        var seen = ranged[node].Operands;
        return node.Op switch
        {
            _ when LinearForm.IsLinear(node) => LinearForm.Combine(node, operand => errors[operand.Id]!),
            Op.Multiply when IsExact(0) || IsExact(1) => IsExact(0) ? system.Times(seen[0], Error(1)) : system.Times(seen[1], Error(0)),
            Op.Divide when IsExact(1) && !seen[1].Contains(0) => system.Times(Interval.Point(1) / seen[1], Error(0)),
            Op.Abs => system.Times(Interval.Around(1), Error(0)),
            Op.Min or Op.Max when IsExact(1) && Clearance(node) is > 0 and var room =>
                system.Provided(Error(0), Error(0), Interval.Around(room)),
            Op.Min or Op.Max => Between(1, 0),
            Op.Select when IsExact(0) => Between(1, 2),
            _ => null,
        };
    }

    /// <summary>How far a value stays from its limit, if that is well clear; else 0.</summary>
    double Clearance(Node limit)
    {
        var (value, at) = (ranged[limit].Operands[0], ranged[limit].Operands[1]);
        var room = limit.Op == Op.Min ? at.Lo - value.Hi : value.Lo - at.Hi;
        return room > Grid.Margin * value.Magnitude ? room : 0;
    }

    /// <summary>Ties the integer of a state, or of an exact value that no linear form takes apart, to its node.</summary>
    void AddLeaf(Node node)
    {
        if (node.Op == Op.State && ranged.NoiseGains[node.Index] is not null)
        {
            system.Recur(node, Design.States[node.Index].Initial, () => real[Design.States[node.Index].Next]);
        }

        var isLeaf = node.Op == Op.State || (node.Op != Op.Constant && !LinearForm.IsLinear(node) && errors[node.Id] == LinearForm.Zero);
        if (isLeaf && errors[node.Id] is { } error && lowered.ValueOf(node) is { Error: < double.PositiveInfinity } value
            && !leaves.ContainsKey(value.Raw.Code))
        {
            leaves[value.Raw.Code] = () =>
                LinearForm.Zero.Plus(1 / value.Lsb, LinearForm.Of(node).Plus(1, error).Plus(1, Rounding(value.Error)));
        }
    }

    LinearForm Rounding(double most) => most == 0 ? LinearForm.Zero : LinearForm.Of(system.Source(Interval.Around(most)));

    /// <summary>
    /// A state's error after a step. Where the code is affine it is the difference of the two updates, which keeps the effect of each
    /// rounded coefficient apart. Elsewhere one step's bound on the error stands for all of that.
    /// </summary>
    LinearForm? NextError(int state)
    {
        var (next, rounding) = (Design.States[state].Next, lowered.UpdateErrorOf(state));
        if (errors[next.Id] is not { } carried || double.IsInfinity(rounding) || Slots[state].IsAngle)
        {
            return null;
        }

        if (stores.TryGetValue(state, out var stored) && integer.Of(stored) is { } counts)
        {
            // Unless the two updates are made of the same symbols, their difference is far larger than one step's error.
            var difference = LinearForm.Zero.Plus(Slots[state].Lsb, counts).Plus(-1, real[next]);
            if (system.Sum(difference.Plus(-1, carried)).Magnitude <= 8 * rounding + Slots[state].Lsb)
            {
                return difference;
            }
        }

        // The state's guard stands this far outside its range.
        var error = carried.Plus(1, Rounding(rounding));
        return next.Op == Op.State ? error : system.Provided(error, error, Interval.Around(Grid.Margin * ranged.States[state].Magnitude));
    }
}
