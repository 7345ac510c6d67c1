using EfcGen.Compiler.Diagnostics;
using EfcGen.Compiler.Graph;
using EfcGen.Compiler.Integer;
using EfcGen.Compiler.Ranges;
using EfcGen.Compiler.Scaling;

namespace EfcGen.Compiler.Lowering.Float;

/// <summary>
/// Turns a ranged design into a program in single precision. There are no scales to choose, so this is its ports and slots.
/// </summary>
internal sealed class FloatLowerer
{
    readonly RangedDesign ranged;
    readonly FloatCode code = new(new(Scaling.Target.Q15));
    readonly FloatValues values;
    readonly Port[] inputs;
    readonly Port[] tunables;
    readonly Slot[] slots;

    FloatLowerer(RangedDesign ranged)
    {
        this.ranged = ranged;
        values = new(ranged, code, Read);
        inputs = [.. Design.Inputs.Select(input => PortOf(input.Signal, input.Range, input.Counts))];
        tunables = [.. Design.Tunables.Select(tunable => PortOf(tunable.Signal, tunable.Range, null))];
        slots =
        [
            .. Design.States.Select((state, index) =>
                SlotOf(state.Signal, SlotRole.State, RangeOf(index), state.Initial) with { Array = ranged.Arrays.WriteTo(index)?.Array }),
            .. Design.Tunables.Select(tunable => SlotOf(tunable.Signal, SlotRole.Tunable, tunable.Range, tunable.Initial)),
        ];
    }

    Design Design => ranged.Design;

    /// <exception cref="RefusalException">A value is too large for a float.</exception>
    public static IntegerProgram Lower(RangedDesign ranged)
    {
        if (ranged.Design.Nodes.FirstOrDefault(node => ranged[node].Value.Magnitude > float.MaxValue) is { } node)
        {
            throw new RefusalException(Rules.DoesNotFit, node.Origin.Place ?? ranged.Design.Place, FormattableString.Invariant(
                $"'{node.Origin.Text}' can reach {ranged[node].Value.Magnitude:G3}, which is more than a float holds. ")
                + "Bound it with Math.Clamp, or change its unit.");
        }

        return new FloatLowerer(ranged).Build();
    }

    static Port PortOf(Signal signal, Interval range, Counts? counts) => counts is not null
        ? Ports.Of(signal, counts)
        : new(signal, signal.Kind == Kind.Boolean ? Word.U16 : FloatValues.TypeOf(signal.Kind, range), 1, range);

    static Slot SlotOf(Signal signal, SlotRole role, Interval range, double initial)
    {
        var type = signal.Kind == Kind.Boolean ? Word.I32 : FloatValues.TypeOf(signal.Kind, range);
        return new(signal.Name, role, type, type.Encode(initial), type.Encode(range.Lo), type.Encode(range.Hi), 1, range, signal.IsAngle);
    }

    /// <summary>What firmware wrote to a port, brought into the port's range.</summary>
    static Raw Accept(Assembler assembler, int index, Port port)
    {
        var code = new FloatCode(assembler);
        var raw = assembler.Unbounded(new(Opcode.Input, port.Type, []) { Value = index });
        if (port.Type != Word.F32)
        {
            var (lo, hi) = Ports.Accepted(port);
            raw = code.Clamp(port.Type == Word.U32 ? raw : code.To(Word.I32, raw), lo, hi);
        }

        var value = port.Counts is { } counts ? code.Times(code.Plus(code.To(Word.F32, raw), -counts.Zero), counts.Lsb) : raw;
        return port.Signal.IsAngle ? code.Make(Opcode.WrapAngle, Word.F32, value) : port.Type == Word.F32 ? code.Clamp(
            value, port.Range) : value;
    }

    Interval RangeOf(int state) => ranged.Arrays.Beside(state).Select(member => ranged.States[member]).Aggregate((a, b) => a.Hull(b));

    IntegerProgram Build()
    {
        OutputPort[] outputs =
        [
            .. Design.Outputs.Select(output =>
                new OutputPort(PortOf(output.Signal, output.Range ?? ranged.PortRangeOf(output), output.Counts), null, output.Tolerance)),
        ];

        // In the order of the source, which is the order that a reviewer expects.
        var results = Design.States.Select((state, index) => (state.Next.Id, Write: new Action(() => WriteState(index))))
            .Concat(Design.Outputs.Select((output, index) =>
                (output.Value.Id, Write: new Action(() => WriteOutput(index, outputs[index].Port)))));
        foreach (var result in results.OrderBy(result => result.Id))
        {
            result.Write();
        }

        var setters = new Setters(Design, tunables, Accept, code.Assembler, slots, RangeOf);
        TunablePort[] tuned = [.. tunables.Select((_, index) => setters.PortOf(index))];
        return new(Design, NumberFormat.Float32, inputs, outputs, tuned, setters.Slots, setters.Step) { Prepare = setters.Prepare };
    }

    Interval? RangeOf(Instruction value) => values.Ranges.TryGetValue(value, out var range) ? range
        : value.Type == Word.F32 ? Interval.Around(float.MaxValue)
        : null;

    Raw? Read(Node node)
    {
        var assembler = code.Assembler;
        Raw AsKind(Raw raw) => node.Kind == Kind.Boolean ? assembler.Not(code.Make(Opcode.Equal, Word.Flag, raw, code.Whole(0))) : raw;
        return node.Op switch
        {
            Op.Input when node.Kind == Kind.Boolean => AsKind(assembler.Input(node.Index, Word.U16)),
            Op.Input => Accept(assembler, node.Index, inputs[node.Index]),
            Op.Tunable => AsKind(assembler.Load(Design.States.Count + node.Index, slots[Design.States.Count + node.Index])),
            Op.State when slots[node.Index].Array is null => AsKind(assembler.Load(node.Index, slots[node.Index])),
            Op.State => assembler.LoadAt(slots[node.Index], code.Whole(ranged.Arrays.PositionOf(node.Index))),
            _ when ranged.Arrays.ReadAt(node) is var (source, subscript) =>
                assembler.LoadAt(slots[source.Array.States[0]], values.Of(subscript)),
            _ => null,
        };
    }

    void WriteState(int index)
    {
        var slot = slots[index];
        if (ranged.Arrays.WriteTo(index) is not { } write)
        {
            code.Assembler.Store(index, slot, values.As(slot.Type, Design.States[index].Next));
        }
        else if (write.Array.States[0] == index)
        {
            Instruction? earlier = null;
            foreach (var (_, subscript, update, _) in write.Sequence)
            {
                var position = values.Of(subscript);
                var kept = code.Assembler.LoadAt(slot, position, earlier);
                earlier = code.Assembler.StoreAt(slot, position, update.Gates.Aggregate(values.As(slot.Type, update.Value), (value, gate) =>
                    code.Select(values.Of(gate.Condition), gate.Holds ? value : kept, gate.Holds ? kept : value)));
            }
        }
    }

    void WriteOutput(int index, Port port)
    {
        var node = Design.Outputs[index].Value;
        if (port.Counts is not { } counts)
        {
            code.Assembler.Output(index, port.Type, values.As(port.Type == Word.U16 ? Word.I32 : port.Type, node));
            return;
        }

        // Measured from the least count it is not negative, and so a conversion rounds it down.
        var above = code.Plus(code.Times(values.As(Word.F32, node), 1 / counts.Lsb), counts.Zero - counts.Least + 0.5);
        var count = code.Clamp(code.To(Word.I32, above), 0, Math.Min(int.MaxValue, (long)counts.Most - counts.Least));
        code.Assembler.Output(index, port.Type, counts.Least == 0 ? count : code.Add(count, code.Whole(counts.Least)));
    }
}
