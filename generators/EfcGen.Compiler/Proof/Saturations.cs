using EfcGen.Compiler.Graph;
using EfcGen.Compiler.Integer;

namespace EfcGen.Compiler.Proof;

/// <summary>Holds the reason for each constant limit against the design: none may cut off values that the design lets through.</summary>
internal sealed class Saturations(IntegerProgram program)
{
    /// <summary>A limit may fall short by so many counts: one for rounding, and one to suit a saturating instruction.</summary>
    const double Counts = 2;

    /// <summary>Intervals on the integers can be sharper than range analysis, but not by this share of a state's range.</summary>
    const double Sharper = 1.0 / 8;

    /// <summary>Products of the largest and least values that a design may hold stay within this many octaves.</summary>
    const int LargestExponent = 1 << 11;

    bool[]? seen;

    /// <param name="routine">A routine of the program.</param>
    /// <param name="inputs">What it may read.</param>
    public Fault? FaultIn(Routine routine, IReadOnlyList<Port> inputs)
    {
        foreach (var it in routine.Body)
        {
            if (it.Opcode == Opcode.Store && !Holds(program.Slots[(int)it.Value], it[0]))
            {
                return new(it[0], $"is a guard that cuts into the range of '{program.Slots[(int)it.Value].Name}'");
            }

            if (it.Reason is { Cause: not Cause.Guard } reason && Limit.Of(it) is { Length: > 0 } limits
                && !IsMeant(reason, limits, inputs))
            {
                return new(it, $"saturates for a reason ({reason.Cause}) that the design does not give");
            }
        }

        return null;
    }

    /// <summary>Whether limits, in counts of a scale, let all of a range through but for a slack.</summary>
    static bool Admit(Limit[] limits, double lsb, Interval range, double slack) => Array.TrueForAll(limits, limit =>
        limit.IsUpper ? limit.At * lsb >= range.Hi - slack : limit.At * lsb <= range.Lo + slack);

    /// <summary>The constant limits that a node ends in, of which either may be infinite.</summary>
    static Interval LimitsOf(Node node)
    {
        var (lo, hi) = (double.NegativeInfinity, double.PositiveInfinity);
        for (; node.Op is Op.Min or Op.Max && node[1].Op == Op.Constant; node = node[0])
        {
            (lo, hi) = node.Op == Op.Max ? (Math.Max(lo, node[1].Value), hi) : (lo, Math.Min(hi, node[1].Value));
        }

        return new(lo, hi);
    }

    static bool Holds(Slot slot, Instruction value) =>
        value.Reason is not { Cause: Cause.Guard } reason || reason.Lsb != slot.Lsb
        || Admit(Limit.Of(value), slot.Lsb, slot.Range, Sharper * slot.Range.Magnitude + Counts * slot.Lsb);

    bool IsMeant(Reason reason, Limit[] limits, IReadOnlyList<Port> inputs)
    {
        if (reason.Cause == Cause.Port && Intervals.Plain(limits[0].Value) is { Opcode: Opcode.Input } input)
        {
            var port = inputs[(int)input.Value];
            return port.Counts is { } counts
                ? Admit(limits, 1, new(counts.Least, counts.Most), 0)
                : Admit(limits, port.Lsb, port.Range, Counts * port.Lsb);
        }

        if (reason.Cause == Cause.Exponent)
        {
            return Array.TrueForAll(limits, limit => Math.Abs(limit.At) <= LargestExponent);
        }

        return reason.Node is { } node && program.Design.Has(node) && reason.Cause switch
        {
            Cause.Limit => node.Op is Op.Min or Op.Max
                && (node[1].Op != Op.Constant || Admit(limits, reason.Lsb, LimitsOf(node), Counts * reason.Lsb)),
            Cause.Port => program.Procedures.SelectMany(each => each.Outputs)
                .Where((_, index) => program.Design.Outputs[index].Value == node).Any(output =>
                Admit(limits, reason.Lsb, Carried(output.Port, LimitsOf(node)), Counts * (reason.Lsb + output.Port.Lsb))),
            Cause.Unseen => !(seen ??= Seen(program.Design))[node.Id],
            Cause.Function => Reason.IsFunction(node),
            _ => false,
        };
    }

    /// <summary>What of a range a port can carry.</summary>
    static Interval Carried(Port port, Interval range)
    {
        var ends = port.Counts?.Range ?? new(port.Type.Min() * port.Lsb, port.Type.Max() * port.Lsb);
        return new(Math.Max(range.Lo, ends.Lo), Math.Min(range.Hi, ends.Hi));
    }

    /// <summary>For each node, whether it can reach a state with no limit, comparison or function on the way.</summary>
    static bool[] Seen(Design design)
    {
        var seen = new bool[design.Nodes.Count];
        foreach (var state in design.States)
        {
            seen[state.Next.Id] = true;
        }

        foreach (var node in design.Nodes.Reverse())
        {
            seen[node.Id] &= node.Op is not (Op.Min or Op.Max) && node.Kind != Kind.Boolean;
            foreach (var operand in seen[node.Id] && !Reason.IsFunction(node) ? node.Operands : [])
            {
                seen[operand.Id] = true;
            }
        }

        return seen;
    }
}
