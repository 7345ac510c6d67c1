using EfcGen.Compiler.Graph;

namespace EfcGen.Compiler.Ranges;

/// <summary>
/// Bounds states by keeping their ranges apart for each value of a mode. A timer that one mode loads and another counts
/// down needs this: it is at least 1 in the counting mode, and no one range for all modes says so.
/// </summary>
/// <param name="design">The design.</param>
/// <param name="valuation">Has ranges that hold of every state.</param>
/// <param name="mode">A state with few values.</param>
/// <param name="timers">The states to bound.</param>
/// <param name="landmarks">Where an end is likely to be, in ascending order.</param>
/// <param name="refresh">Works out the loop's operations from the ranges that its states have in the valuation.</param>
internal sealed class Modes(Design design, Valuation valuation, Node mode, Node[] timers, double[] landmarks, Action refresh)
{
    public const int MaxValues = 64;

    const int MaxSteps = 2000;
    const int MaxBranches = 256;

    /// <summary>How often other modes may widen a mode's range of a timer before an end that still moves is given up.</summary>
    const int MaxArrivals = 24;

    static readonly bool[] Outcomes = [true, false];

    readonly Interval values = valuation[mode].Span;
    readonly Interval[] known = [.. timers.Select(timer => valuation[timer].Span)];
    readonly Dictionary<(long Mode, int Timer), int> arrivals = [];
    readonly Dictionary<long, Interval[]> boxes = [];
    readonly List<long> pending = [];

    /// <summary>Leaves the valuation with ranges of the timers that hold in all modes, and no wider than they were.</summary>
    public void Narrow()
    {
        double Initial(Node state) => design.States[state.Index].Initial;
        Arrive((long)Initial(mode), [.. timers.Select(Initial).Select(Interval.Point)]);
        for (var steps = 0; pending.Count > 0 && steps < MaxSteps; steps++)
        {
            Advance(pending[0]);
        }

        valuation[mode] = values;
        Assume(pending.Count > 0 ? known : boxes.Values.Aggregate(Hull));
    }

    static Interval[] Hull(Interval[] a, Interval[] b) => [.. a.Zip(b, (one, other) => one.Hull(other))];

    void Assume(Interval[] box)
    {
        for (var at = 0; at < timers.Length; at++)
        {
            valuation[timers[at]] = box[at].Refine(known[at]);
        }

        refresh();
    }

    /// <summary>Widens a mode's box until the steps that stay in the mode keep to it, then follows those that leave.</summary>
    void Advance(long from)
    {
        var box = boxes[from];
        valuation[mode] = Interval.Point(from);
        Assume(box);
        var steps = Transitions().ToList();
        var stayed = steps.Where(step => step.To == from).Select(step => step.Box).Aggregate(box, Hull);
        if (!stayed.SequenceEqual(box))
        {
            boxes[from] = [.. box.Zip(stayed, (old, now) => new Interval(-Widen(-old.Lo, -now.Lo), Widen(old.Hi, now.Hi)))];
            return;
        }

        pending.Remove(from);
        steps.ForEach(step => Arrive(step.To, step.Box));
    }

    double Widen(double old, double now) =>
        now > old ? landmarks.Where(landmark => landmark >= now).DefaultIfEmpty(double.PositiveInfinity).First() : old;

    void Arrive(long to, Interval[] box)
    {
        if (boxes.TryGetValue(to, out var old))
        {
            box = Hull(old, box);
            var moved = Enumerable.Range(0, box.Length).Where(at => box[at] != old[at]).ToList();
            if (moved.Count == 0)
            {
                return;
            }

            foreach (var at in moved)
            {
                arrivals[(to, at)] = arrivals.TryGetValue((to, at), out var count) ? count + 1 : 1;
                box[at] = count < MaxArrivals ? box[at] : Interval.Entire;
            }
        }

        boxes[to] = box;
        pending.Remove(to);
        pending.Add(to);
    }

    /// <summary>Each mode that a step can lead to, with the timers' ranges on that way there.</summary>
    IEnumerable<(long To, Interval[] Box)> Transitions()
    {
        var (next, always) = (design.States[mode.Index].Next, valuation.Guards.Home(mode));
        List<(Premises Premises, Interval Range)> ways = mode.Kind == Kind.Integer
            ? Branches(next, always)
            : [(always.With(next, false), Interval.Point(0)), (always.With(next, true), Interval.Point(1))];
        foreach (var (scope, range) in ways.Where(way => !way.Range.IsEmpty && valuation.SituationsOf(way.Premises).Count > 0))
        {
            Interval[] box = [.. timers.Select(timer =>
                Branches(design.States[timer.Index].Next, scope).Aggregate(Interval.Empty, (hull, way) => hull.Hull(way.Range)))];
            var targets = range.Refine(values);
            for (var to = (long)targets.Lo; to <= targets.Hi && !box.Any(timer => timer.IsEmpty); to++)
            {
                yield return (to, box);
            }
        }
    }

    /// <summary>The ways through the selects at the top of a value, each with the range that the value then has.</summary>
    List<(Premises Premises, Interval Range)> Branches(Node root, Premises outer)
    {
        List<(Premises, Interval)> found = [];
        var spare = MaxBranches;
        void Follow(Node node, Premises scope)
        {
            if (node.Op != Op.Select || spare-- <= 0)
            {
                found.Add((scope, valuation.View(node, scope).Span));
                return;
            }

            var truth = valuation.View(node[0], scope);
            foreach (var holds in Outcomes.Where(truth.Allows))
            {
                Follow(node[holds ? 1 : 2], truth.Span.IsPoint ? scope : scope.With(node[0], holds));
            }
        }

        Follow(root, outer);
        return found;
    }
}
