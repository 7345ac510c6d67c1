using System.Globalization;
using System.Text.RegularExpressions;
using EfcGen.Compiler.Diagnostics;
using EfcGen.Compiler.Graph;

namespace EfcGen.Compiler.Ranges;

/// <summary>Turns ranges that no code can serve into refusals. What only follows from another refusal is left unsaid.</summary>
internal sealed class Hazards(Design design, Valuation valuation, IReadOnlyList<Finding> findings, Components loops)
{
    /// <summary>Far above any quantity in SI units, and far below what a division by a hair's breadth gives.</summary>
    public const double Huge = 1e60;

    public List<Problem> Problems()
    {
        List<Problem> problems = [];
        var isSpoilt = new bool[loops.Members.Count];
        for (var loop = 0; loop < isSpoilt.Length; loop++)
        {
            var nodes = loops.Members[loop]
                .OrderBy(id => id)
                .Select(id => design.Nodes[id])
                .Where(node => !findings[node.Id].Value.IsEmpty)
                .ToList();
            var inherited = nodes.SelectMany(SourcesOf).Any(source => isSpoilt[loops[source.Id]]);
            var runaway = nodes.Where(node => node.Op == Op.State && IsHuge(findings[node.Id].Value)).ToList();
            var problem = inherited ? null
                : runaway.Count == 0 ? First(nodes.Select(node => Undefined(node) ?? TooLarge(node)))
                : First(nodes.Where(node => !findings[node.Id].Operands.Any(IsHuge)).Select(Undefined)) ?? Runaway(runaway);
            isSpoilt[loop] = inherited || problem is not null;
            problems.AddRange(problem is null ? [] : [problem]);
        }

        // The turns of an unrolled loop, and the axes of a vector, fail at one place.
        var alike = problems.GroupBy(problem => (problem.Rule, problem.Place ?? (object)problem.Message));
        return [.. alike.Select(group => group.First()).OrderBy(problem => problem.Place?.Start)];
    }

    static Problem? First(IEnumerable<Problem?> problems) => problems.FirstOrDefault(problem => problem is not null);

    static bool IsHuge(Extent extent) => !extent.IsEmpty && extent.Span.Magnitude > Huge;

    static string Show(double value) => (Math.Abs(value) < 1 / Huge ? 0 : value).ToString("G4", CultureInfo.InvariantCulture);

    static string Show(Extent extent) => $"from {Show(extent.Lo)} to {Show(extent.Hi)}";

    /// <summary>As the source spells it: <c>taps[3]</c> for <c>taps.3</c>.</summary>
    static string NameOf(State state) => Regex.Replace(state.Signal.Name, @"\.(\d+)", "[$1]");

    IEnumerable<Node> SourcesOf(Node node) => node.Op == Op.State ? [design.States[node.Index].Next] : node.Operands;

    Problem At(Node node, Rule rule, string message) => new(rule, node.Origin.Place ?? design.Place, message);

    Problem? Undefined(Node node)
    {
        var (value, operands, clearance) = findings[node.Id];
        var text = node.Origin.Text;
        return node.Op switch
        {
            Op.Divide when clearance == 0 => At(node, Rules.ZeroDivisor,
                $"The divisor in '{text}' can be 0: it ranges {Show(operands[1])}. "
                + "Keep it away from 0, for example: x / Math.Max(d, least), or: if (Math.Abs(d) > least) y = x / d."),
            Op.Divide when clearance < 1 / Huge && IsHuge(value) => At(node, Rules.ZeroDivisor,
                $"The divisor in '{text}' can come as near 0 as it likes, so the quotient has no limit. "
                + "Compare it with a small limit instead of 0, for example: if (Math.Abs(d) > least) y = x / d."),
            Op.Sqrt when operands[0].Lo < -1e-12 * operands[0].Hi => At(node, Rules.NegativeRoot,
                $"The argument of '{text}' can be negative: it ranges {Show(operands[0])}. "
                + "Bound it, for example: Math.Sqrt(Math.Max(x, 0))."),
            Op.Subscript when operands[0].Lo < 0 || operands[0].Hi >= node[1].Value => At(node, Rules.IndexOutOfRange,
                $"The index in '{text}' ranges {Show(operands[0])}, but the array has {node[1].Value:0} entries. "
                + $"Bound it, for example: Math.Clamp(index, 0, {node[1].Value - 1:0})."),
            _ => null,
        };
    }

    Problem? TooLarge(Node node)
    {
        var value = findings[node.Id].Value;
        var text = node.Op == Op.State ? NameOf(design.States[node.Index]) : node.Origin.Text;
        return node.Op == Op.Constant ? null
            : IsHuge(value) ? At(node, Rules.ValueNotFinite,
                $"'{text}' can exceed {Show(Huge)}, which no format can hold. "
                + "Narrow the ranges of its operands, or bound them with Math.Clamp.")
            : node.Kind == Kind.Integer && (value.Lo < int.MinValue || value.Hi > int.MaxValue) ? At(node, Rules.IntegerOverflow,
                $"'{text}' ranges {Show(value)}, which does not fit an int. "
                + "Bound its operands with Math.Clamp, or compute it in double.")
            : null;
    }

    Problem Runaway(List<Node> states)
    {
        // The culprit is a state that feeds itself, and not one that only copies it.
        var node = states
            .OrderByDescending(state => valuation.Filters.Of(state)?.Poles?.Radius ?? 0)
            .ThenBy(state => design.States[state.Index].Next.Op == Op.State)
            .First();
        var (state, filter) = (design.States[node.Index], valuation.Filters.Of(node));
        var (name, place) = (NameOf(state), state.Next.Origin.Place ?? state.Signal.Place);
        if (Math.Abs(state.Initial) > Huge)
        {
            return new(Rules.UnboundedState, state.Signal.Place ?? place,
                $"'{name}' starts at {Show(state.Initial)}, which no format can hold. "
                + "Start it at the far end of the values that it can take.");
        }

        if (filter is { Poles: { AreStable: false } poles, IsIntegrator: false }
            && filter.States.All(each => Feed(each, filter) < Huge))
        {
            return new(Rules.UnstableFilter, place,
                $"The filter that updates '{name}' is not stable: it has a pole of magnitude "
                + $"{poles.Radius.ToString("G6", CultureInfo.InvariantCulture)}, and each must be below 1. "
                + "Check the signs of its coefficients and the sample time, or bound its states with Math.Clamp.");
        }

        var cause = filter is { IsIntegrator: true } && Feed(node, filter) is > 0 and < Huge and var added
            ? $"each step adds up to {Show(added)}"
            : "no range was found that its update stays within";
        return new(Rules.UnboundedState, place,
            $"'{name}' can grow without limit: {cause}. "
            + $"Bound it where it is updated, for example: {name} = Math.Clamp({name} + ..., -max, max).");
    }

    /// <summary>The most that enters a state of a filter from outside its linear part.</summary>
    double Feed(Node state, Filter filter) => valuation.Filters
        .Sum(filter.Clock.UpdateOf(state)!.Run.Substitute(atom => filter.States.Contains(atom) ? LinearForm.Zero : null))
        .Magnitude;
}
