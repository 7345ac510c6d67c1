using EfcGen.Compiler.Integer;

namespace EfcGen.Compiler.Selection;

/// <summary>How far the scheduling of a routine has come: what all its regions share.</summary>
internal sealed class Placement
{
    /// <summary>The instructions that compute with each value. A select or a write may never get a place of its own.</summary>
    readonly ILookup<Instruction, Instruction> users;

    public Placement(Routine routine, bool mayBranch)
    {
        (Routine, MayBranch, Order) = (routine, mayBranch, new(routine.Body));
        Demand = new(Order);
        users = routine.Body.Where(user => !user.IsWrite && user.Opcode != Opcode.Select)
            .SelectMany(user => user.Operands, (user, value) => (user, value)).ToLookup(use => use.value, use => use.user);
    }

    public Routine Routine { get; }

    public bool MayBranch { get; }

    public Dependences Order { get; }

    public Demand Demand { get; }

    /// <summary>Where each instruction that has its place is computed.</summary>
    public Dictionary<Instruction, PathCondition> Homes { get; } = [];

    /// <summary>The instructions that are waiting for their operands to be placed.</summary>
    public HashSet<Instruction> Waiting { get; } = [];

    /// <summary>The selects whose arms were found too cheap for a branch.</summary>
    public HashSet<Instruction> Cheap { get; } = [];

    public bool IsPlaced(Instruction value) => MachineProgram.IsLeaf(value) || Homes.ContainsKey(value);

    /// <summary>Whether it is a store that has its value at hand, and that nothing else waits for.</summary>
    public bool CanWait(Instruction store) =>
        store.Opcode == Opcode.Store && Order.CanSplit(store) && (IsPlaced(store[0]) || Demand.IsFree(store[0]));

    /// <summary>Whether such a store would make a register keep the old value, for a user that is still to come.</summary>
    public bool IsEarly(Instruction store) => CanWait(store)
        && Order.Before(store).Where(access => access.IsLoad).SelectMany(load => users[load]).Any(user => !IsPlaced(user));

    /// <summary>
    /// What stands for a value on a path: a select that is not computed yet gives way to the operand that it picks there.
    /// </summary>
    public Instruction Resolve(Instruction value, PathCondition path)
    {
        while (!IsPlaced(value) && path.Pick(value) is { } picked)
        {
            value = picked;
        }

        return value;
    }

    /// <summary>The outcomes that a value needs and that a path leaves open.</summary>
    public IEnumerable<Outcome> GatesOf(Instruction value, PathCondition path) =>
        Demand[value].Where(outcome => MayBranch && path.Decide(outcome.Flag) is null);

    /// <summary>All that must come before an instruction.</summary>
    public IEnumerable<Instruction> SourcesOf(Instruction instruction) => instruction.Operands.Concat(Order.Before(instruction));
}
