using EfcGen.Compiler.Integer;

namespace EfcGen.Compiler.Emit.CSharp;

/// <summary>
/// Adds to the twin's routines a count for each guard, in slots after the program's own. A guard is counted when it changes
/// a value that the routine goes on to use: it is free to act in the arm of a select that is not chosen.
/// </summary>
internal sealed class GuardCounters
{
    /// <summary>Past so many ways in which a value can matter, only what they have in common is tested.</summary>
    const int MostWays = 8;

    readonly IntegerProgram program;
    readonly Dictionary<Instruction, int> counters = [];

    public GuardCounters(IntegerProgram program)
    {
        this.program = program;
        foreach (var guard in Guard.In(program))
        {
            foreach (var instruction in guard.Instructions)
            {
                counters[instruction] = program.Slots.Count + Slots.Count;
            }

            Slots.Add(new("timesGuardActed", SlotRole.Derived, Word.I64, 0, 0, long.MaxValue, 1, default, IsAngle: false));
        }
    }

    /// <summary>The counts, in the order of the guards.</summary>
    public List<Slot> Slots { get; } = [];

    public Routine AddTo(Routine routine)
    {
        // What prepares tunables has no instance to count in.
        if (ReferenceEquals(routine, program.Prepare) || !routine.Body.Any(counters.ContainsKey))
        {
            return routine;
        }

        List<Instruction> body = [.. routine.Body];
        var ways = WaysToMatter(routine, write => IsSetter(routine) && write.IsStore && !IsAlwaysRead(write.Value));
        foreach (var guards in routine.Body.Where(it => counters.ContainsKey(it) && ways.ContainsKey(it)).GroupBy(it => counters[it]))
        {
            var acts = guards.Select(it => Both(body, Acts(body, it), Matters(body, ways[it]))!)
                .Aggregate((a, b) => Add(body, Opcode.Or, Word.Flag, a, b));
            body.Add(new(Opcode.Load, Word.I64, []) { Value = guards.Key });
            var count = Add(body, Opcode.Add, Word.I64, body[body.Count - 1], Add(body, Opcode.Convert, Word.I64, acts));
            body.Add(new(Opcode.Store, Word.I64, [count]) { Value = guards.Key });
        }

        return routine with { Body = body };
    }

    bool IsSetter(Routine routine) => program.Tunables.Any(tunable => ReferenceEquals(tunable.Setter, routine));

    /// <summary>A setter cannot know whether a step will choose a value that it prepares.</summary>
    bool IsAlwaysRead(long slot) => WaysToMatter(program.Step, _ => false)
        .Any(use => use.Key.Opcode == Opcode.Load && use.Key.Value == slot && use.Value.Exists(way => way.Length == 0));

    /// <summary>For each instruction, sets of outcomes of which one must hold for it to reach a write.</summary>
    static Dictionary<Instruction, List<Outcome[]>> WaysToMatter(Routine routine, Func<Instruction, bool> isIgnored)
    {
        var ways = routine.Body.Where(it => it.IsWrite && !isIgnored(it))
            .ToDictionary(write => write, _ => new List<Outcome[]> { Array.Empty<Outcome>() });
        foreach (var user in routine.Body.Reverse().Where(ways.ContainsKey))
        {
            for (var operand = 0; operand < user.Operands.Count; operand++)
            {
                Outcome[] needed = user.Opcode switch
                {
                    Opcode.Select when operand > 0 => [new(user[0], operand == 1)],
                    Opcode.And or Opcode.Or when user.Type == Word.Flag => [new(user[1 - operand], user.Opcode == Opcode.And)],
                    _ => [],
                };
                var known = ways.TryGetValue(user[operand], out var earlier) ? earlier : ways[user[operand]] = [];
                ways[user].ForEach(way => Include(known, needed.Length == 0 ? way : [.. way.Union(needed)]));
            }
        }

        return ways;
    }

    static void Include(List<Outcome[]> ways, Outcome[] way)
    {
        if (ways.Exists(other => other == way || other.All(way.Contains)))
        {
            return;
        }

        ways.RemoveAll(other => way.All(other.Contains));
        if (ways.Count < MostWays)
        {
            ways.Add(way);
            return;
        }

        var nearest = ways.OrderByDescending(other => other.Count(way.Contains)).First();
        Include(ways, [.. nearest.Where(way.Contains)]);
    }

    static Instruction? Matters(List<Instruction> body, List<Outcome[]> ways) => ways.Exists(way => way.Length == 0) ? null : ways
        .Select(way => way.Select(outcome => outcome.Holds ? outcome.Flag : Add(body, Opcode.Not, Word.Flag, outcome.Flag))
            .Aggregate((a, b) => Both(body, a, b)))
        .Aggregate((a, b) => Add(body, Opcode.Or, Word.Flag, a, b));

    static Instruction Acts(List<Instruction> body, Instruction guard)
    {
        Instruction Long(Instruction value) => Add(body, Opcode.Convert, Word.I64, value);

        if (Limit.Of(guard) is not { Length: > 0 } limits)
        {
            var exact = Add(body, guard.Opcode, Word.I64, [.. guard.Operands]);
            return Add(body, Opcode.Not, Word.Flag, Add(body, Opcode.Equal, Word.Flag, exact, Long(guard)));
        }

        var (value, slack) = (Long(limits[0].Value), guard.Reason?.Slack ?? 0);
        return limits.Select(limit =>
        {
            var end = new Instruction(Opcode.Constant, Word.I64, []) { Value = limit.IsUpper ? limit.At + slack : limit.At - slack };
            body.Add(end);
            return Add(body, Opcode.Less, Word.Flag, limit.IsUpper ? [end, value] : [value, end]);
        }).Aggregate((a, b) => Add(body, Opcode.Or, Word.Flag, a, b));
    }

    static Instruction Both(List<Instruction> body, Instruction a, Instruction? b) =>
        b is null ? a : Add(body, Opcode.And, Word.Flag, a, b);

    static Instruction Add(List<Instruction> body, Opcode opcode, Word type, params Instruction[] operands)
    {
        body.Add(new(opcode, type, operands));
        return body[body.Count - 1];
    }

    readonly record struct Outcome(Instruction Flag, bool Holds);
}
