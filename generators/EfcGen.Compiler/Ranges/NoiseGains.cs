using EfcGen.Compiler.Graph;

namespace EfcGen.Compiler.Ranges;

/// <summary>Works out <see cref="RangedDesign.NoiseGains"/>.</summary>
internal static class NoiseGains
{
    public static double?[] Of(Design design, Func<Node, Interval> rangeOf)
    {
        var gains = design.States.Select(_ => (double?)1).ToArray();
        var loops = Components.Of(design, node => node.Operands);
        foreach (var members in loops.Members.Where(members => loops.IsOnCycle(members[0])))
        {
            List<Node> loop = [.. members.OrderBy(id => id).Select(id => design.Nodes[id])];
            var states = loop.FindAll(node => node.Op == Op.State);

            // Coefficients that vary are tried at both ends of their ranges, and the worse counts.
            var ends = new Func<Interval, double>[] { range => range.Lo, range => range.Hi }
                .Select(end => states.Count > Poles.MaxOrder ? null : Linearise(design, loop, node => end(rangeOf(node))))
                .ToList();
            var found = ends.Contains(null)
                ? [null]
                : ends.Take(ends[0]!.SequenceEqual(ends[1]!) ? 1 : 2).Select(updates => Gains(states, updates!, rangeOf)).ToList();
            for (var at = 0; at < states.Count; at++)
            {
                gains[states[at].Index] = found.Contains(null) ? null : found.Max(each => each![at]);
            }
        }

        return gains;
    }

    /// <summary>
    /// How a loop's next states depend on its states, with clamps idle and no hold or reset; null if not linearly.
    /// A gain counts as a coefficient that varies even where it follows the states, as an envelope follower's does.
    /// </summary>
    static List<LinearForm>? Linearise(Design design, List<Node> loop, Func<Node, double> coefficient)
    {
        var forms = loop.Where(node => node.Op == Op.State).ToDictionary(state => state, LinearForm.Of);
        HashSet<Node> curved = [];
        LinearForm FormOf(Node node) => forms.TryGetValue(node, out var form) ? form : LinearForm.Zero;
        foreach (var node in loop.Where(node => node.Op != Op.State))
        {
            bool Only(int operand) => node.Operands.Count(forms.ContainsKey) == 1 && forms.ContainsKey(node[operand]);
            var form = node.Op switch
            {
                not (Op.Multiply or Op.Divide) when node.Operands.Any(curved.Contains) => null,
                Op.Multiply when !node.Operands.Any(forms.ContainsKey) =>
                    node[0].Op == Op.Constant || node.Operands.All(curved.Contains) ? null : LinearForm.Zero,
                _ when LinearForm.IsLinear(node) => LinearForm.Combine(node, FormOf),
                Op.Multiply when Only(0) || Only(1) =>
                    LinearForm.Zero.Plus(coefficient(node[Only(0) ? 1 : 0]), forms[node[Only(0) ? 0 : 1]]),
                Op.Divide when Only(0) => LinearForm.Zero.Plus(1 / coefficient(node[1]), forms[node[0]]),
                Op.Min or Op.Max when Only(0) || Only(1) => forms[node[Only(0) ? 0 : 1]],
                Op.Select when Only(1) || Only(2) => forms[node[Only(1) ? 1 : 2]],
                Op.Select when !forms.ContainsKey(node[0]) => Running(node, design, FormOf),
                _ => null,
            };
            if (form is null)
            {
                curved.Add(node);
            }
            else
            {
                forms[node] = form;
            }
        }

        var updates = loop.Where(node => node.Op == Op.State).Select(state => design.States[state.Index].Next).ToList();
        return updates.Exists(curved.Contains) ? null : updates.ConvertAll(FormOf);
    }

    /// <summary>The branch of a select that does not merely hold a state.</summary>
    static LinearForm? Running(Node select, Design design, Func<Node, LinearForm> formOf)
    {
        bool Holds(int branch) => select[branch].Op == Op.State && select[branch].Index is var index
            && (design.States[index].Next is var next
                && (next == select || (next.Op == Op.Select && next.Operands.Contains(select))));
        return Holds(1) || formOf(select[1]) == formOf(select[2]) ? formOf(select[2]) : Holds(2) ? formOf(select[1]) : null;
    }

    static double[]? Gains(List<Node> states, List<LinearForm> updates, Func<Node, Interval> rangeOf)
    {
        var poles = new Poles([.. updates.Select(update => states.Select(update.FactorOf).ToArray())]);
        if (!poles.AreStable)
        {
            return null;
        }

        // Each state's error is a source of its own.
        var errors = states.ConvertAll(state => new Node(state.Id + int.MaxValue / 2, Op.Input, Kind.Real, [], state.Origin));
        var disturbed = updates.Select((update, at) => update.Plus(1, LinearForm.Of(errors[at]))).ToList();
        var system = new LinearSystem(states, disturbed, [updates.ConvertAll(_ => LinearForm.Zero)], [poles]);
        var responses = states.ConvertAll(state => system.Follow([new(state, 1)], new Interval[system.Atoms.Length], states.Count));
        double Size(int at) => rangeOf(states[at]).Magnitude is > 0 and var size ? size : 1;
        return [.. states.Select((_, from) =>
            responses.Select((response, to) => response.Gains[states.Count + from] * Size(from) / Size(to)).Max())];
    }
}
