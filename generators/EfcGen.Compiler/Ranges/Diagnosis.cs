using System.Globalization;
using System.Text.RegularExpressions;
using EfcGen.Compiler.Diagnostics;
using EfcGen.Compiler.Graph;
using static EfcGen.Compiler.Ranges.Hazards;

namespace EfcGen.Compiler.Ranges;

/// <summary>
/// Names, in one go, every state and output that needs a bound. Each such state is taken to have been given a limit before the
/// analysis goes on, so that what only follows from it is left unsaid, and what it hid comes to light.
/// </summary>
internal sealed class Diagnosis
{
    /// <summary>Each round searches the loop again, so after this many all of its unbounded states are named at once.</summary>
    const int MaxRoundsPerLoop = 24;

    /// <summary>A limit is supposed to be this many times what a state starts at, or what a step adds to it.</summary>
    const double Supposed = 1000;

    readonly Solution solution;
    readonly Design design;
    readonly Valuation valuation;
    readonly Dictionary<Node, int> rounds = [];
    readonly HashSet<Origin> blamed = [];

    /// <summary>Leaves the solution's valuation with ranges that hold only under the supposed limits.</summary>
    public Diagnosis(Solution solution)
    {
        (this.solution, design, valuation) = (solution, solution.Design, solution.Valuation);
        Problems = [.. Errors(solution)];
        if (solution.IsBounded)
        {
            return;
        }

        solution.Revisit(LimitOne);
        for (var index = 0; index < design.Outputs.Count; index++)
        {
            if (IsHuge(valuation[design.Outputs[index].Value]))
            {
                Outputs.Add(index);
                Blame(design.Outputs[index]);
            }
        }
    }

    public List<Problem> Problems { get; }

    /// <summary>The states that need a limit.</summary>
    public List<int> States { get; } = [];

    /// <summary>The outputs that need a range even then.</summary>
    public List<int> Outputs { get; } = [];

    /// <summary>As the source spells it: <c>taps[3]</c> for <c>taps.3</c>.</summary>
    static string NameOf(Signal signal) => Regex.Replace(signal.Name, @"\.(\d+)", "[$1]");

    /// <summary>Round limits of a given size, which keep an end that is proven.</summary>
    static Interval Suppose(Interval proven, double size)
    {
        size = new[] { proven.Lo, proven.Hi, size }.Select(Math.Abs).Where(end => end < Huge).Append(1).Max();
        var limit = Supposed * Math.Pow(10, Math.Ceiling(Math.Log10(size)));
        return new(proven.Lo >= 0 ? 0 : -limit, proven.Hi <= 0 ? 0 : limit);
    }

    static Fix? FixOf(Signal signal, string? output, Interval range) =>
        signal.Place is { } place ? new(place, output, range.Lo, range.Hi) : null;

    bool LimitOne(IReadOnlyList<Node> loop)
    {
        var open = loop.Where(node => node.Op == Op.State && IsHuge(valuation[node])).ToList();
        if (open.Count == 0)
        {
            return false;
        }

        // The culprit is a state that feeds itself, and not one that only copies another.
        var round = rounds[loop[0]] = rounds.TryGetValue(loop[0], out var done) ? done + 1 : 1;
        var suspects = open
            .OrderByDescending(state => valuation.Filters.Of(state)?.Poles?.Radius ?? 0)
            .ThenByDescending(state => open.Count <= Poles.MaxOrder && Unbounded(NextOf(state), throughStates: false).Contains(state))
            .ThenBy(state => NextOf(state).Op == Op.State);
        List<Node> limited = [];
        foreach (var state in round < MaxRoundsPerLoop ? suspects.Take(1) : suspects)
        {
            Blame(state);
            limited.AddRange(UnstableFilterOf(state)?.States ?? [state]);
        }

        foreach (var state in limited.Distinct())
        {
            // A limit acts where the state is written, so what reads the new value is bounded too.
            var limit = LimitOf(state);
            States.Add(state.Index);
            valuation.Filters.Saturate(state);
            valuation.Confine(state, limit);
            valuation.Confine(NextOf(state), NextOf(state).Op != Op.State && IsHuge(valuation[NextOf(state)]) ? limit : Interval.Entire);
        }

        return true;
    }

    Node NextOf(Node state) => design.States[state.Index].Next;

    /// <summary>The expression to point at: within the conditions around an update, the arm that has no bound.</summary>
    Node Growth(Node update)
    {
        while (update.Op == Op.Select
            && update.Operands.Skip(1).FirstOrDefault(arm => arm.Op != Op.State && IsHuge(valuation[arm])) is { } grown)
        {
            update = grown;
        }

        return update;
    }

    Interval LimitOf(Node state) => Suppose(valuation[state].Span, design.States[state.Index].Initial);

    /// <summary>The unbounded nodes that make a value so.</summary>
    HashSet<Node> Unbounded(Node root, bool throughStates = true)
    {
        var (found, pending) = (new HashSet<Node>(), new Stack<Node>([root]));
        while (pending.Count > 0)
        {
            if (pending.Pop() is var node && IsHuge(valuation[node]) && found.Add(node))
            {
                foreach (var source in node.Op == Op.State && throughStates ? [NextOf(node)] : node.Operands)
                {
                    pending.Push(source);
                }
            }
        }

        return found;
    }

    /// <summary>Reports each operation that makes an unbounded value of bounded ones, and tells whether there was any.</summary>
    bool BlameOperations(IEnumerable<Node> nodes, string victim, string attribute, Fix? fix)
    {
        var isExplained = false;
        foreach (var node in nodes.Where(node => node.Operands.Count > 0).OrderBy(node => node.Id))
        {
            var finding = Finding.Of(node, valuation, operand => valuation[operand]);
            if (Excessive(node, finding) is not { } excess)
            {
                continue;
            }

            isExplained = true;
            var (rule, cause, remedy) = Undefined(node, finding) is { } hazard ? Undefined(node, solution[node]) ?? hazard : excess;
            if (blamed.Add(node.Origin))
            {
                var message = $"{cause}. So {victim} has no range. {remedy} Or let it saturate, with {attribute}.";
                Problems.Add(At(node, design, rule, message) with { Fix = fix });
            }
        }

        return isExplained;
    }

    void Blame(Output output)
    {
        var (name, fix) = (NameOf(output.Signal), FixOf(output.Signal, output.Signal.Name, Suppose(valuation[output.Value].Span, 0)));
        var attribute = $"[return: Output({(output.Signal.Name == "result" ? "" : $"\"{output.Signal.Name}\", ")}Min = ..., Max = ...)]";
        if (!BlameOperations(Unbounded(output.Value), $"the output '{name}'", attribute, fix))
        {
            Problems.Add(At(output.Value, design, Rules.ValueNotFinite,
                $"The output '{name}' can exceed {Show(Huge)}, which no format can hold. Give it a range with {attribute}.") with
            { Fix = fix });
        }
    }

    void Blame(Node node)
    {
        var state = design.States[node.Index];
        var (name, place) = (NameOf(state.Signal), Growth(state.Next).Origin.Place ?? state.Signal.Place);
        var fix = FixOf(state.Signal, null, LimitOf(node));
        if (Math.Abs(state.Initial) > Huge)
        {
            Problems.Add(new(Rules.UnboundedState, state.Signal.Place ?? place,
                $"'{name}' starts at {Show(state.Initial)}, which no format can hold. Start it at the far end of the values that it can take."));
            return;
        }

        var (sources, filter) = (Unbounded(state.Next), valuation.Filters.Of(node));
        var runsAway = sources.Contains(node) && filter is not { Poles.AreStable: true };

        // A state that needs a limit anyway is not also blamed on a divisor that only other unbounded states take to 0.
        var operations = sources.Where(source => !runsAway || !solution[source].Operands.Any(IsHuge));
        if (BlameOperations(operations, $"'{name}'", "[Limit(min, max)] on its declaration", fix) && !runsAway)
        {
            return;
        }

        if (UnstableFilterOf(node) is { Poles: { } poles })
        {
            Problems.Add(new(Rules.UnstableFilter, place,
                $"The filter that updates '{name}' is not stable: it has a pole of magnitude "
                + $"{poles.Radius.ToString("G6", CultureInfo.InvariantCulture)}, and each must be below 1. Check the signs of its "
                + "coefficients and the sample time. If a loop outside the design keeps it bounded, give its states [Limit(min, max)].")
            { Fix = fix });
            return;
        }

        var cause = filter is { IsIntegrator: true } && Feed(node, filter, atom => solution[atom].Value) is > 0 and < Huge and var added
            ? $"each step adds up to {Show(added)}"
            : "no range was found that its update stays within";
        var remedy = node.Kind == Kind.Integer
            ? "If it is meant to wrap, make it a uint, or an int that is updated in unchecked(...). If not, give it [Limit(min, max)]."
            : "Give it [Limit(min, max)], which 'efcgen fit' can find from a log, or bound it with Math.Clamp where it is updated.";
        Problems.Add(new(Rules.UnboundedState, place, $"'{name}' can grow without limit: {cause}. {remedy}") { Fix = fix });
    }

    Filter? UnstableFilterOf(Node state) =>
        valuation.Filters.Of(state) is { Poles.AreStable: false, IsIntegrator: false } filter
            && filter.States.All(each => Feed(each, filter, atom => valuation[atom]) < Huge)
            ? filter
            : null;

    /// <summary>The most that enters a state of a filter from outside its linear part.</summary>
    static double Feed(Node state, Filter filter, Func<Node, Extent> rangeOf)
    {
        var update = filter.Clock.UpdateOf(state)!.Run;
        return update.Terms.Where(term => !filter.States.Contains(term.Atom) && !rangeOf(term.Atom).IsEmpty)
            .Aggregate(Interval.Point(update.Constant), (sum, term) => sum + term.Factor * rangeOf(term.Atom).Span)
            .Magnitude;
    }
}
