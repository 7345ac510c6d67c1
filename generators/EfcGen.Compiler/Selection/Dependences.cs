using EfcGen.Compiler.Integer;

namespace EfcGen.Compiler.Selection;

/// <summary>The order that a routine's loads and writes must keep, beyond each operand coming before its user.</summary>
internal sealed class Dependences
{
    readonly Dictionary<Instruction, int> positions = [];
    readonly Dictionary<Instruction, Instruction[]> before = [];
    readonly HashSet<Instruction> awaited = [];

    public Dependences(IReadOnlyList<Instruction> body)
    {
        Body = body;
        foreach (var instruction in body)
        {
            positions[instruction] = positions.Count;
        }

        foreach (var accesses in body.Where(it => it.IsLoad || it.IsWrite).GroupBy(it => (it.Opcode == Opcode.Output, it.Value)))
        {
            Instruction[] lastWrite = [];
            List<Instruction> loadsSince = [];
            foreach (var access in accesses)
            {
                before[access] = access.IsLoad ? lastWrite : [.. lastWrite, .. loadsSince];
                awaited.UnionWith(lastWrite);
                loadsSince.Add(access);
                if (access.IsWrite)
                {
                    (lastWrite, loadsSince) = ([access], []);
                }
            }
        }
    }

    public IReadOnlyList<Instruction> Body { get; }

    public int PositionOf(Instruction instruction) => positions[instruction];

    /// <summary>For a load, the write whose value it finds. For a write, that one too, and the loads of its value.</summary>
    public IReadOnlyList<Instruction> Before(Instruction access) => before.TryGetValue(access, out var earlier) ? earlier : [];

    /// <summary>Whether it is the last access to a scalar or an output, which each arm of a branch may then make for itself.</summary>
    public bool CanSplit(Instruction write) => write.Opcode is Opcode.Store or Opcode.Output && !awaited.Contains(write);

    /// <summary>Whether storing the value would leave the slot as it is.</summary>
    public bool Keeps(Instruction store, Instruction value) =>
        store.Opcode == Opcode.Store && value.Opcode == Opcode.Load && Before(store).Contains(value);
}
