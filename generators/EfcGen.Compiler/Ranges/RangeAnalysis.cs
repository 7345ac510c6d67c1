using EfcGen.Compiler.Diagnostics;
using EfcGen.Compiler.Graph;

namespace EfcGen.Compiler.Ranges;

/// <summary>What is proven of a design's states and outputs, whether or not that is enough to compile it.</summary>
/// <param name="States">By state. An end is infinite where no bound was found.</param>
/// <param name="NeedLimits">The states that each need a limit for all to be bounded.</param>
/// <param name="Outputs">By output, the sharpest range.</param>
/// <param name="Ports">By output, the range that decides its port.</param>
/// <param name="NeedRanges">The outputs that have no bound even once those states have limits.</param>
internal sealed record RangeSurvey(
    IReadOnlyList<Interval> States,
    IReadOnlyList<int> NeedLimits,
    IReadOnlyList<Interval> Outputs,
    IReadOnlyList<Interval> Ports,
    IReadOnlyList<int> NeedRanges);

/// <summary>Finds the range of every value of a design, over all inputs, all tunings and all time.</summary>
internal static class RangeAnalysis
{
    /// <summary>One round guards domains, one more the division inside a tangent, and one more what is still too large.</summary>
    const int MaxGuardRounds = 3;

    /// <exception cref="RefusalException">A state or an output is unbounded, or an index can be out of range.</exception>
    public static RangedDesign Run(Design design, CancellationToken cancellation = default)
    {
        var (solution, ports) = Solve(design, cancellation);
        if (!solution.IsBounded)
        {
            throw new RefusalException(Hazards.Sorted(new Diagnosis(ToBlame(solution, cancellation)).Problems));
        }

        List<Problem> warnings = [.. IntegerWraps.Warnings(solution)];
        for (var round = 0; round < MaxGuardRounds && DomainGuards.Apply(solution, warnings) is { } guarded; round++)
        {
            solution = new(guarded, cancellation, solution.States);
        }

        if (Hazards.Errors(solution).Concat(Hazards.TooLarge(solution)).ToList() is { Count: > 0 } errors)
        {
            throw new RefusalException(Hazards.Sorted(errors));
        }

        return Describe(solution) with { PortRanges = [.. ports.Select(Plain)], Warnings = Hazards.Sorted(warnings) };
    }

    /// <param name="design">The design.</param>
    /// <param name="states">The states to report on. Passes may since have added others, or dropped some, which then need no bound.</param>
    /// <param name="cancellation">Ends the search.</param>
    public static RangeSurvey Survey(Design design, IReadOnlyList<State> states, CancellationToken cancellation = default)
    {
        static Interval Opened(Interval range) =>
            Plain(range).Map(end => Math.Abs(end) > Hazards.Huge ? end * double.PositiveInfinity : end);

        var (solution, ports) = Solve(design, cancellation);
        solution = solution.IsBounded ? solution : ToBlame(solution, cancellation);
        var diagnosis = new Diagnosis(solution);
        var ranges = solution.Design.States.Zip(solution.States, (state, range) => (state.Signal, range))
            .ToLookup(each => each.Signal, each => each.range);
        var unlimited = new HashSet<Signal>(diagnosis.States.Select(index => solution.Design.States[index].Signal));
        return new(
            [.. states.Select(state => Opened(ranges[state.Signal].DefaultIfEmpty(Interval.Entire).First()))],
            [.. Enumerable.Range(0, states.Count).Where(index => unlimited.Contains(states[index].Signal))],
            [.. solution.Outputs.Select(Opened)],
            [.. ports.Select(Opened)],
            diagnosis.Outputs);
    }

    /// <summary>
    /// The ranges, and by output the one that decides its port: the first pass's if that is bounded, and else the second's.
    /// </summary>
    static (Solution Solution, Interval[] Ports) Solve(Design design, CancellationToken cancellation)
    {
        static bool IsAccepted(Solution solution) => solution.IsBounded && !Hazards.Errors(solution).Any();

        var onBits = IntegerWraps.Solve(BitForms.AsBits(design), cancellation);
        var hasInferredPort = design.Outputs.Any(output => output is { Range: null, Signal: { IsAngle: false, Kind: not Kind.Boolean } });
        var plain = BitForms.AreIn(design) && (hasInferredPort || !IsAccepted(onBits))
            ? IntegerWraps.Solve(BitForms.AsArithmetic(design), cancellation)
            : onBits;
        var isPlainAccepted = plain != onBits && IsAccepted(plain);
        var solution = isPlainAccepted && !IsAccepted(onBits) ? plain : onBits;
        if (!solution.IsBounded && Phases.Wrap(solution) is { } wrapped)
        {
            return Solve(wrapped with { WithRings = design.WithRings }, cancellation);
        }

        var first = hasInferredPort && design.WithRings is { } written
            ? Solve(written, cancellation).Ports
            : (isPlainAccepted ? plain : onBits).FirstPass;
        return (solution, [.. first.Zip(solution.Outputs, (range, sharper) => Hazards.IsHuge(range) ? sharper : range)]);
    }

    /// <summary>In a design that is refused, a counter that seems not meant to wrap is more likely to lack a limit.</summary>
    static Solution ToBlame(Solution solution, CancellationToken cancellation)
    {
        var suspects = IntegerWraps.Suspects(solution).ToList();
        var strict = suspects.Count == 0 ? solution : new(IntegerWraps.Without(solution.Design, suspects), cancellation);
        return strict.IsBounded ? solution : strict;
    }

    static RangedDesign Describe(Solution solution)
    {
        var (design, valuation) = (solution.Design, solution.Valuation);
        Interval[] states = [.. solution.States];
        var ranges = new List<NodeRange>(design.Nodes.Count);
        foreach (var node in design.Nodes)
        {
            ranges.Add(RangeOf(node, solution[node], ranges));
            if (node.Op == Op.State)
            {
                states[node.Index] = ranges[node.Id].Value;
            }
        }

        return new(design, ranges, states, NoiseGains.Of(design, node => ranges[node.Id].Value), valuation.Arrays, valuation.Windows);
    }

    /// <summary>A hair's breadth is 0 to the later stages.</summary>
    static Interval Plain(Interval range) => range.Map(end => Math.Abs(end) < 1 / Hazards.Huge ? 0 : end);

    /// <summary>A value that never matters is given a harmless point, since the code still works it out.</summary>
    static NodeRange RangeOf(Node node, Finding finding, List<NodeRange> earlier)
    {
        Interval Seen(int at) =>
            finding.Value.IsEmpty || finding.Operands[at].IsEmpty ? earlier[node[at].Id].Value : Plain(finding.Operands[at].Span);
        Interval[] operands = [.. node.Operands.Select((_, at) => Seen(at))];
        if (!finding.Value.IsEmpty)
        {
            operands = node.Function is { } function ? [function.Domain.Refine(operands[0]), .. operands.Skip(1)] : operands;
            return new(Plain(finding.Value.Span), operands, finding.Clearance);
        }

        var point = Interval.Point(node.Op == Op.Subscript || node.Op == Op.Element ? 0 : 1);
        var value = node.Op == Op.Element ? Interval.Point(node.Table[0]) : point;
        return new(value, [.. node.Operands.Select((operand, at) => operand.Op == Op.Constant ? operands[at] : point)], 1);
    }
}
