using System.Runtime.CompilerServices;
using EfcGen.Compiler.Graph;

namespace EfcGen.Compiler.Integer;

/// <summary>Runs an integer program as its opcodes are defined. An overflow throws, as does an index out of range.</summary>
internal sealed class Interpreter(IntegerProgram program)
{
    /// <summary>Where each instruction's result is kept. Register 0 stands in for an operand that is not there.</summary>
    readonly Dictionary<Instruction, int> registers = [];
    readonly Dictionary<IReadOnlyList<Instruction>, Linked[]> linked = [];
    long[] values = [0];

    public long[] Slots { get; } = [.. program.Slots.Select(slot => slot.Initial)];

    /// <summary>The result of an instruction when its routine last ran.</summary>
    public long this[Instruction instruction] => values[registers[instruction]];

    /// <summary>A quick way to read an instruction's result again and again.</summary>
    public Func<long> Probe(Instruction instruction)
    {
        var register = RegisterOf(instruction);
        return () => values[register];
    }

    public long[] Step(params long[] inputs)
    {
        var outputs = new long[program.Outputs.Count];
        Run(program.Step, inputs, outputs);
        return outputs;
    }

    /// <summary>Calls one of <see cref="IntegerProgram.Entries"/>.</summary>
    public long[] Call(int entry, long[] inputs)
    {
        var outputs = new long[program.Entries[entry].Outputs.Count];
        Run(program.Entries[entry].Routine, inputs, outputs);
        return outputs;
    }

    public void Tune(int index, long raw) => Run(program.Tunables[index].Setter, [raw], []);

    /// <summary>The result of an instruction that reads no port and no slot.</summary>
    public static long Evaluate(Instruction instruction, long a, long b, long c) => instruction.IsFloat
        ? Singles.Evaluate(instruction, a, b, c)
        : Fitted(instruction, Exactly(instruction, OperandBits(instruction), a, b, c));

    /// <summary>How many bits a value that is not negative needs.</summary>
    [MethodImpl(Hot.Loop)]
    public static int BitLength(long value)
    {
        var length = 0;
        for (var stride = 32; stride > 0; stride /= 2)
        {
            length += value >> (length + stride) == 0 ? 0 : stride;
        }

        return value == 0 ? 0 : length + 1;
    }

    [MethodImpl(Hot.Inline)]
    static long Exactly(Instruction instruction, int operandBits, long a, long b, long c) => instruction.Opcode switch
    {
        Opcode.Constant => instruction.Value,
        Opcode.Convert or Opcode.Store or Opcode.StoreAt or Opcode.Output => a,
        Opcode.Add => instruction.Wraps ? a + b : checked(a + b),
        Opcode.Subtract => instruction.Wraps ? a - b : checked(a - b),
        Opcode.Negate => instruction.Wraps ? -a : checked(-a),
        Opcode.Multiply => instruction.Wraps ? a * b : checked(a * b),
        Opcode.MultiplyAddHigh => a + ((b * c + (uint)c) >> 32),
        Opcode.ShiftLeft when b >= 0 && b < instruction.Type.Bits() && (instruction.Wraps || a << (int)b >> (int)b == a) => a << (int)b,
        Opcode.ShiftRight when b >= 0 && b < operandBits => a >> (int)b,
        Opcode.Divide => a / b,
        Opcode.Remainder => a % b,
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
        _ => throw Undefined(instruction, a, b),
    };

    static int OperandBits(Instruction instruction) => instruction.Operands.Count > 0 ? instruction[0].Type.Bits() : 0;

    static OverflowException Undefined(Instruction instruction, long a, long b) =>
        new($"{instruction.Opcode} is not defined for {a} and {b}.");

    [MethodImpl(Hot.Loop)]
    static long Fitted(Instruction instruction, long exact)
    {
        var stored = instruction.Type.Wrap(exact);
        return stored == exact || instruction.Wraps
            ? stored
            : throw new OverflowException($"{instruction.Opcode} gave {exact}, which does not fit {instruction.Type}.");
    }

    [MethodImpl(Hot.Loop)]
    void Run(Routine routine, long[] inputs, long[] outputs)
    {
        var body = Link(routine.Body);
        var results = values;
        for (var at = 0; at < body.Length; at++)
        {
            ref readonly var step = ref body[at];
            var (a, b, c) = (results[step.A], results[step.B], results[step.C]);
            if (step.IsArithmetic)
            {
                var exact = Exactly(step.Instruction, step.OperandBits, a, b, c);
                results[step.Result] = exact >= step.Min && exact <= step.Max ? exact : Fitted(step.Instruction, exact);
            }
            else
            {
                results[step.Result] = Perform(step.Instruction, a, b, c, inputs, outputs);
            }
        }
    }

    [MethodImpl(Hot.Inline)]
    long Perform(Instruction instruction, long a, long b, long c, long[] inputs, long[] outputs) => instruction.Opcode switch
    {
        Opcode.Input => inputs[instruction.Value],
        Opcode.Load => Slots[instruction.Value],
        Opcode.LoadAt => Slots[SlotAt(instruction, a)],
        Opcode.ReloadAt => Slots[SlotAt(instruction, b)],
        Opcode.Store => Slots[instruction.Value] = Fitted(instruction, a),
        Opcode.StoreAt => Slots[SlotAt(instruction, b)] = Fitted(instruction, a),
        Opcode.Output => outputs[instruction.Value] = Fitted(instruction, a),
        _ => Evaluate(instruction, a, b, c),
    };

    int SlotAt(Instruction access, long position) => program.Slots[(int)access.Value].Array!.States[checked((int)position)];

    /// <summary>A body with its registers looked up and its constants already in theirs.</summary>
    Linked[] Link(IReadOnlyList<Instruction> body)
    {
        if (!linked.TryGetValue(body, out var known))
        {
            int Operand(Instruction user, int index) => index < user.Operands.Count ? RegisterOf(user[index]) : 0;
            foreach (var constant in body.Where(instruction => instruction.Opcode == Opcode.Constant))
            {
                var register = RegisterOf(constant);
                values[register] = Evaluate(constant, 0, 0, 0);
            }

            known = linked[body] =
            [
                .. body.Where(it => it.Opcode != Opcode.Constant)
                    .Select(it => new Linked(it, RegisterOf(it), Operand(it, 0), Operand(it, 1), Operand(it, 2))),
            ];
        }

        return known;
    }

    int RegisterOf(Instruction instruction)
    {
        if (!registers.TryGetValue(instruction, out var register))
        {
            register = registers[instruction] = registers.Count + 1;
            if (register == values.Length)
            {
                Array.Resize(ref values, 2 * register);
            }
        }

        return register;
    }

    readonly record struct Linked(Instruction Instruction, int Result, int A, int B, int C)
    {
        public bool IsArithmetic { get; } =
            !(Instruction.IsFloat || Instruction.IsLoad || Instruction.IsWrite || Instruction.Opcode == Opcode.Input);

        public int OperandBits { get; } = Interpreter.OperandBits(Instruction);

        public long Min { get; } = Instruction.Type.Min();

        public long Max { get; } = Instruction.Type.Max();
    }
}
