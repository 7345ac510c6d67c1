namespace EfcGen.Compiler.Integer;

/// <summary>Runs an integer program as its opcodes are defined. An overflow throws, as does an index out of range.</summary>
internal sealed class Interpreter(IntegerProgram program)
{
    readonly Dictionary<Instruction, long> values = [];

    public long[] Slots { get; } = [.. program.Slots.Select(slot => slot.Initial)];

    /// <summary>The result of an instruction when its routine last ran.</summary>
    public long this[Instruction instruction] => values[instruction];

    public long[] Step(params long[] inputs)
    {
        var outputs = new long[program.Outputs.Count];
        Run(program.Step, inputs, outputs);
        return outputs;
    }

    public void Tune(int index, long raw) => Run(program.Tunables[index].Setter, [raw], []);

    /// <summary>The result of an instruction that reads no port and no slot.</summary>
    public static long Evaluate(Instruction instruction, long a, long b, long c)
    {
        var exact = instruction.Opcode switch
        {
            Opcode.Constant => instruction.Value,
            Opcode.Convert or Opcode.Store or Opcode.StoreAt or Opcode.Output => a,
            Opcode.Add => instruction.Wraps ? a + b : checked(a + b),
            Opcode.Subtract => instruction.Wraps ? a - b : checked(a - b),
            Opcode.Negate => instruction.Wraps ? -a : checked(-a),
            Opcode.Multiply => instruction.Wraps ? a * b : checked(a * b),
            Opcode.MultiplyAddHigh => a + ((b * c + (uint)c) >> 32),
            Opcode.ShiftLeft when b >= 0 && b < instruction.Type.Bits() && (instruction.Wraps || a << (int)b >> (int)b == a) => a << (int)b,
            Opcode.ShiftRight when b >= 0 && b < instruction[0].Type.Bits() => a >> (int)b,
            Opcode.And => a & b,
            Opcode.Or => a | b,
            Opcode.Xor => a ^ b,
            Opcode.LeadingZeros when a is >= 0 and <= uint.MaxValue => 32 - BitLength(a | 1),
            Opcode.Abs => Math.Abs(a),
            Opcode.Min => Math.Min(a, b),
            Opcode.Max => Math.Max(a, b),
            Opcode.Clamp => Math.Min(Math.Max(a, b), c),
            Opcode.Less => a < b ? 1 : 0,
            Opcode.LessOrEqual => a <= b ? 1 : 0,
            Opcode.Equal => a == b ? 1 : 0,
            Opcode.Not => 1 - a,
            Opcode.Select => a != 0 ? b : c,
            Opcode.Element => instruction.Table![a, instruction.Value],
            Opcode.Line => instruction.Table!.LineAt(a, (int)instruction.Value),
            _ => throw new OverflowException($"{instruction.Opcode} is not defined for {a} and {b}."),
        };
        var stored = instruction.Type.Wrap(exact);
        return stored == exact || instruction.Wraps
            ? stored
            : throw new OverflowException($"{instruction.Opcode} gave {exact}, which does not fit {instruction.Type}.");
    }

    /// <summary>How many bits a value that is not negative needs.</summary>
    public static int BitLength(long value) => value == 0 ? 0 : 1 + BitLength(value >> 1);

    void Run(Routine routine, long[] inputs, long[] outputs)
    {
        foreach (var instruction in routine.Body)
        {
            long Operand(int index) => index < instruction.Operands.Count ? values[instruction[index]] : 0;
            var place = instruction.Position is { } position
                ? program.Slots[(int)instruction.Value].Array!.States[checked((int)values[position])]
                : instruction.Value;
            var value = values[instruction] = instruction.Opcode == Opcode.Input ? inputs[place]
                : instruction.IsLoad ? Slots[place]
                : Evaluate(instruction, Operand(0), Operand(1), Operand(2));
            if (instruction.IsWrite)
            {
                (instruction.IsStore ? Slots : outputs)[place] = value;
            }
        }
    }
}
