using EfcGen.Compiler.Graph;

namespace EfcGen.Compiler.Ranges;

/// <summary>
/// The ranges of one graph, by abstract interpretation (Cousot and Cousot 1977), one feedback loop after another.
/// The first pass decides the ports, whose scales firmware may rely on, so its rules must never change.
/// New rules go in the second pass, behind <see cref="Valuation.IsSharp"/>.
/// </summary>
internal sealed class Solution
{
    readonly CancellationToken cancellation;
    readonly List<Node[]> components;
    readonly List<Finding> findings = [];

    /// <param name="design">The design.</param>
    /// <param name="cancellation">Ends the search.</param>
    /// <param name="states">Ranges that the states are already known to keep.</param>
    public Solution(Design design, CancellationToken cancellation, IReadOnlyList<Interval>? states = null)
    {
        (Design, this.cancellation, Valuation) = (design, cancellation, new(design));
        var needs = new Components(design.Nodes.Count, id => Valuation.Guards.Needs(design.Nodes[id]).Select(node => node.Id));
        components =
            [.. Valuation.Loops.Members.Select(members => members.OrderBy(id => needs[id]).Select(id => design.Nodes[id]).ToArray())];
        foreach (var state in design.Nodes.Where(node => node.Op == Op.State && states is not null))
        {
            Valuation.Confine(state, states![state.Index]);
        }

        components.ForEach(Solve);
        FirstPass = FirstPassRanges();
        Revisit(_ => false);
        foreach (var node in design.Nodes)
        {
            cancellation.ThrowIfCancellationRequested();
            findings.Add(Finding.Of(node, Valuation, operand => findings[operand.Id].Value));
        }

        var nodes = design.Nodes.Where(node => node.Op == Op.State).ToDictionary(state => state.Index);
        States = [.. design.States.Select((state, at) => (nodes.TryGetValue(at, out var node) ? this[node].Value : Reached(state)).Span)];
        Outputs = [.. design.Outputs.Select(output => this[output.Value].Value.Span)];
    }

    public Design Design { get; }

    public Valuation Valuation { get; }

    public IReadOnlyList<Interval> States { get; }

    public IReadOnlyList<Interval> Outputs { get; }

    /// <summary>The outputs' ranges by the first pass alone.</summary>
    public IReadOnlyList<Interval> FirstPass { get; }

    /// <summary>Whether the states and the outputs are, whatever lies between them.</summary>
    public bool IsBounded => !States.Concat(Outputs).Any(range => Hazards.IsHuge(range));

    public Finding this[Node node] => findings[node.Id];

    /// <summary>Another pass over <see cref="Valuation"/>, by the sharper rules and within the ranges so far.</summary>
    /// <param name="confine">Given each loop or lone node once it is solved. It is solved again for as long as this returns true.</param>
    public void Revisit(Func<IReadOnlyList<Node>, bool> confine)
    {
        Valuation.Sharpen();
        foreach (var members in components)
        {
            if (!IsLoop(members) || CanImprove(members))
            {
                Solve(members);
            }

            while (confine(members))
            {
                Solve(members);
            }
        }
    }

    /// <summary>By output. The first pass finds no bound for what depends on a call that it has no rule for.</summary>
    Interval[] FirstPassRanges()
    {
        var isBeyond = new bool[components.Count];
        for (var at = 0; at < components.Count; at++)
        {
            var sources = components[at].SelectMany(node => node.Op == Op.State ? [Design.States[node.Index].Next] : node.Operands);
            isBeyond[at] = components[at].Any(node => node.Op != Op.Constant && node.Origin.IsBeyondFirstPass)
                || sources.Any(source => isBeyond[Valuation.Loops[source.Id]]);
        }

        return [.. Design.Outputs.Select(output =>
            isBeyond[Valuation.Loops[output.Value.Id]] ? Interval.Entire : Valuation[output.Value].Span)];
    }

    bool IsLoop(Node[] members) => Valuation.Loops.IsOnCycle(members[0].Id);

    Extent Reached(State state) => Valuation[state.Next].Hull(Interval.Point(state.Initial));

    /// <summary>One step from the ranges that a loop has shows whether another search, which takes hundreds, could gain anything.</summary>
    bool CanImprove(Node[] loop)
    {
        const double LeastGain = 0.01;
        static bool HasFallen(double before, double after) => after < before && !(before - after <= LeastGain * Math.Abs(after));

        var before = Array.ConvertAll(loop, node => Valuation[node]);
        Valuation.Forget();
        Valuation.Update(loop.Where(node => node.Op != Op.State));
        return loop.Any(node => node.Op == Op.State && (Hazards.IsHuge(Valuation[node]) || Fixpoint.NearlyKeepsSign(Valuation[node].Span)))
            || loop.Where((node, at) => HasFallen(before[at].Hi, Valuation[node].Hi) || HasFallen(-before[at].Lo, -Valuation[node].Lo))
                .Any()
            || loop.SelectMany(node => node.Operands).Any(operand => Valuation.Narrowing(operand) > LeastGain);
    }

    void Solve(Node[] members)
    {
        cancellation.ThrowIfCancellationRequested();
        if (IsLoop(members))
        {
            new Fixpoint(Design, Valuation, members, cancellation).Solve();
        }
        else if (members[0] is { Op: Op.State } state)
        {
            Valuation[state] = Reached(Design.States[state.Index]);
            Valuation.Filters.Settle(state);
        }
        else
        {
            Valuation.Update(members);
        }
    }
}
