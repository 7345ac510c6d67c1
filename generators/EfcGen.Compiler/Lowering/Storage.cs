using EfcGen.Compiler.Graph;
using EfcGen.Compiler.Integer;
using EfcGen.Compiler.Scaling;
using static EfcGen.Compiler.Scaling.Scales;

namespace EfcGen.Compiler.Lowering;

/// <summary>Lays out the instance's slots, and reads and writes them and the inputs.</summary>
internal sealed class Storage
{
    readonly Plan plan;
    readonly Assembler code;
    readonly Sums sums;
    readonly Grid grid;
    readonly IReadOnlyList<(long Lo, long Hi)?> claims;
    readonly Func<Node, double?, Fixed> lower;
    readonly List<Slot?> slots;
    readonly Dictionary<int, Raw> delayed = [];

    /// <param name="plan">The plan.</param>
    /// <param name="code">Where the instructions go.</param>
    /// <param name="sums">For rescaling.</param>
    /// <param name="grid">For rescaling.</param>
    /// <param name="claims">The raw range to claim for a state that feeds back, in place of its proven range and a margin.</param>
    /// <param name="lower">Gives a node's value, at a unit if it can.</param>
    public Storage(
        Plan plan, Assembler code, Sums sums, Grid grid, IReadOnlyList<(long Lo, long Hi)?> claims, Func<Node, double?, Fixed> lower)
    {
        (this.plan, this.code, this.sums, this.grid, this.claims, this.lower) = (plan, code, sums, grid, claims, lower);
        slots = [.. plan.Design.States.Select(_ => (Slot?)null), .. plan.Tunables.Select(TunableSlot)];
        Reached = new (long, long)?[plan.Design.States.Count];
    }

    /// <summary>States, then tunables, then remainders. Complete once every state has been written.</summary>
    public IReadOnlyList<Slot> Slots => slots.ConvertAll(slot => slot!);

    /// <summary>For each state that feeds back, the raw range that intervals give its new value, before any guard.</summary>
    public (long Lo, long Hi)?[] Reached { get; }

    /// <summary>A raw input or tunable, held within its range.</summary>
    public static Raw Accept(Assembler code, int index, Port port)
    {
        var (lo, hi) = Ports.Accepted(port);
        return code.Clamp(code.Input(index, port.Type), lo, hi);
    }

    public Fixed ReadInput(int index)
    {
        var port = plan.Inputs[index];
        return port.Signal.Kind == Kind.Boolean
            ? AsKind(code.Input(index, port.Type), port.Signal, 1)
            : new(Accept(code, index, port), port.Lsb);
    }

    public Fixed ReadTunable(int index) => Read(plan.Design.States.Count + index, plan.Tunables[index].Signal);

    public Fixed ReadState(int index)
    {
        slots[index] ??= StateSlot(index);
        return Read(index, plan.Design.States[index].Signal);
    }

    public void WriteState(int index)
    {
        var (state, slot) = (plan.Design.States[index], slots[index] ??= StateSlot(index));
        if (!delayed.TryGetValue(index, out var raw))
        {
            var tolerance = Math.Min(plan.Tolerances.Of(state.Next), plan.Tolerances.OfUpdate(index));
            var next = lower(state.Next, slot.Lsb);
            raw = state.Signal.Kind == Kind.Boolean ? code.Convert(next.Raw, Word.I32)
                : slot.IsAngle ? sums.Phase(next, tolerance).Raw
                : grid.Place(next, slot.Lsb, int.MinValue, int.MaxValue, tolerance).Raw;
            Reached[index] = plan.StateScales[index] is null ? null : (Math.Min(raw.Lo, slot.Initial), Math.Max(raw.Hi, slot.Initial));
            raw = code.Clamp(raw, slot.Min, slot.Max);
        }

        code.Store(index, slot, raw);
    }

    public (Raw Held, Action<Raw> Keep) OpenRemainder(int state, int bits, double below)
    {
        var (index, owner, most) = (slots.Count, plan.Design.States[state].Signal, (1L << bits) - 1);
        var lsb = below / Power(bits);
        var slot = new Slot(
            owner.Name + ".Remainder", SlotRole.Remainder, bits < 32 ? Word.I32 : Word.U32, (most + 1) / 2, 0, most, lsb, new(0, most * lsb), false);
        slots.Add(slot);
        return (code.Load(index, slot), rest => code.Store(index, slot, rest));
    }

    Fixed Read(int index, Signal signal) => AsKind(code.Load(index, slots[index]!), signal, slots[index]!.Lsb);

    Fixed AsKind(Raw raw, Signal signal, double lsb) =>
        new(signal.Kind == Kind.Boolean ? code.Not(code.Equal(raw, code.Constant(0))) : raw, lsb);

    Slot TunableSlot(Port port, int index)
    {
        var (lo, hi) = Ports.Accepted(port);
        var initial = Nearest(plan.Design.Tunables[index].Initial / port.Lsb);
        initial = port.Signal.IsAngle ? port.Type.Wrap(initial) : Math.Max(lo, Math.Min(initial, hi));
        return new(port.Signal.Name, SlotRole.Tunable, Word.I32, initial, lo, hi, port.Lsb, port.Range, port.Signal.IsAngle);
    }

    Slot StateSlot(int index)
    {
        var (state, range) = (plan.Design.States[index], plan.Analysis.Ranged.States[index]);
        Slot Make(double lsb, long lo, long hi)
        {
            var initial = Nearest(state.Initial / lsb);
            initial = state.Signal.IsAngle ? Word.I32.Wrap(initial) : Math.Max(lo, Math.Min(initial, hi));
            return new(state.Signal.Name, SlotRole.State, Word.I32, initial, lo, hi, lsb, range, state.Signal.IsAngle);
        }

        if (state.Signal.IsAngle || state.Signal.Kind != Kind.Real)
        {
            return state.Signal.IsAngle
                ? Make(Scales.Phase, int.MinValue, int.MaxValue)
                : Make(1, AtMost(range.Lo, 1), AtLeast(range.Hi, 1));
        }

        if (plan.StateScales[index] is { } scale)
        {
            var margin = range.Magnitude * Grid.Margin;
            var (lo, hi) = claims[index] ?? (AtMost(range.Lo - margin, scale), AtLeast(range.Hi + margin, scale));
            return Make(scale, lo, hi);
        }

        // A state that only delays a value keeps that value as it is.
        var next = grid.Guard(lower(state.Next, null), range, 4);
        var (value, start) = grid.Align(next, grid.Constant(state.Initial, next.Lsb), next.Lsb, plan.Tolerances.Of(state.Next));
        delayed[index] = value.Raw;
        return Make(value.Lsb, Math.Min(value.Raw.Lo, start.Raw.Lo), Math.Max(value.Raw.Hi, start.Raw.Hi));
    }
}
