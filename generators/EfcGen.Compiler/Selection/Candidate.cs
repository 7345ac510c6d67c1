using EfcGen.Compiler.Integer;

namespace EfcGen.Compiler.Selection;

/// <summary>A branch on one flag as it is weighed: the goals that its arms would achieve, and what that takes.</summary>
/// <param name="placement">The routine's state.</param>
/// <param name="path">Where the branch would stand.</param>
/// <param name="flag">What it tests.</param>
internal sealed class Candidate(Placement placement, PathCondition path, Instruction flag)
{
    public Arm Then { get; } = new(new(flag, true), path.With(flag, true));

    public Arm Else { get; } = new(new(flag, false), path.With(flag, false));

    /// <summary>Selects, writes and values that are read after the branch.</summary>
    public List<Instruction> Goals { get; } = [];

    /// <summary>What the arms read that has to be placed before the branch.</summary>
    public HashSet<Instruction> Missing { get; } = placement.IsPlaced(flag) ? [] : [flag];

    /// <summary>Whether an arm reads a value that exists only under the flag, so that it cannot run on the other outcome.</summary>
    public bool IsForced { get; private set; }

    public IEnumerable<Instruction> Guarded => Then.Guarded.Concat(Else.Guarded);

    /// <summary>Each select beyond the first would have tested the flag again.</summary>
    public int Saving => Guarded.Sum(Costs.Of) + (2 * (Goals.Count - 1));

    /// <summary>The arms that have to achieve a goal: both, unless it matters in only one.</summary>
    public Arm[] ArmsOf(Instruction goal)
    {
        Arm[] arms = [Then, Else];
        return Array.Find(arms, arm => path.Pick(goal) is null && placement.Demand[goal].Contains(arm.Outcome)) is { } only ? [only] : arms;
    }

    public void Add(Instruction goal) => Take(goal, Explore(goal));

    /// <summary>Adds a select or a write if that moves little work ahead of the branch.</summary>
    public void Offer(Instruction goal)
    {
        if (!Goals.Contains(goal) && Explore(goal) is var reach && CanMove(reach.Missing))
        {
            Take(goal, reach);
        }
    }

    /// <summary>Adds a value that is read from outside, if it is costly or rests on what the arms compute.</summary>
    public void OfferEscape(Instruction value)
    {
        if (!Goals.Contains(value) && Explore(value) is var reach && CanMove(reach.Missing)
            && (reach.IsShared || reach.Guarded.Sum(each => Costs.Of(each.Value)) >= Costs.WorthABranch))
        {
            Take(value, reach);
        }
    }

    void Take(Instruction goal, Reach reach)
    {
        Goals.Add(goal);
        Array.ForEach(ArmsOf(goal), arm => arm.Goals.Add(goal));
        Missing.UnionWith(reach.Missing);
        IsForced |= reach.IsForced;
        foreach (var (arm, value) in reach.Guarded)
        {
            arm.Guarded.Add(value);
        }
    }

    Reach Explore(Instruction goal)
    {
        var reach = new Reach();
        reach.Missing.UnionWith(placement.Order.Before(goal).Where(access => goal.IsWrite && !placement.IsPlaced(access)));
        foreach (var arm in ArmsOf(goal))
        {
            var open = new Stack<(Instruction Value, bool IsOperand)>([(goal.IsWrite ? goal[0] : goal, false)]);
            while (open.Count > 0)
            {
                var (value, isOperand) = open.Pop();
                for (; !placement.IsPlaced(value) && arm.Path.Pick(value) is { } picked; value = picked)
                {
                    reach.IsForced |= placement.Demand[value].Contains(arm.Outcome);
                }

                foreach (var source in Visit(value, isOperand, arm, reach))
                {
                    open.Push((source, true));
                }
            }
        }

        return reach;
    }

    /// <summary>Sorts a value that an arm reads, and gives what has to be looked at because of it.</summary>
    IEnumerable<Instruction> Visit(Instruction value, bool isOperand, Arm arm, Reach reach)
    {
        var isGuarded = placement.Demand[value].Contains(arm.Outcome);
        if (placement.IsPlaced(value))
        {
            reach.IsForced |= isOperand && isGuarded && !MachineProgram.IsLeaf(value) && !path.Implies(placement.Homes[value]);
        }
        else if (!isGuarded)
        {
            reach.Missing.Add(value);
        }
        else if (arm.Guarded.Contains(value))
        {
            reach.IsShared = true;
        }
        else if (reach.Guarded.Add((arm, value)))
        {
            return placement.SourcesOf(value).Concat(placement.GatesOf(value, arm.Path).Select(gate => gate.Flag));
        }

        return [];
    }

    /// <summary>Whether the values are cheap, and rest neither on this flag's arms nor on anything that waits for the branch.</summary>
    bool CanMove(IEnumerable<Instruction> values)
    {
        HashSet<Instruction> seen = [];
        var open = new Stack<Instruction>(values.Where(value => !Missing.Contains(value)));
        for (var cost = 0; open.Count > 0;)
        {
            var value = placement.Resolve(open.Pop(), path);
            if (placement.IsPlaced(value) || !seen.Add(value))
            {
                continue;
            }

            cost += Costs.Of(value);
            var followsFlag = placement.Demand[value].Any(outcome => outcome.Flag == flag) || Then.Path.Pick(value) is not null;
            if (cost > Costs.MostMoved || followsFlag || value.IsWrite || placement.Waiting.Contains(value))
            {
                return false;
            }

            foreach (var source in placement.SourcesOf(value))
            {
                open.Push(source);
            }
        }

        return true;
    }

    internal sealed class Arm(Outcome outcome, PathCondition path)
    {
        public Outcome Outcome { get; } = outcome;

        public PathCondition Path { get; } = path;

        public List<Instruction> Goals { get; } = [];

        /// <summary>The instructions that it would compute.</summary>
        public HashSet<Instruction> Guarded { get; } = [];
    }

    /// <summary>What one goal would add.</summary>
    sealed class Reach
    {
        public HashSet<(Arm Arm, Instruction Value)> Guarded { get; } = [];

        public HashSet<Instruction> Missing { get; } = [];

        public bool IsForced { get; set; }

        public bool IsShared { get; set; }
    }
}
