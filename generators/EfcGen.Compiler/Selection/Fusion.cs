using EfcGen.Compiler.Integer;

namespace EfcGen.Compiler.Selection;

/// <summary>Joins a branch to an earlier one on the same flag, where the commands between them can go before or after both.</summary>
internal static class Fusion
{
    /// <summary>In commands. What moves further than this costs more in registers than a test saves.</summary>
    const int Farthest = 48;

    public static List<Command> Apply(IReadOnlyList<Command> block)
    {
        List<Footprint> done = [];
        foreach (var next in block.Select(command => new Footprint(command)))
        {
            if (!TryJoin(done, next))
            {
                done.Add(next);
            }
        }

        return done.ConvertAll(
            each => each.Command is Branch branch ? branch with { Then = Apply(branch.Then), Else = Apply(branch.Else) } : each.Command);
    }

    static bool TryJoin(List<Footprint> done, Footprint next)
    {
        if (next.Command is not Branch second)
        {
            return false;
        }

        var window = Math.Min(done.Count, Farthest);
        var at = done.FindLastIndex(done.Count - 1, window, each => each.Command is Branch other && other.Flag == second.Flag);
        if (at < 0)
        {
            return false;
        }

        List<Footprint> ahead = [], behind = [];
        foreach (var between in done.Skip(at + 1).Reverse())
        {
            (between.MustPrecede(next) || ahead.Exists(between.MustPrecede) ? ahead : behind).Insert(0, between);
        }

        if (ahead.Exists(done[at].MustPrecede))
        {
            return false;
        }

        var first = (Branch)done[at].Command;
        var joined = new Branch(first.Flag, [.. first.Then, .. second.Then], [.. first.Else, .. second.Else])
        {
            Selects = [.. first.Selects, .. second.Selects],
        };
        done.RemoveRange(at, done.Count - at);
        done.AddRange([.. ahead, new(joined), .. behind]);
        return true;
    }

    /// <summary>The values and the slots that a command reads and writes, in any of its arms.</summary>
    sealed class Footprint
    {
        readonly HashSet<Instruction> made = [], read = [];
        readonly HashSet<long> touched = [], stored = [];

        public Footprint(Command command)
        {
            Command = command;
            foreach (var each in Command.Flatten([command]))
            {
                read.UnionWith(each.Reads);
                var (result, access) = each switch
                {
                    Compute compute => (compute.It, compute.It),
                    Merge merge => (merge.Select, null),
                    Reread reread => (reread.Select, reread.Store),
                    _ => ((Instruction?)null, (Instruction?)null),
                };
                made.UnionWith(result is null ? [] : [result]);
                touched.UnionWith(access is { IsLoad: true } or { IsStore: true } ? [access.Value] : []);
                stored.UnionWith(result is { IsStore: true } ? [result.Value] : []);
            }
        }

        public Command Command { get; }

        public bool MustPrecede(Footprint later) =>
            later.read.Overlaps(made) || later.made.Overlaps(made) || later.stored.Overlaps(touched) || later.touched.Overlaps(stored);
    }
}
