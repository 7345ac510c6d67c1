using EfcGen.Compiler.Graph;

namespace EfcGen.Compiler.Ranges;

/// <summary>
/// Finds ranges for the states of one feedback loop that no step can leave, and then makes them as small as it can.
/// This is widening with thresholds, here called landmarks, and then narrowing (Blanchet et al. 2003).
/// Each state has two ends, its negated least value and its greatest, so that every end is an upper bound.
/// </summary>
internal sealed partial class Fixpoint
{
    /// <summary>The share by which rounding may carry an end past itself on a step that leaves it where it is.</summary>
    const double Noise = 1e-14;

    const int MaxModes = 8;

    readonly Design design;
    readonly Valuation valuation;
    readonly CancellationToken cancellation;
    readonly Node[] states;
    readonly Node[] operations;
    readonly double[] initial;
    readonly int[] delayed;

    /// <summary>Where an end is likely to be: at the ends of what enters the loop, and for a counter just beside them.</summary>
    readonly double[] landmarks;

    /// <param name="design">The design.</param>
    /// <param name="valuation">Has the final range of all that the loop depends on, and is left with the loop's own.</param>
    /// <param name="loop">The loop's nodes, each after those that it needs on the same step.</param>
    /// <param name="cancellation">Ends the search.</param>
    public Fixpoint(Design design, Valuation valuation, IReadOnlyList<Node> loop, CancellationToken cancellation)
    {
        (this.design, this.valuation, this.cancellation) = (design, valuation, cancellation);
        operations = [.. loop.Where(node => node.Op != Op.State)];

        // A plain delay stands after the state that it copies, so that a bound passes down a delay line in one round.
        var found = loop.Where(node => node.Op == Op.State).ToList();
        var line = new Components(found.Count, at => found.IndexOf(NextOf(found[at])) is >= 0 and var source ? [source] : []);
        states = [.. line.Members.SelectMany(members => members).Select(at => found[at])];
        delayed = [.. states.Select((state, at) => Array.IndexOf(states, NextOf(state), 0, at))];
        initial = Ends(state => Interval.Point(design.States[state.Index].Initial));

        var inside = new HashSet<Node>(loop);
        bool IsOutside(Node node) => !inside.Contains(node);
        landmarks = [.. operations
            .Where(node => node.Op != Op.Multiply)
            .SelectMany(node => node.Operands.Where(IsOutside).SelectMany(operand => Landmarks(node, valuation[operand])))
            .Concat(operations.Any(node => node.Op is Op.BitAnd or Op.BitOr or Op.BitXor) ? BitRanges.Thresholds : [])
            .SelectMany(value => new[] { value, -value })
            .Where(value => Math.Abs(value) < double.PositiveInfinity)
            .Distinct()
            .OrderBy(value => value)];
    }

    public void Solve()
    {
        valuation.Filters.Reopen(states);
        var ends = Shrink(WithEllipsoid(ByModes(Grow())));
        Assume(valuation.IsSharp ? WithSigns(ends) : ends);

        // With the states bounded, their combinations are too, which may narrow what was worked out from them.
        Array.ForEach(states, valuation.Filters.Settle);
        if (states.Length > 1 || valuation.Filters.Follows(states[0]))
        {
            Refresh();
        }
    }

    /// <summary>Whether a range passes 0 by no more than a search or a sum of a filter's response leaves.</summary>
    public static bool NearlyKeepsSign(Interval range) =>
        Math.Min(-range.Lo, range.Hi) is > 0 and var past && past < Probe * range.Magnitude && range.IsFinite;

    /// <summary>Tries 0 for each end that is just past it, so that the lag of a square is not negative.</summary>
    double[] WithSigns(double[] ends)
    {
        bool IsJustPast(int end) => initial[end] <= 0 && ends[end] < ends[end ^ 1] && NearlyKeepsSign(new(-ends[end], ends[end ^ 1]));
        var (trial, rounds) = (ends.Select((value, end) => IsJustPast(end) ? 0 : value).ToArray(), ends.Length);
        return trial.SequenceEqual(ends) ? ends : Try(ends, trial, ref rounds);
    }

    /// <summary>Tries each state of few values as the mode of those that are still unbounded.</summary>
    double[] ByModes(double[] ends)
    {
        bool IsMode(Node state) => state.Kind != Kind.Real && valuation[state].Span.Width is > 0 and < Modes.MaxValues;
        bool IsOpen(Node state) => !valuation[state].Span.IsFinite;
        foreach (var mode in states.Where(IsMode).Take(MaxModes).TakeWhile(_ => states.Any(IsOpen)))
        {
            new Modes(design, valuation, mode, [.. states.Where(IsOpen)], landmarks, Refresh).Narrow();
            ends = Ends(state => valuation[state].Span);
        }

        return ends;
    }

    /// <summary>No box holds a filter that rings, so one whose coefficients vary is left unbounded until here.</summary>
    double[] WithEllipsoid(double[] ends)
    {
        var open = states.Where(state => !valuation[state].Span.IsFinite).ToList();
        var filter = VaryingFilter.Of(design, open, operations, node => valuation[node].Span);
        return filter is not null && Ellipsoid.Enclose(filter, cancellation) is { } radii
            ? Ends(state => open.Contains(state) ? Interval.Around(radii[open.IndexOf(state)]) : valuation[state].Span)
            : ends;
    }

    static double[] Landmarks(Node user, Extent operand) =>
        user.Op == Op.Equal ? [operand.Lo - 1, operand.Lo, operand.Hi, operand.Hi + 1] : [operand.Lo, operand.Hi];

    Node NextOf(Node state) => design.States[state.Index].Next;

    double[] Ends(Func<Node, Interval> rangeOf) => [.. states.Select(rangeOf).SelectMany(range => new[] { -range.Lo, range.Hi })];

    /// <summary>The earlier end that this one copies a step later; negative if there is none.</summary>
    int SourceOf(int end) => 2 * delayed[end / 2] + end % 2;

    bool IsWhole(int end) => states[end / 2].Kind != Kind.Real;

    /// <summary>The larger magnitude of a state's finite ends.</summary>
    static double Scale(double[] ends, int end) =>
        Math.Max(Math.Abs(ends[end]), double.IsInfinity(ends[end ^ 1]) ? 0 : Math.Abs(ends[end ^ 1]));

    /// <summary>The ends that a step passes, of those that are below ends known to hold.</summary>
    List<int> Left(double[] image, double[] ends, double[] known) =>
    [
        .. Enumerable.Range(0, ends.Length)
            .Where(end => SourceOf(end) < 0 && ends[end] < known[end] && image[end] > ends[end] + Noise * Scale(ends, end)),
    ];

    void Assume(double[] ends)
    {
        for (var at = 0; at < states.Length; at++)
        {
            valuation[states[at]] = new Interval(-ends[2 * at], ends[2 * at + 1]);
        }

        Refresh();
    }

    void Refresh()
    {
        cancellation.ThrowIfCancellationRequested();
        valuation.Forget();
        valuation.Update(operations);
    }

    /// <summary>
    /// Bounds on each state after a step, given that all have kept within some ends so far: the least of what one step
    /// can do and of the worst case of a filter, and the latter alone. A delay's ends are first set from those it copies.
    /// </summary>
    (double[] Image, double[] Linear) Step(double[] ends, Func<Node, Interval> reachOf)
    {
        for (var end = 0; end < ends.Length; end++)
        {
            ends[end] = SourceOf(end) < 0 ? ends[end] : Math.Max(initial[end], ends[SourceOf(end)]);
        }

        Assume(ends);
        var (image, linear) = (Ends(state => valuation.Known(state).Refine(valuation[NextOf(state)].Span)), Ends(reachOf));
        for (var end = 0; end < image.Length; end++)
        {
            image[end] = Math.Max(initial[end], SourceOf(end) < 0 ? Math.Min(image[end], linear[end]) : image[SourceOf(end)]);
        }

        return (image, linear);
    }
}
