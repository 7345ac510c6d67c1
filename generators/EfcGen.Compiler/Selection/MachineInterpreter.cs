using EfcGen.Compiler.Integer;

namespace EfcGen.Compiler.Selection;

/// <summary>Runs a Machine program as its commands are defined: only the arms that are taken. An overflow throws.</summary>
internal sealed class MachineInterpreter(MachineProgram program)
{
    readonly Dictionary<Instruction, long> values = [];
    long[] inputs = [];
    long[] outputs = [];

    public long[] Slots { get; } = [.. program.Fixed.Slots.Select(slot => slot.Initial)];

    /// <summary>How many instructions the last routine carried out.</summary>
    public int Executed { get; private set; }

    public long[] Step(params long[] raw) => Run(program.Fixed.Step, raw);

    public void Tune(int index, long raw) => Run(program.Fixed.Tunables[index].Setter, [raw]);

    public long[] Run(Routine routine, long[] raw)
    {
        values.Clear();
        (inputs, outputs, Executed) = (raw, new long[program.Fixed.Outputs.Count], 0);
        Run(program.Code[routine]);
        return outputs;
    }

    void Run(IReadOnlyList<Command> block)
    {
        foreach (var command in block)
        {
            switch (command)
            {
                case Compute compute:
                    values[compute.It] = Carry(compute);
                    Executed++;
                    break;
                case Merge merge:
                    values[merge.Select] = ValueOf(merge.Value);
                    break;
                case Reread reread:
                    values[reread.Select] = Slots[reread.Store.Value];
                    break;
                case Branch branch:
                    Run(ValueOf(branch.Flag) != 0 ? branch.Then : branch.Else);
                    break;
            }
        }
    }

    long ValueOf(Instruction value) => value.Opcode switch
    {
        Opcode.Constant => value.Value,
        Opcode.Input => inputs[value.Value],
        _ => values.TryGetValue(value, out var known) ? known : 0,
    };

    long Sum(Dot dot, long position)
    {
        long At(long offset) => Slots[program.Fixed.Slots[(int)dot.Array].Array!.States[(int)(position + offset)]];
        return Enumerable.Range(0, dot.Count)
            .Sum(k => dot.Table[dot.Row + k, 0] * (At(dot.First + k) + (dot.Sign == 0 ? 0 : dot.Sign * At(dot.Mirror - k))));
    }

    long Carry(Compute compute)
    {
        var it = compute.It;
        long Operand(int index) => index < compute.Operands.Count ? ValueOf(compute.Operands[index]) : 0;
        var place = it.Position is null ? it.Value : program.Fixed.Slots[(int)it.Value].Array!.States[(int)Operand(it.Operands.Count - 1)];
        var value = compute.Pattern switch
        {
            Pattern.Rounded => ((Operand(0) >> (int)(Operand(1) - 1)) + 1) >> 1,
            Pattern.UpperOfScaled => (Operand(0) * (short)Operand(1)) >> 16,
            Pattern.ScaledUpper => (Operand(0) >> 16) * (short)Operand(1),
            Pattern.RoundedHigh => it.Type.Wrap((Operand(0) >> 32) + ((uint)Operand(0) >> 31)),
            Pattern.HighProduct => it.Type.Wrap((Operand(0) * Operand(1)) >> 32),
            Pattern.RoundedProduct => it.Type.Wrap((Operand(0) * Operand(1) + (1L << 31)) >> 32),
            Pattern.Within when PatternSearch.WindowOf(it) is var (lo, hi, shift) =>
                Operand(0) >> shift >= lo >> shift && Operand(0) >> shift < hi >> shift ? 1 : 0,
            Pattern.Dot => Operand(0) + Sum(compute.Dot!, Operand(1)),
            Pattern.Other => Operand(0) ^ Operand(1) ^ Operand(2),
            _ => it.IsLoad ? Slots[place] : Interpreter.Evaluate(it, Operand(0), Operand(1), Operand(2)),
        };
        if (it.IsWrite)
        {
            (it.IsStore ? Slots : outputs)[place] = value;
        }

        return value;
    }
}
