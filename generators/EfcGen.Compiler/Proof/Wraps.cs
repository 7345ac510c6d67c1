using EfcGen.Compiler.Graph;
using EfcGen.Compiler.Integer;

namespace EfcGen.Compiler.Proof;

/// <summary>
/// Follows each wrap to where its result is used, as a congruence analysis does (Granger 1989). After a wrap only so many
/// low bits are right. Sums, products and shifts carry that on, and a mask may keep the right bits alone. Any other use needs
/// a reason in the design, such as an angle for which the lost bits are whole turns.
/// </summary>
internal sealed class Wraps(IntegerProgram program)
{
    const int Exact = 1000;

    /// <summary>For each value that is not exact: how many low bits are right, and the wrap to blame.</summary>
    readonly Dictionary<Instruction, (int Bits, Instruction Wrap)> partial = [];

    /// <summary>The same for a slot in which a setter leaves part of an angle's sum; null once one is read as exact.</summary>
    readonly Dictionary<long, (int Bits, Instruction Wrap)?> slots = [];

    /// <summary>Setters must be given before the routines that read what they derive.</summary>
    public Fault? FaultIn(Procedure procedure, Func<Instruction, bool> mayWrap)
    {
        foreach (var it in procedure.Routine.Body)
        {
            (int Bits, Instruction Wrap) known = (mayWrap(it) ? it.Type.Bits() : Exact, it);
            if (it.Opcode == Opcode.Load)
            {
                known = (slots[it.Value] = slots.TryGetValue(it.Value, out var held) ? held : null) ?? known;
            }

            for (var operand = 0; operand < it.Operands.Count; operand++)
            {
                if (partial.TryGetValue(it[operand], out var source) && Carried(it, operand, source.Bits) is var bits && bits < known.Bits)
                {
                    known = (bits, source.Wrap);
                }
            }

            if (known.Bits == Exact || (known.Bits > 0 && IsMeant(it, known.Bits, procedure)))
            {
                continue;
            }

            if (known.Bits <= 0 || (it.IsWrite && !IsCarriedOver(it, known)))
            {
                return new(known.Wrap, $"can wrap on its way to {it.Opcode}, and the design gives no reason for that");
            }

            partial[it] = known;
        }

        return null;
    }

    bool IsCarriedOver(Instruction write, (int Bits, Instruction Wrap) known)
    {
        var fits = write.Opcode == Opcode.Store && program.Slots[(int)write.Value].Role == SlotRole.Derived
            && (!slots.TryGetValue(write.Value, out var earlier) || earlier?.Bits == known.Bits);
        slots[write.Value] = known;
        return fits;
    }

    /// <summary>How many low bits of the result are right, where so many of an operand's are.</summary>
    static int Carried(Instruction it, int operand, int bits)
    {
        var other = it.Operands.Count == 2 && it[1 - operand].Opcode == Opcode.Constant ? it[1 - operand].Value : (long?)null;
        return it.Opcode switch
        {
            Opcode.And when other >= 0 && Interpreter.BitLength(other.Value) <= bits => Exact,
            Opcode.Multiply when other is { } factor and not 0 => bits + Interpreter.BitLength(factor & -factor) - 1,
            Opcode.Add or Opcode.Subtract or Opcode.Negate or Opcode.Multiply or Opcode.Convert => bits,
            Opcode.And or Opcode.Or or Opcode.Xor => bits,
            Opcode.ShiftLeft when operand == 0 => bits + (int)(other ?? 0),
            Opcode.ShiftRight when operand == 0 && other is { } count => bits - (int)count,
            Opcode.Select when operand > 0 => bits,
            Opcode.MultiplyAddHigh or Opcode.Store or Opcode.StoreAt or Opcode.Output when operand == 0 => bits,
            _ => 0,
        };
    }

    static bool AreWholeTurns(int bits, double lsb) =>
        Math.Abs(lsb) * Math.Pow(2, bits) / (2 * Math.PI) is > 0.5 and var turns && Math.Abs(turns - Math.Round(turns)) < 1e-12;

    bool IsMeant(Instruction it, int bits, Procedure procedure)
    {
        if (it.IsWrite)
        {
            return AngleLsb(it, procedure) is { } lsb && AreWholeTurns(bits, lsb);
        }

        if (it.Reason is not { Node: { } node } reason || !program.Design.Has(node))
        {
            return false;
        }

        // Only its own wrap is excused by these, which is then all that is wrong with it.
        var isOwn = it.Wraps && bits == it.Type.Bits();
        return reason.Cause switch
        {
            Cause.Angle => Reason.IsPeriodic(node) && AreWholeTurns(bits, reason.Lsb),
            Cause.Integer => node.Kind == Kind.Integer && Reason.IsFunction(node) && bits >= it.Type.Bits(),
            Cause.Guard => node.Kind == Kind.Integer && isOwn && bits == 32,
            Cause.Function => Reason.IsFunction(node) && isOwn && it.Opcode is Opcode.Convert or Opcode.ShiftLeft or Opcode.Subtract,
            _ => false,
        };
    }

    /// <summary>The scale of what an instruction writes to, if the design has that as an angle.</summary>
    double? AngleLsb(Instruction write, Procedure procedure)
    {
        var (design, index) = (program.Design, (int)write.Value);
        if (write.Opcode == Opcode.Output)
        {
            var port = procedure.Outputs[index].Port;
            return design.Outputs.Any(output => output.Signal.IsAngle && output.Signal.Name == port.Signal.Name) ? port.Lsb : null;
        }

        var slot = program.Slots[index];
        return slot.Role == SlotRole.State && design.States.Any(state => state.Signal.IsAngle && state.Signal.Name == slot.Name)
            ? slot.Lsb
            : null;
    }
}
