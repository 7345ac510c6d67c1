using EfcGen.Compiler.Graph;

namespace EfcGen.Compiler.Ranges;

/// <summary>
/// Bounds a difference of sums that wrap, as at the output of a CIC filter (Hogenauer 1981). A wrap changes a value only by
/// multiples of its type's size. So where the same arithmetic without wraps has a finite impulse response and fits the type,
/// the two agree. The response is followed back in time from each phase of the design's counters.
/// </summary>
internal sealed class Congruences(Valuation valuation)
{
    const int MaxPeriod = 4096;
    const int MaxWork = 2_000_000;
    const int MaxNesting = 64;

    /// <summary>Whole factors up to this size cancel exactly in doubles.</summary>
    const double MaxFactor = 1e12;

    readonly Dictionary<Node, Interval> bounds = [];
    readonly Dictionary<(Node Value, int Outcome, int Bits), LinearForm> steps = [];
    Timetable? timetable;
    int work;

    Timetable Times => timetable ??= new(valuation, MaxPeriod);

    /// <summary>A range of an <see cref="Op.Overflow"/> node, from final ranges of what comes before its loop.</summary>
    public Interval Bound(Node wrap)
    {
        if (!bounds.TryGetValue(wrap, out var bound))
        {
            bound = Interval.Empty;
            foreach (var time in Times.When(valuation.Guards.Home(wrap)).TakeWhile(_ => bound.IsEmpty || wrap.WholeType.Holds(bound)))
            {
                bound = bound.Hull(Follow(wrap, time));
            }

            bounds[wrap] = bound = !bound.IsEmpty && wrap.WholeType.Holds(bound) ? bound : Interval.Entire;
        }

        return bound;
    }

    /// <summary>The values without wraps on the steps at one time of the timetable.</summary>
    Interval Follow(Node wrap, int start)
    {
        var (hull, met) = (Interval.Empty, new HashSet<Node>());
        var pending = new Stack<(LinearForm Form, Interval Sum, int Time, int Age)>([(FormAt(wrap[0], start, wrap), default, start, 0)]);
        while (pending.Count > 0)
        {
            var (form, sum, time, age) = pending.Pop();
            var row = Array.FindAll(form.Terms, term => term.Atom.Op == Op.State && IsFollowed(term.Atom, wrap));
            var sources = form.Plus(-1, new(0, row));
            sum += valuation.Filters.Sum(sources);
            met.UnionWith(row.Select(term => term.Atom));

            // A response of n states that ends at all ends within n periods.
            if ((work += 1 + form.Terms.Length) > MaxWork || age > (met.Count + 1) * Times.Length
                || sources.Terms.Any(term => IsUnsettled(term.Atom, wrap)) || row.Any(term => Math.Abs(term.Factor) > MaxFactor))
            {
                return Interval.Entire;
            }

            if (row.Length == 0 || time == 0)
            {
                hull = hull.Hull(sum + Interval.Point(row.Sum(term => term.Factor * StateOf(term.Atom).Initial)));
            }

            foreach (var before in row.Length == 0 ? [] : Times.Before(time))
            {
                var earlier =
                    row.Aggregate(LinearForm.Zero, (all, term) => all.Plus(term.Factor, FormAt(StateOf(term.Atom).Next, before, wrap)));
                pending.Push((earlier, sum, before, age + 1));
            }
        }

        return hull;
    }

    State StateOf(Node state) => valuation.Design.States[state.Index];

    bool IsUnsettled(Node node, Node wrap) => valuation.Loops[node.Id] >= valuation.Loops[wrap.Id];

    /// <summary>What is known to stay clear of wrapping says more as a source.</summary>
    bool IsFollowed(Node node, Node wrap) =>
        node.Kind == Kind.Integer && (IsUnsettled(node, wrap) || valuation[node].Span.Width >= wrap.WholeType.Range.Width);

    /// <summary>A value at a time, up to multiples of the size of a wrap's type.</summary>
    LinearForm FormAt(Node value, int time, Node wrap)
    {
        var (forms, key) = (valuation.Forms, (value, Times.OutcomeAt(time), wrap.WholeType.Bits));
        LinearForm? Opened(Node atom) => atom.Op switch
        {
            Op.Overflow when atom.WholeType.Bits >= wrap.WholeType.Bits => forms[atom[0]],
            Op.Select when Times.Holds(atom[0], time) is { } holds => forms.Branch(atom, holds),
            _ => null,
        };
        return steps.TryGetValue(key, out var form) ? form : steps[key] = forms[value].Substitute(Opened, MaxNesting);
    }
}
