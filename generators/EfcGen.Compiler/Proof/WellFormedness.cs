using EfcGen.Compiler.Graph;
using EfcGen.Compiler.Integer;

namespace EfcGen.Compiler.Proof;

/// <summary>Why a program is not proven, and at which instruction if at any.</summary>
internal sealed record Fault(Instruction? At, string Reason);

/// <summary>The rules that need no arithmetic: order, operand counts, types, and that every port, slot and table exists.</summary>
internal static class WellFormedness
{
    public static Fault? OfSlots(IntegerProgram program)
    {
        var strays = program.Slots
            .Where(slot => (slot.Type.Bits() != 32 && (slot.Type != Word.I16 || slot.Array is null)) || slot.Min < slot.Type.Min()
                || slot.Max > slot.Type.Max()
                || slot.Initial < slot.Min || slot.Initial > slot.Max)
            .Select(slot => new Fault(null, $"'{slot.Name}' does not start within a range that a 32-bit type holds"));
        var uneven =
            from index in Enumerable.Range(0, program.Slots.Count)
            where program.Slots[index].Array is not null
            group index by program.Slots[index].Array! into array
            let claims = array.Select(index => program.Slots[index]).Select(slot => (slot.Type, slot.Min, slot.Max))
            where !array.SequenceEqual(array.Key.States) || claims.Distinct().Count() > 1
            select new Fault(null, $"the elements of '{array.Key.Name}' are not all alike");
        return strays.Concat(uneven).FirstOrDefault();
    }

    /// <param name="program">The program.</param>
    /// <param name="routine">Its step or a setter.</param>
    /// <param name="inputs">What the routine may read.</param>
    /// <param name="outputs">What it must write.</param>
    public static Fault? Of(IntegerProgram program, Routine routine, IReadOnlyList<Port> inputs, IReadOnlyList<Port> outputs)
    {
        HashSet<Instruction> earlier = [];
        foreach (var instruction in routine.Body)
        {
            var reason = instruction.Operands.Count != OperandCount(instruction.Opcode) ? "has the wrong number of operands"
                : !instruction.Operands.All(earlier.Contains) || !earlier.Add(instruction) ? "is out of order"
                : program.Format == NumberFormat.Q15 && IsLong(instruction) ? "needs 64 bits, which Q15 may not use"
                : !HasTarget(instruction, program, inputs, outputs) ? "names no port, slot or table of its type"
                : !HasRightTypes(instruction) ? "has an operand or a result of the wrong type"
                : null;
            if (reason is not null)
            {
                return new(instruction, reason);
            }
        }

        var written = routine.Body
            .Where(instruction => instruction.Opcode == Opcode.Output)
            .Select(output => output.Value)
            .Distinct();
        return written.Count() == outputs.Count ? null : new(null, "an output is never written");
    }

    static bool IsLong(Instruction instruction) => instruction.Type == Word.I64 || instruction.Opcode == Opcode.MultiplyAddHigh;

    static int OperandCount(Opcode opcode) => opcode switch
    {
        Opcode.Constant or Opcode.Input or Opcode.Load => 0,
        Opcode.Store or Opcode.Output or Opcode.Convert or Opcode.Negate or Opcode.LeadingZeros or Opcode.Abs or Opcode.Not => 1,
        Opcode.Element or Opcode.Line or Opcode.LoadAt => 1,
        Opcode.Clamp or Opcode.Select or Opcode.MultiplyAddHigh => 3,
        _ => 2,
    };

    static bool HasTarget(Instruction instruction, IntegerProgram program, IReadOnlyList<Port> inputs, IReadOnlyList<Port> outputs)
    {
        var (index, type) = (instruction.Value, instruction.Type);
        bool IsIn<T>(IReadOnlyList<T> list, Func<T, Word> typeOf) =>
            index >= 0 && index < list.Count && typeOf(list[(int)index]) == type;
        return instruction.Opcode switch
        {
            Opcode.Input => IsIn(inputs, port => port.Type),
            Opcode.Output => IsIn(outputs, port => port.Type),
            Opcode.Load or Opcode.Store => IsIn(program.Slots, slot => slot.Type) && program.Slots[(int)index].Array is null,
            Opcode.LoadAt or Opcode.StoreAt or Opcode.ReloadAt =>
                IsIn(program.Slots, slot => slot.Type) && program.Slots[(int)index].Array?.States[0] == index,
            Opcode.Line => type == Word.I32 && index is >= Table.SlopeBits and < 31 && HasTable(instruction)
                && instruction.Table!.Columns == 2 && instruction.Table.Values.Select(Packs).All(packs => packs),
            Opcode.Element => HasTable(instruction) && index >= 0 && index < instruction.Table!.Columns,
            _ => true,
        };
    }

    static bool HasTable(Instruction instruction) => instruction.Table is { Columns: > 0, Rows: > 0 } table
        && table.Type == instruction.Type && table.Values.All(value => table.Type.Wrap(value) == value);

    /// <summary>A line's start and slope, which alternate in its table, must share one word.</summary>
    static bool Packs(long value, int at) => at % 2 == 0 ? value % (1 << Table.SlopeBits) == 0 : Math.Abs(value) <= Table.SlopeLimit;

    static bool HasRightTypes(Instruction instruction)
    {
        static bool Fits(Instruction constant, Word type) =>
            constant.Opcode == Opcode.Constant && type.Wrap(constant.Value) == constant.Value;
        bool AreAlike() =>
            instruction[0].Type == instruction[1].Type || Fits(instruction[0], instruction[1].Type)
                || Fits(instruction[1], instruction[0].Type);
        return instruction.Opcode switch
        {
            Opcode.Constant => Fits(instruction, instruction.Type),
            Opcode.Multiply => instruction.Operands.All(operand => operand.Type != Word.I64),
            Opcode.MultiplyAddHigh => instruction.Operands.Append(instruction).All(value => value.Type == Word.I32),
            Opcode.Min or Opcode.Max => AreAlike(),
            Opcode.Less or Opcode.LessOrEqual or Opcode.Equal => AreAlike() && instruction.Type == Word.Flag,
            Opcode.Clamp =>
                Fits(instruction[1], instruction[0].Type) && Fits(instruction[2], instruction[0].Type)
                    && instruction[1].Value <= instruction[2].Value,
            Opcode.Not or Opcode.Select => instruction[0].Type == Word.Flag,
            _ => true,
        };
    }
}
