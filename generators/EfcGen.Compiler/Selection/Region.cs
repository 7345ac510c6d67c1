using EfcGen.Compiler.Graph;
using EfcGen.Compiler.Integer;

namespace EfcGen.Compiler.Selection;

/// <summary>
/// Schedules a routine, or one arm of a branch, on demand from its goals. Where a select has a costly arm, that arm and every other
/// under the same flag become a branch: reverse if-conversion (Warter et al. 1993).
/// </summary>
internal sealed class Region
{
    /// <summary>Bounds the work of finding the stores that are due.</summary>
    const int MostPostponed = 24;

    readonly Placement placement;
    readonly PathCondition path;
    readonly ICollection<Instruction> members;
    readonly List<Command> commands = [];
    readonly HashSet<Instruction> pending;
    readonly List<Instruction> postponed = [];

    /// <summary>By a select, the goals that take its value, and so can be achieved in the arms of a branch in its stead.</summary>
    readonly ILookup<Instruction, Instruction> takers;

    Region(Placement placement, PathCondition path, ICollection<Instruction> members, IReadOnlyList<Instruction> goals)
    {
        (this.placement, this.path, this.members, pending) = (placement, path, members, [.. goals]);
        takers = goals.Where(TakesSelect).ToLookup(ValueOf);
        foreach (var goal in goals.OrderBy(goal => placement.Order.PositionOf(path == PathCondition.Always ? goal : ValueOf(goal))))
        {
            if (path == PathCondition.Always && postponed.Count < MostPostponed && IsEarly(goal))
            {
                postponed.Add(goal);
                continue;
            }

            Achieve(goal);
            StoreWhatIsDue();
        }

        var last = postponed.ToList();
        postponed.Clear();
        last.ForEach(Achieve);
    }

    public static IReadOnlyList<Command> Schedule(Routine routine, bool mayBranch) => new Region(
        new(routine, mayBranch), PathCondition.Always, new HashSet<Instruction>(routine.Body),
        [.. routine.Body.Where(it => it.IsWrite)]).commands;

    Instruction ValueOf(Instruction goal) => placement.Resolve(goal.IsWrite ? goal[0] : goal, path);

    /// <summary>A slot can be read back, so it may take a select that has other users too.</summary>
    bool TakesSelect(Instruction goal) =>
        ValueOf(goal) is { Opcode: Opcode.Select } select && select != goal && (!goal.IsWrite || placement.Order.CanSplit(goal))
        && (goal.Opcode == Opcode.Store || placement.Demand.UsesOf(select) == 1);

    void Achieve(Instruction goal)
    {
        var value = ValueOf(goal);
        if (goal.IsWrite && !placement.Order.CanSplit(goal))
        {
            Place(goal);
            return;
        }

        while (pending.Contains(goal) && takers[value].Contains(goal) && IsOpenSelect(value))
        {
            Weigh(FlagOf(value), value);
        }

        PlaceAll(pending.Contains(goal) ? [value] : []);

        if (!pending.Remove(goal) || value == goal || placement.Order.Keeps(goal, value))
        {
            return;
        }

        PlaceAll(placement.Order.Before(goal));
        commands.Add(goal.IsWrite ? new Compute(goal, [value]) : new Merge(goal, value));
    }

    void StoreWhatIsDue()
    {
        while (postponed.Find(store => !IsEarly(store)) is { } due)
        {
            postponed.Remove(due);
            Achieve(due);
        }
    }

    /// <summary>In a chain of delays, each store also waits for the one that passes its old value on.</summary>
    bool IsEarly(Instruction store) => placement.IsEarly(store) || (placement.CanWait(store)
        && postponed.TakeWhile(other => other != store).Any(other => placement.Order.Before(store).Contains(other[0])));

    /// <summary>Values with a name of their own go first, so that the steps of each equation stand together.</summary>
    void PlaceAll(IEnumerable<Instruction> values)
    {
        HashSet<Instruction> steps = [], landmarks = [];
        var open = new Stack<Instruction>(values);
        while (open.Count > 0)
        {
            var value = placement.Resolve(open.Pop(), path);
            var mayBranch = value.Opcode == Opcode.Select || placement.GatesOf(value, path).Any();
            if (!placement.IsPlaced(value) && (IsEquation(value) || mayBranch ? landmarks : steps).Add(value) && steps.Contains(value))
            {
                placement.SourcesOf(value).ToList().ForEach(open.Push);
            }
        }

        foreach (var landmark in landmarks.OrderBy(landmark => !IsEquation(landmark)).ThenBy(placement.Order.PositionOf))
        {
            Place(landmark);
            if (IsEquation(landmark))
            {
                StoreWhatIsDue();
            }
        }

        foreach (var step in steps.OrderBy(placement.Order.PositionOf).Where(step => !placement.IsPlaced(step)))
        {
            Emit(step);
        }
    }

    bool IsEquation(Instruction value) =>
        !Demand.IsFree(value) && placement.Routine.Labels.TryGetValue(value, out var label) && label is { Meaning: not null, Name: not "" };

    void Place(Instruction value) => StackGuard.Run(() =>
    {
        while (!placement.IsPlaced(value))
        {
            if (FlagToWeigh(value) is { } flag)
            {
                Weigh(flag, value);
                continue;
            }

            PlaceFor(value, placement.SourcesOf(value));
            if (!placement.IsPlaced(value))
            {
                Emit(value);
            }
        }
    });

    void PlaceFor(Instruction user, IEnumerable<Instruction> sources)
    {
        placement.Waiting.Add(user);
        PlaceAll(sources);
        placement.Waiting.Remove(user);
    }

    bool IsTaken(Instruction select) => takers.Contains(select) && !takers[select].Any(pending.Contains);

    void Emit(Instruction instruction)
    {
        placement.Homes[instruction] = path;
        commands.Add(new Compute(instruction, [.. instruction.Operands.Select(operand => placement.Resolve(operand, path))]));
    }

    /// <summary>A flag that guards the value, outermost first; or else, for a select, its own.</summary>
    Instruction? FlagToWeigh(Instruction value) => placement.GatesOf(value, path).Select(gate => gate.Flag)
        .OrderBy(flag => placement.GatesOf(flag, path).Count()).ThenBy(flag => !Outcome.IsLogic(flag))
        .FirstOrDefault() ?? (IsOpenSelect(value) ? FlagOf(value) : null);

    static Instruction FlagOf(Instruction select) => Outcome.Of(select[0], true).Flag;

    bool IsOpenSelect(Instruction value) => placement.MayBranch && value.Opcode == Opcode.Select && value[0].Opcode != Opcode.Constant
        && !placement.IsPlaced(value) && !placement.Cheap.Contains(value)
        && path.Pick(value) is null && !placement.GatesOf(value, path).Any();

    IEnumerable<Instruction> GoalsFor(Instruction value) => takers[value].Where(pending.Contains).DefaultIfEmpty(value);

    /// <summary>Makes progress with a value: rules the branch out, or places what it is missing, or makes it.</summary>
    void Weigh(Instruction flag, Instruction value)
    {
        var candidate = new Candidate(placement, path, flag);
        GoalsFor(value).ToList().ForEach(candidate.Add);
        var essential = candidate.Missing.ToList();
        var selects = placement.Demand.Selects[flag]
            .Where(select => IsOpenSelect(select) && (select == value || (members.Contains(select) && !IsTaken(select)))).ToList();
        selects.SelectMany(GoalsFor).ToList().ForEach(candidate.Offer);
        foreach (var escape in placement.Demand.Escapes[flag].Where(escape => members.Contains(escape) && !placement.IsPlaced(escape)))
        {
            if (candidate.ArmsOf(escape).Length == 1)
            {
                candidate.OfferEscape(escape);
            }
        }

        selects.RemoveAll(select => !GoalsFor(select).All(candidate.Goals.Contains));
        if (!candidate.IsForced && candidate.Saving < Costs.WorthABranch)
        {
            candidate.Guarded.ToList().ForEach(guarded => placement.Demand.Waive(guarded, flag));
            placement.Cheap.UnionWith(selects);
        }
        else if (candidate.Missing.Count > 0)
        {
            PlaceFor(value, essential.Count > 0 ? essential : candidate.Missing);
        }
        else
        {
            Open(candidate, flag, selects);
        }
    }

    void Open(Candidate candidate, Instruction flag, List<Instruction> selects)
    {
        List<Command> Body(Candidate.Arm arm) => new Region(placement, arm.Path, arm.Guarded, arm.Goals).commands;
        commands.Add(new Branch(flag, Body(candidate.Then), Body(candidate.Else)) { Selects = selects });
        foreach (var goal in candidate.Goals)
        {
            var value = ValueOf(goal);
            pending.Remove(goal);
            if (value == goal && !placement.IsPlaced(goal))
            {
                placement.Homes[goal] = candidate.ArmsOf(goal) is { Length: 1 } only ? only[0].Path : path;
            }
            else if (goal.Opcode == Opcode.Store && !placement.IsPlaced(value))
            {
                placement.Homes[value] = path;
                commands.Add(new Reread(value, goal));
            }
        }
    }
}
