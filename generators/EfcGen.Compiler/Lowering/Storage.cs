using EfcGen.Compiler.Graph;
using EfcGen.Compiler.Integer;
using EfcGen.Compiler.Scaling;
using static EfcGen.Compiler.Scaling.Scales;

namespace EfcGen.Compiler.Lowering;

/// <summary>Lays out the instance's slots, and reads and writes them and the inputs.</summary>
internal sealed partial class Storage
{
    readonly Plan plan;
    readonly Assembler code;
    readonly Sums sums;
    readonly Grid grid;
    readonly IReadOnlyList<(long Lo, long Hi)?> claims;
    readonly Func<Node, double?, Fixed> lower;
    readonly List<Slot?> slots;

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

    /// <summary>A raw input or tunable, held within its range.</summary>
    public static Raw Accept(Assembler code, int index, Port port)
    {
        var (lo, hi) = Ports.Accepted(port);
        return code.Clamp(code.Input(index, port.Type), lo, hi, code.Because(Cause.Port));
    }

    public Fixed ReadInput(int index)
    {
        var port = plan.Inputs[index];
        if (port.Counts is { } counts)
        {
            var value = CountPorts.Read(code, Accept(code, index, port), counts, plan.Target.PortBits);
            return port.Signal.IsAngle ? sums.Phase(value, port.Lsb / 256) : value;
        }

        return port.Signal.Kind == Kind.Boolean
            ? AsKind(code.Input(index, port.Type), port.Signal, 1)
            : new(Accept(code, index, port), port.Lsb);
    }

    public Fixed ReadTunable(int index) => Read(plan.Design.States.Count + index, plan.Tunables[index].Signal);

    public (Raw Held, Action<Raw> Keep) OpenRemainder(int state, int bits, double below)
    {
        var (owner, most) = (plan.Design.States[state].Signal, (1L << bits) - 1);
        var lsb = below / Power(bits);
        return Open(new(
            owner.Name + ".Remainder", SlotRole.Remainder, bits < 32 ? Word.I32 : Word.U32,
            (most + 1) / 2, 0, most, lsb, new(0, most * lsb), false));
    }

    /// <summary>Adds a slot, and gives what it holds and the way to write it.</summary>
    public (Raw Held, Action<Raw> Keep) Open(Slot slot)
    {
        var index = slots.Count;
        slots.Add(slot);
        return (code.Load(index, slot), value => code.Store(index, slot, value));
    }

    Fixed Read(int index, Signal signal) => AsKind(code.Load(index, slots[index]!), signal, slots[index]!.Lsb);

    Fixed AsKind(Raw raw, Signal signal, double lsb) =>
        new(signal.Kind == Kind.Boolean ? code.Not(code.Equal(raw, code.Constant(0))) : raw, lsb);

    Slot TunableSlot(Port port, int index)
    {
        var (lo, hi) = Ports.Accepted(port);
        var initial = Nearest(plan.Design.Tunables[index].Initial / port.Lsb);
        initial = port.Signal.IsAngle ? port.Type.Wrap(initial) : Math.Max(lo, Math.Min(initial, hi));
        return new(port.Signal.Name, SlotRole.Tunable, port.Type == Word.U32 ? Word.U32 : Word.I32, initial, lo, hi, port.Lsb, port.Range,
            port.Signal.IsAngle);
    }
}
