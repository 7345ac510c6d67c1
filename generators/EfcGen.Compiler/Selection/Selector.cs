using EfcGen.Compiler.Integer;

namespace EfcGen.Compiler.Selection;

/// <summary>From the Fixed program to the Machine program: the order, branch or select, and instruction patterns.</summary>
internal static class Selector
{
    public static MachineProgram Select(IntegerProgram program) =>
        new(program, program.Routines.Distinct().ToDictionary(routine => routine, Select));

    public static IReadOnlyList<Command> Select(Routine routine) =>
        WithoutDeadCode(PatternSearch.Choose(routine, Fusion.Apply(WithoutDeadCode(Region.Schedule(routine, mayBranch: true), []))), []);

    /// <summary>The routine's instructions as they are, equation by equation.</summary>
    public static IReadOnlyList<Command> InLine(Routine routine) => WithoutDeadCode(Region.Schedule(routine, mayBranch: false), []);

    static List<Command> WithoutDeadCode(IReadOnlyList<Command> block, HashSet<Instruction> live)
    {
        List<Command> kept = [];
        foreach (var original in block.Reverse())
        {
            var command = original is Branch arms
                ? arms with { Else = WithoutDeadCode(arms.Else, live), Then = WithoutDeadCode(arms.Then, live) }
                : original;
            var isLive = command switch
            {
                Compute compute => compute.It.IsWrite || live.Contains(compute.It),
                Merge merge => live.Contains(merge.Select),
                Reread reread => live.Contains(reread.Select),
                _ => command is Branch branch && branch.Then.Count + branch.Else.Count > 0,
            };
            if (isLive)
            {
                kept.Add(command);
                live.UnionWith(command.Reads);
            }
        }

        kept.Reverse();
        return kept;
    }
}
