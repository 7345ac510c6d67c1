using EfcGen.Compiler.Diagnostics;
using EfcGen.Compiler.Graph;

namespace EfcGen.Compiler.Ranges;

/// <summary>Finds the range of every value of a design, over all inputs, all tunings and all time.</summary>
internal static class RangeAnalysis
{
    /// <exception cref="RefusalException">A value is unbounded, or a division, a root or an index can be undefined.</exception>
    public static RangedDesign Run(Design design, CancellationToken cancellation = default)
    {
        var valuation = new Valuation(design);
        var needs = new Components(design.Nodes.Count, id => valuation.Guards.Needs(design.Nodes[id]).Select(node => node.Id));
        var loops = Components.Of(design, valuation.Guards.Needs);
        foreach (var members in loops.Members)
        {
            cancellation.ThrowIfCancellationRequested();
            var first = design.Nodes[members[0]];
            if (loops.IsOnCycle(first.Id))
            {
                Node[] loop = [.. members.OrderBy(id => needs[id]).Select(id => design.Nodes[id])];
                new Fixpoint(design, valuation, loop, cancellation).Solve();
            }
            else if (first.Op == Op.State)
            {
                valuation[first] = Reached(design.States[first.Index], valuation);
                valuation.Filters.Settle(first);
            }
            else
            {
                valuation.Update([first]);
            }
        }

        var findings = Findings(design, valuation, cancellation);
        if (new Hazards(design, valuation, findings, loops).Problems() is { Count: > 0 } problems)
        {
            throw new RefusalException(problems);
        }

        Interval[] states = [.. design.States.Select(state => Reached(state, valuation).Span)];
        var ranges = new List<NodeRange>(design.Nodes.Count);
        foreach (var node in design.Nodes)
        {
            ranges.Add(RangeOf(node, findings[node.Id], ranges));
            if (node.Op == Op.State)
            {
                states[node.Index] = ranges[node.Id].Value;
            }
        }

        return new(design, ranges, states, NoiseGains.Of(design, node => ranges[node.Id].Value), valuation.Arrays, valuation.Windows);
    }

    static Extent Reached(State state, Valuation valuation) => valuation[state.Next].Hull(Interval.Point(state.Initial));

    /// <summary>Looks at each node once more in each scope where it matters, which may say more than what they share.</summary>
    static List<Finding> Findings(Design design, Valuation valuation, CancellationToken cancellation)
    {
        var findings = new List<Finding>(design.Nodes.Count);
        foreach (var node in design.Nodes)
        {
            cancellation.ThrowIfCancellationRequested();
            var scopes = valuation.Guards.Alternatives(node);
            Extent Over(Func<Scope, Extent> extent) => scopes.Aggregate(Extent.Empty, (hull, scope) => hull.Hull(extent(scope)));

            var value = scopes.Count == 1
                ? valuation[node]
                : valuation[node].Refine(Over(scope => valuation.Evaluate(node, scope)));
            Extent[] operands = [.. node.Operands.Select((operand, at) =>
                findings[operand.Id].Value.Refine(Over(scope => valuation.View(operand, scope.Of(node, at)))))];
            var clearance = value.IsEmpty ? 0 : node.Op switch
            {
                Op.Divide => operands[1].Gap,
                Op.Hypot => value.Lo,
                Op.Atan2 =>
                    scopes.SelectMany(valuation.SituationsOf).Select(situation => situation.Clearance(node)).DefaultIfEmpty().Min(),
                _ => 0,
            };
            var isMoot = node.Op is not (Op.Select or Op.And or Op.Or) && operands.Any(operand => operand.IsEmpty);
            findings.Add(new(isMoot ? Extent.Empty : value, operands, clearance));
        }

        return findings;
    }

    /// <summary>A value that never matters is given a harmless point, since the code still works it out.</summary>
    static NodeRange RangeOf(Node node, Finding finding, List<NodeRange> earlier)
    {
        static Interval Plain(Interval range) => range.Map(end => Math.Abs(end) < 1 / Hazards.Huge ? 0 : end);
        Interval Seen(int at) =>
            finding.Value.IsEmpty || finding.Operands[at].IsEmpty ? earlier[node[at].Id].Value : Plain(finding.Operands[at].Span);
        Interval[] operands = [.. node.Operands.Select((_, at) => Seen(at))];
        if (!finding.Value.IsEmpty)
        {
            operands = node.Op == Op.Sqrt ? [Interval.AtLeast(0).Refine(operands[0])] : operands;
            return new(Plain(finding.Value.Span), operands, finding.Clearance);
        }

        var point = Interval.Point(node.Op == Op.Subscript || node.Op == Op.Element ? 0 : 1);
        var value = node.Op == Op.Element ? Interval.Point(node.Table[0]) : point;
        return new(value, [.. node.Operands.Select((operand, at) => operand.Op == Op.Constant ? operands[at] : point)], 1);
    }
}

/// <summary>A <see cref="NodeRange"/> before it is known to be finite and defined; empty for what never matters.</summary>
internal sealed record Finding(Extent Value, IReadOnlyList<Extent> Operands, double Clearance);
