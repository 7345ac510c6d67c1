using EfcGen.Compiler.Integer;
using EfcGen.Compiler.Selection;

namespace EfcGen.Compiler.Proof;

/// <summary>
/// Carries the proof over from the Fixed program to the Machine program, by translation validation (Pnueli et al. 1998). On every
/// path, each instruction that runs has the operands that it has in the Fixed program, and every slot and output ends the same.
/// </summary>
internal sealed class Equivalence
{
    readonly Dependences order;

    /// <summary>For each value and write, the paths on which it has been made so far.</summary>
    readonly Dictionary<Instruction, List<PathCondition>> made = [];

    /// <summary>The loads whose slot a command may have overwritten, on the way to the one being checked.</summary>
    readonly HashSet<Instruction> overwritten = [];

    Fault? fault;

    Equivalence(Routine routine) => order = new(routine.Body);

    public static Fault? FaultOf(MachineProgram program) => program.Fixed.Routines
        .Select(routine => FaultOf(routine, program.Code[routine])).FirstOrDefault(fault => fault is not null);

    public static Fault? FaultOf(Routine routine, IReadOnlyList<Command> code)
    {
        var check = new Equivalence(routine);
        check.Walk(code, PathCondition.Always);
        foreach (var write in routine.Body.Where(instruction => instruction.IsWrite))
        {
            check.Require(check.IsWritten(write, PathCondition.Always), write, "is left out on some path");
        }

        return check.fault;
    }

    void Require(bool holds, Instruction at, string reason) => fault ??= holds ? null : new(at, reason);

    bool IsMade(Instruction value, PathCondition path) =>
        MachineProgram.IsLeaf(value) || (made.TryGetValue(value, out var paths) && paths.Exists(path.Implies));

    bool IsWritten(Instruction write, PathCondition path) => IsMade(write, path) || IsKept(write, write[0], path);

    /// <summary>Whether every arm that the path leaves open is what the slot holds already.</summary>
    bool IsKept(Instruction store, Instruction value, PathCondition path) => path.Resolve(value) is var picked
        && picked.Opcode == Opcode.Select
            ? IsKept(store, picked[1], path.With(picked[0], true)) && IsKept(store, picked[2], path.With(picked[0], false))
            : order.Keeps(store, picked);

    void Make(Instruction value, PathCondition path, List<Instruction> news)
    {
        (made.TryGetValue(value, out var paths) ? paths : made[value] = []).Add(path);
        news.Add(value);
    }

    /// <summary>Checks a block, and gives what it makes on every path through it.</summary>
    List<Instruction> Walk(IReadOnlyList<Command> block, PathCondition path)
    {
        List<Instruction> news = [];
        foreach (var command in block)
        {
            switch (command)
            {
                case Compute compute:
                    Check(compute, path);
                    Make(compute.It, path, news);
                    break;
                case Merge merge:
                    Require(Stands(merge.Value, merge.Select, path), merge.Select, "is given a value that it does not pick");
                    Make(merge.Select, path, news);
                    break;
                case Reread(var select, var store):
                    var isHeld = order.CanSplit(store) && IsWritten(store, path) && path.Resolve(store[0]) == path.Resolve(select);
                    Require(isHeld, select, "is read from a slot that does not hold it");
                    Make(select, path, news);
                    break;
                case Branch branch:
                    Require(IsMade(branch.Flag, path), branch.Flag, "is tested where it is not computed");
                    Fork(branch, path).ForEach(value => Make(value, path, news));
                    break;
            }
        }

        return news;
    }

    List<Instruction> Fork(Branch branch, PathCondition path)
    {
        PathCondition[] arms = [path.With(branch.Flag, true), path.With(branch.Flag, false)];
        var before = overwritten.ToList();
        var news = Walk(branch.Then, arms[0]);
        var afterThen = overwritten.ToList();
        overwritten.IntersectWith(before);
        news.AddRange(Walk(branch.Else, arms[1]));
        overwritten.UnionWith(afterThen);
        return [.. news.Distinct().Where(value => arms.All(arm => value.IsWrite ? IsWritten(value, arm) : IsMade(value, arm)))];
    }

    /// <summary>Whether what a command reads has, on a path, the value of the instruction that it stands for.</summary>
    bool Stands(Instruction given, Instruction meant, PathCondition path) =>
        IsMade(given, path) && path.Resolve(given) == path.Resolve(meant);

    void Check(Compute compute, PathCondition path)
    {
        var (it, operands) = (compute.It, compute.Operands);
        var loads = compute.Dot is { } dot ? DotSums.LoadsOf(compute, dot) : null;
        var meant = loads is null ? Meant(compute) : operands;
        var agrees = meant?.Count == operands.Count
            && operands.Select((given, k) => Stands(given, meant[k], Matters(compute, k, path))).All(holds => holds);
        Require(agrees, it, "does not have its operands");
        foreach (var access in loads ?? [it])
        {
            Require(order.Before(access).All(earlier => earlier.IsLoad || IsWritten(earlier, path)), it,
                "comes before a write that it must follow");
            Require(!overwritten.Contains(access), it, "comes after a write that it must precede");
        }

        if (it.IsWrite)
        {
            overwritten.UnionWith(order.Before(it));
        }
    }

    /// <summary>Where an operand matters. Elsewhere it may be the 0 of an arm that did not run.</summary>
    PathCondition Matters(Compute compute, int operand, PathCondition path)
    {
        var it = compute.It;
        if (it.Opcode == Opcode.Select && operand > 0)
        {
            return path.With(it[0], operand == 1);
        }

        var followsOther = compute.Pattern == Pattern.Plain && Outcome.IsLogic(it)
            && order.PositionOf(it[operand]) > order.PositionOf(it[1 - operand]);
        return followsOther ? path.With(it[1 - operand], it.Opcode == Opcode.And) : path;
    }

    /// <summary>The operands with which a pattern gives its instruction's value; null if none do.</summary>
    static IReadOnlyList<Instruction>? Meant(Compute compute)
    {
        static bool Is(Instruction value, long constant) => value.Opcode == Opcode.Constant && value.Value == constant;
        var (it, last) = (compute.It, compute.Operands.ElementAtOrDefault(2));
        var isHigh = it.Opcode == Opcode.ShiftRight && Is(it[1], 32);
        var isRounded = isHigh && it[0] is { Opcode: Opcode.Add, Wraps: false } && Is(it[0][1], 1L << 31);
        return compute.Pattern switch
        {
            Pattern.Plain => it.Operands,
            Pattern.Saturation when it.Opcode == Opcode.Clamp && PatternSearch.IsSaturation(it) => it.Operands,
            Pattern.Rounded when PatternSearch.IsRounding(it) => [it[0][0], it[1]],
            Pattern.UpperOfScaled when PatternSearch.IsUpperHalf(it) && PatternSearch.IsShortScaling(it[0]) => it[0].Operands,
            Pattern.ScaledUpper when PatternSearch.IsShortScaling(it) && PatternSearch.IsUpperHalf(it[0]) => [it[0][0], it[1]],
            Pattern.RoundedHigh when isRounded => [it[0][0]],
            Pattern.RoundedProduct when isRounded && PatternSearch.IsSignedProduct(it[0][0]) => it[0][0].Operands,
            Pattern.HighProduct when isHigh && PatternSearch.IsSignedProduct(it[0]) => it[0].Operands,
            Pattern.Within when PatternSearch.WindowOf(it) is not null => [it[0][1]],
            Pattern.Other
                when it.Opcode == Opcode.Min && last is { Opcode: Opcode.Max, Wraps: false } && last.Operands.SequenceEqual(it.Operands) =>
                [it[0], it[1], last],
            _ => null,
        };
    }
}
