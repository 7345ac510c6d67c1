using EfcGen.Compiler.Graph;
using EfcGen.Compiler.Integer;

namespace EfcGen.Compiler.Lowering;

/// <summary>
/// Orders a routine so that few values are live at once, since the smallest cores have eight registers: each read
/// stands just before its first use, and each write as soon as its value is ready and its slot has been read.
/// </summary>
internal static class Schedule
{
    /// <summary>The writes, and all that they need.</summary>
    public static HashSet<Instruction> Live(IEnumerable<Instruction> code) => Sources(code.Where(instruction => instruction.IsWrite));

    /// <summary>The instructions, and all that they need.</summary>
    public static HashSet<Instruction> Sources(IEnumerable<Instruction> results)
    {
        HashSet<Instruction> live = [];
        var open = new Stack<Instruction>(results);
        while (open.Count > 0)
        {
            var instruction = open.Pop();
            foreach (var operand in live.Add(instruction) ? instruction.Operands : [])
            {
                open.Push(operand);
            }
        }

        return live;
    }

    public static Routine Of(IReadOnlyList<Instruction> code, IReadOnlyDictionary<Instruction, Label> labels)
    {
        var live = Live(code);
        var loads = code.Where(instruction => instruction.Opcode is Opcode.Load or Opcode.LoadAt && live.Contains(instruction))
            .ToLookup(load => load.Value);
        var stores = code.Where(instruction => instruction.Opcode == Opcode.StoreAt).ToLookup(store => store.Value);
        IEnumerable<Instruction> Awaited(Instruction write) => write.IsStore
            && (loads.Contains(write.Value) || stores.Contains(write.Value))
            ? [.. loads[write.Value], .. stores[write.Value].TakeWhile(earlier => earlier != write), .. write.Operands]
            : [Unscaled(write[0])];
        var waiting = code.Where(instruction => instruction.IsWrite).SelectMany(write => Awaited(write).Select(awaited => (awaited, write)))
            .ToLookup(pair => pair.awaited, pair => pair.write);

        List<Instruction> body = [];
        HashSet<Instruction> placed = [];
        void Place(Instruction instruction)
        {
            var sources = instruction.IsWrite ? Awaited(instruction).Concat(instruction.Operands) : instruction.Operands;
            foreach (var source in sources.Where(source => !placed.Contains(source)))
            {
                StackGuard.Run(() => Place(source));
            }

            if (placed.Add(instruction))
            {
                body.Add(instruction);
                foreach (var write in waiting[instruction].Where(write => Awaited(write).All(placed.Contains)))
                {
                    StackGuard.Run(() => Place(write));
                }
            }
        }

        var computations = code.Where(instruction => live.Contains(instruction) && !IsRead(instruction) && !instruction.IsWrite);
        foreach (var instruction in computations.Concat(code.Where(instruction => instruction.IsWrite)))
        {
            Place(instruction);
        }

        return new(body, body.Where(labels.ContainsKey).ToDictionary(instruction => instruction, instruction => labels[instruction]));
    }

    /// <summary>The value from which constants alone make this one.</summary>
    static Instruction Unscaled(Instruction value) =>
        value.Operands.Count > 0 && !IsRead(value[0]) && value.Operands.Skip(1).All(operand => operand.Opcode == Opcode.Constant)
            ? StackGuard.Run(() => Unscaled(value[0]))
            : value;

    static bool IsRead(Instruction instruction) =>
        instruction.Operands.Count == 0
        || ((instruction.Opcode == Opcode.Convert || instruction.IsLoad) && IsRead(instruction.Position ?? instruction[0]));
}
