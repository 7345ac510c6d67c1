using EfcGen.Compiler.Emit.Text;
using EfcGen.Compiler.Integer;
using EfcGen.Compiler.Selection;

namespace EfcGen.Compiler.Emit.Bodies;

/// <summary>Decides which values of a routine get a variable. Any other is printed inside the expression that uses it.</summary>
internal sealed class Locals
{
    // In characters, as estimated.
    const int LongestExpression = 100;
    const int NameLength = 14;

    readonly Routine routine;
    readonly ILookup<Instruction, Command> users;
    readonly Dictionary<Instruction, Command> sources = [];
    readonly Dictionary<Instruction, int> lengths = [];
    readonly Dictionary<Instruction, Label> handedOver = [];
    readonly HashSet<Instruction> chosen = [];
    readonly HashSet<Instruction> partial = [];

    public Locals(Routine routine, IReadOnlyList<Command> code)
    {
        this.routine = routine;
        users = Command.Flatten(code).SelectMany(ReadsOf, (user, value) => (user, value)).ToLookup(use => use.value, use => use.user);
        FindPartial(code, []);
        Choose(code);
        KeepLoadsBeforeStores(code, []);
    }

    public bool Has(Instruction value) => chosen.Contains(value);

    /// <summary>Whether the value is read on a path that does not compute it, and so has to start as 0.</summary>
    public bool IsPartial(Instruction value) => partial.Contains(value);

    /// <summary>
    /// The <see cref="Compute"/> or <see cref="Reread"/> that makes a value; null for a leaf, or a select that is merged.
    /// </summary>
    public Command? SourceOf(Instruction value) => sources.TryGetValue(value, out var source) ? source : null;

    /// <summary>What a command assigns to: a write, or a value with a variable. Null if it is not a statement of that kind.</summary>
    public Instruction? TargetOf(Command command) => command switch
    {
        Compute compute when compute.It.IsWrite || Has(compute.It) => compute.It,
        Merge merge => merge.Select,
        _ => null,
    };

    /// <summary>The label to print above an assignment. A value that goes straight to a write hands its label to that.</summary>
    public Label? LabelOf(Command command)
    {
        if (command is Compute compute && Labelled(compute.It) is { } own)
        {
            return own;
        }

        return command is not Branch && command.Reads.Count > 0 && IsDelivery(command)
            && handedOver.TryGetValue(command.Reads[0], out var label)
            ? label
            : null;
    }

    /// <summary>The values that a statement reads as they stand: variables, loads and leaves.</summary>
    public IEnumerable<Instruction> AtomsOf(Command command) => ReadsOf(command)
        .SelectMany(
            value => Has(value) || SourceOf(value) is not Compute inner ? [value] : AtomsOf(inner).Concat(value.IsLoad ? [value] : []));

    // A line is printed with its operand twice: for the row, and for the position in it.
    static IEnumerable<Instruction> ReadsOf(Command command) => command is Compute { It.Opcode: Opcode.Line }
        ? command.Reads.Concat(command.Reads)
        : command.Reads.Where(value => !value.IsWrite);

    /// <summary>A flag in a slot or a port is clearer where it is tested than in a variable.</summary>
    bool IsPlainToRead(Instruction value) => Demand.IsFree(value) || value.Opcode switch
    {
        Opcode.Not => Has(value[0]) || IsPlainToRead(value[0]),
        Opcode.Equal => value.Operands.All(Demand.IsFree),
        _ => false,
    };

    static bool IsDelivery(Command command) => command is Merge or Compute { It.IsWrite: true };

    // A port or a slot has its name and scale in the header, so only a comment makes a variable of it.
    Label? Labelled(Instruction value) => routine.Labels.TryGetValue(value, out var label) && !value.IsWrite
        && (label.Comments.Count > 0 || (label.Name != "" && !Demand.IsFree(value) && !value.IsLoad)) ? label : null;

    /// <summary>Gives the values that the block is sure to make.</summary>
    HashSet<Instruction> FindPartial(IReadOnlyList<Command> block, HashSet<Instruction> sure)
    {
        HashSet<Instruction> made = [];
        foreach (var command in block)
        {
            partial.UnionWith(ReadsOf(command).Where(value => !MachineProgram.IsLeaf(value) && !sure.Contains(value)));
            IEnumerable<Instruction> results = command switch
            {
                Compute compute => [compute.It],
                Merge merge => [merge.Select],
                Reread reread => [reread.Select],
                Branch branch => [.. FindPartial(branch.Then, sure).Intersect(FindPartial(branch.Else, sure))],
                _ => [],
            };
            made.UnionWith(results);
            sure.UnionWith(results);
        }

        sure.ExceptWith(made);
        return made;
    }

    void Choose(IReadOnlyList<Command> block)
    {
        for (var at = 0; at < block.Count; at++)
        {
            switch (block[at])
            {
                case Compute compute:
                    Choose(compute, block.Skip(at + 1).FirstOrDefault(next => next is not Compute other || !Demand.IsFree(other.It)));
                    break;
                case Merge merge:
                    chosen.Add(merge.Select);
                    break;
                case Reread reread:
                    sources[reread.Select] = reread;
                    partial.Remove(reread.Select);
                    break;
                case Branch branch:
                    Choose(branch.Then);
                    Choose(branch.Else);
                    break;
            }
        }
    }

    void Choose(Compute compute, Command? next)
    {
        var it = compute.It;
        int Length() => ReadsOf(compute).Sum(LengthOf) + OwnLength(it);
        var inlined = ReadsOf(compute).Where(value => !Has(value) && SourceOf(value) is Compute && !Demand.IsFree(value));
        foreach (var longest in inlined.OrderByDescending(LengthOf).ToList().TakeWhile(_ => !it.IsWrite && Length() > LongestExpression))
        {
            chosen.Add(longest);
        }

        (sources[it], lengths[it]) = (compute, Length());
        var isHandedOn = users[it].Count() == 1 && ReferenceEquals(users[it].First(), next) && next.Reads[0] == it && !IsPartial(it);
        if (Labelled(it) is { } label && compute.Dot is null && isHandedOn && IsDelivery(next!))
        {
            handedOver[it] = label;
        }
        else if (Labelled(it) is not null || compute.Dot is not null || IsPartial(it) || (!IsPlainToRead(it) && users[it].Count() > 1))
        {
            chosen.Add(it);
        }
    }

    int LengthOf(Instruction value) => value.Opcode == Opcode.Constant
        ? Numbers.Whole(value.Value).Length
        : Has(value) || !lengths.TryGetValue(value, out var length) ? NameLength : length;

    static int OwnLength(Instruction it) => it.Opcode switch
    {
        _ when it.IsLoad => NameLength + "self->".Length,
        Opcode.Add or Opcode.Subtract when !it.Wraps => " + ".Length,
        Opcode.Multiply or Opcode.Add or Opcode.Subtract => 18,
        Opcode.Element => 28,
        Opcode.Line => 56,
        _ => 13,
    };

    /// <param name="block">The commands to follow.</param>
    /// <param name="loaded">For each load so far, whether its slot may have been written since.</param>
    void KeepLoadsBeforeStores(IReadOnlyList<Command> block, Dictionary<long, List<(Instruction Load, bool IsStale)>> loaded)
    {
        foreach (var command in block)
        {
            var reads = command is Branch || TargetOf(command) is not null ? AtomsOf(command).Where(atom => atom.IsLoad).ToList() : [];
            chosen.UnionWith(reads.Where(load => loaded[load.Value].Contains((load, true))));
            switch (command)
            {
                case Compute { It: { IsLoad: true } load }:
                    loaded[load.Value] = [.. loaded.TryGetValue(load.Value, out var earlier) ? earlier : [], (load, false)];
                    break;
                case Compute { It: { IsStore: true } store } when loaded.TryGetValue(store.Value, out var loads):
                    loaded[store.Value] = loads.ConvertAll(each => (each.Load, true));
                    break;
                case Branch branch:
                    var other = new Dictionary<long, List<(Instruction Load, bool IsStale)>>(loaded);
                    KeepLoadsBeforeStores(branch.Then, loaded);
                    KeepLoadsBeforeStores(branch.Else, other);
                    foreach (var slot in other.Where(slot => !loaded.TryGetValue(slot.Key, out var own) || own != slot.Value))
                    {
                        loaded[slot.Key] = [.. slot.Value.Union(loaded.TryGetValue(slot.Key, out var own) ? own : [])];
                    }

                    break;
            }
        }
    }
}
