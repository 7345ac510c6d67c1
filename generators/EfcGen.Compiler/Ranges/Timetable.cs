using EfcGen.Compiler.Graph;

namespace EfcGen.Compiler.Ranges;

/// <summary>
/// How the conditions that only free-running counters decide come out on every step, found by running the counters until they
/// repeat. Time 0 is the first step, and after the last time the table goes back to an earlier one. Where the counters take too long
/// to repeat, it has one time and knows no condition.
/// </summary>
internal sealed class Timetable
{
    readonly Dictionary<Node, int> columns = [];
    readonly List<string> rows = [];
    readonly int[] outcomes;
    readonly int repeatsFrom;

    public Timetable(Valuation valuation, int maxLength)
    {
        var design = valuation.Design;
        var timed = Timed(valuation);
        var conditions = timed.FindAll(node => node.Kind == Kind.Boolean);
        var counters = timed.FindAll(node => node.Op == Op.State);
        var (evaluator, inputs, times) = (new Evaluator(design), new double[design.Inputs.Count], new Dictionary<string, int>());
        string Counts() => string.Join(" ", counters.Select(counter => (long)evaluator.States[counter.Index]));
        while (!times.TryGetValue(Counts(), out repeatsFrom) && rows.Count <= maxLength)
        {
            times[Counts()] = rows.Count;
            evaluator.Step(inputs);
            rows.Add(string.Concat(conditions.Select(condition => evaluator.Values[condition.Id] != 0 ? '1' : '0')));
        }

        if (rows.Count > maxLength)
        {
            (rows, conditions, repeatsFrom) = ([""], [], 0);
        }

        conditions.ForEach(condition => columns[condition] = columns.Count);
        var firsts = Enumerable.Range(0, Length).ToLookup(time => rows[time]);
        outcomes = [.. rows.Select(row => firsts[row].First())];
    }

    public int Length => rows.Count;

    /// <summary>Equal for times at which all conditions come out alike.</summary>
    public int OutcomeAt(int time) => outcomes[time];

    /// <summary>Null for a condition that is not in the table.</summary>
    public bool? Holds(Node condition, int time) => columns.TryGetValue(condition, out var column) ? rows[time][column] == '1' : null;

    /// <summary>The times at which a scope may hold.</summary>
    public IEnumerable<int> When(Premises scope) =>
        Enumerable.Range(0, Length).Where(time => scope.Literals.All(literal => Holds(literal.Condition, time) != !literal.Holds));

    /// <summary>The times that can come just before one.</summary>
    public IEnumerable<int> Before(int time) => new[] { time - 1, time == repeatsFrom ? Length - 1 : -1 }.Where(earlier => earlier >= 0);

    /// <summary>The whole numbers and flags that some wrap depends on, and that depend on no port and no 32-bit wrap.</summary>
    static List<Node> Timed(Valuation valuation)
    {
        var (design, loops) = (valuation.Design, valuation.Loops);
        IEnumerable<Node> Members(int loop) => loops.Members[loop].Select(id => design.Nodes[id]);
        IEnumerable<int> Sources(int loop, Func<Node, IEnumerable<Node>> needs) =>
            Members(loop).SelectMany(node => node.Op == Op.State ? [design.States[node.Index].Next] : needs(node))
                .Select(node => loops[node.Id]);
        static bool IsFree(Node node) =>
            node.Op is Op.Input or Op.Tunable || node is { Op: Op.State, Kind: Kind.Real } or { Op: Op.Overflow, WholeType.Bits: 32 };

        var (free, wanted) = (new bool[loops.Members.Count], new bool[loops.Members.Count]);
        for (var loop = 0; loop < free.Length; loop++)
        {
            free[loop] = Members(loop).Any(IsFree) || Sources(loop, node => node.Operands).Any(source => free[source]);
        }

        for (var loop = free.Length - 1; loop >= 0; loop--)
        {
            wanted[loop] |= Members(loop).Any(node => node.Op == Op.Overflow);
            foreach (var source in wanted[loop] ? Sources(loop, valuation.Guards.Needs) : [])
            {
                wanted[source] = true;
            }
        }

        return [.. design.Nodes.Where(node => wanted[loops[node.Id]] && !free[loops[node.Id]])];
    }
}
