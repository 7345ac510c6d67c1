using EfcGen.Compiler.Graph;

namespace EfcGen.Compiler.Ranges;

/// <summary>States that feed one another linearly. Whatever else enters them, nonlinear feedback included, is a source.</summary>
/// <param name="States">Its states.</param>
/// <param name="Clock">When it runs.</param>
/// <param name="Poles">Those of its linear part; null if that is too large to tell.</param>
internal sealed record Filter(IReadOnlyList<Node> States, Clock Clock, Poles? Poles)
{
    public bool IsIntegrator =>
        States.Count == 1 && Math.Abs(Clock.UpdateOf(States[0])!.Run.FactorOf(States[0]) - 1) <= Poles.Margin;
}

/// <summary>The worst cases of a design's stable filters, and of combinations of their states and of the delays around them.</summary>
internal sealed class Filters
{
    // States further upstream count as sources, which keeps the work per combination bounded.
    const int MaxFilterStates = 24;
    const int MaxStates = 160;
    const int MaxBlock = 1 << 16;

    readonly Design design;
    readonly Func<Node, Interval> rangeOf;
    readonly Clock free;
    readonly Dictionary<Node, Filter> filters = [];
    readonly HashSet<Node> settled = [];
    readonly HashSet<Node> counters = [];
    readonly HashSet<Node> saturated = [];
    readonly HashSet<Node> followed = [];
    readonly Dictionary<LinearForm, Interval> combinations = [];
    readonly Dictionary<Filter, (LinearSystem System, Interval[] Given, Interval[] Ranges)> solved = [];
    bool isSharp;

    public Filters(Design design, LinearForms forms, Func<Node, Interval> rangeOf)
    {
        (this.design, this.rangeOf, free) = (design, rangeOf, new(design, forms, [], [Beat.Run]));
        var clocks = new Dictionary<string, Clock> { [free.Key] = free };
        foreach (var members in forms.Loops.Members.Where(members => forms.Loops.IsOnCycle(members[0])))
        {
            List<Node> loop = [.. members.OrderBy(id => id).Select(id => design.Nodes[id])];
            var states = loop.FindAll(node => node.Op == Op.State);
            var clock = (states.Count <= Poles.MaxOrder ? Clock.Of(design, forms, loop) : null) ?? free;
            clock = clocks.TryGetValue(clock.Key, out var same) ? same : clocks[clock.Key] = clock;
            if (clock.EverRuns)
            {
                double[] Row(Node state) => [.. states.Select(clock.UpdateOf(state)!.Run.FactorOf)];
                var filter = new Filter(states, clock, states.Count <= Poles.MaxOrder ? new([.. states.Select(Row)]) : null);
                states.ForEach(state => filters[state] = filter);
            }
        }
    }

    /// <summary>The linear loop that a state is in, if any.</summary>
    public Filter? Of(Node state) => filters.TryGetValue(state, out var filter) ? filter : null;

    /// <summary>Whether a node is a state whose history <see cref="Bound"/> can follow.</summary>
    public bool Follows(Node node) => node.Op == Op.State && followed.Contains(node);

    public bool IsSettled(Node state) => settled.Contains(state);

    /// <summary>Starts a pass by the sharper rules.</summary>
    public void Sharpen()
    {
        isSharp = true;
        combinations.Clear();
    }

    /// <summary>Takes note that a state's range is a limit at which it stops, so that it counts the steps of no block.</summary>
    public void Saturate(Node state) => saturated.Add(state);

    /// <summary>Takes note that the ranges of some states are being searched for again, and so do not hold for now.</summary>
    public void Reopen(IReadOnlyList<Node> states)
    {
        if (states.Any(settled.Contains))
        {
            settled.ExceptWith(states);
            counters.ExceptWith(states);
            followed.ExceptWith(states);
            combinations.Clear();
        }
    }

    /// <summary>Takes note that a state, and all that it depends on, have their final ranges.</summary>
    public void Settle(Node state)
    {
        settled.Add(state);
        if (state.Kind == Kind.Integer && Of(state) is not null)
        {
            counters.Add(state);
        }

        // A state that its nonlinear feedback keeps well within its linear worst case says more as a source.
        var reach = Of(state) is { Poles.AreStable: true } ? Reach(state) : Interval.Entire;
        if (Of(state) is null || (reach.IsFinite && reach.Width <= 1.01 * rangeOf(state).Width))
        {
            followed.Add(state);
        }
    }

    /// <summary>Every value of a stable filter's state, for as long as its sources stay in their present ranges.</summary>
    public Interval Reach(Node state) => Tidy(Worst(state));

    /// <summary>
    /// The same, never rounded inwards. An induction needs this: where a source is fed by the state itself, what tidying
    /// takes off may be just what each step adds.
    /// </summary>
    public Interval OuterReach(Node state) => Worst(state) is { IsFinite: true } worst ? worst.Hull(Tidy(worst)) : Interval.Entire;

    /// <summary>The range of the sum of those terms of a form that this <see cref="Follows"/>.</summary>
    public Interval Bound(LinearForm form)
    {
        var combination = new LinearForm(0, Array.FindAll(form.Terms, term => Follows(term.Atom)));
        if (!combinations.TryGetValue(combination, out var bound))
        {
            // The clock that governs is that of the filter furthest downstream.
            var states = combination.Terms.Select(term => term.Atom).ToList();
            var last = states.Where(filters.ContainsKey).OrderBy(state => NextOf(state).Id).LastOrDefault();
            var system = SystemOf([], last is null ? free : filters[last].Clock, states);
            var inside = combination.Terms.ToLookup(term => Array.IndexOf(system.Atoms, term.Atom, 0, system.Order) >= 0);
            var isDelayLine = system.Atoms
                .Take(system.Order)
                .All(state => Of(state) is null && !LinearForm.IsLinear(NextOf(state)));
            combinations[combination] = bound = isDelayLine
                ? Interval.Entire
                : Tidy(system.Follow(inside[true], RangesOf(system, 0), 0).Range) + Sum(new(0, [.. inside[false]]));
        }

        return bound;
    }

    /// <summary>The range of a form whose atoms are taken as unrelated.</summary>
    public Interval Sum(LinearForm form) =>
        form.Terms.Aggregate(Interval.Point(form.Constant), (sum, term) => sum + term.Factor * RangeOf(term.Atom));

    Interval Worst(Node state)
    {
        if (Of(state) is not { Poles.AreStable: true } filter)
        {
            return Of(state) switch
            {
                { IsIntegrator: true } integrator => Counted(state, integrator.Clock),
                { Poles: not null } unstable when isSharp => Restarted(state, unstable),
                _ => Interval.Entire,
            };
        }

        var (system, given, ranges) = solved.TryGetValue(filter, out var last)
            ? last
            : (SystemOf(filter.States, filter.Clock), [], []);
        var now = RangesOf(system, unknown: filter.States.Count);
        if (!now.SequenceEqual(given))
        {
            // Each state is within its own response plus a small share of the largest, which bounds the largest.
            var responses = filter.States.Select(member => system.Follow([new(member, 1)], now, filter.States.Count)).ToList();
            var largest = responses.Max(response => response.Range.Magnitude) / (1 - responses.Max(response => response.Leftover));
            var any = largest >= 0 ? Interval.Around(largest) : Interval.Entire;
            ranges = [.. responses.Select(response => response.Range + response.Leftover * any)];
            solved[filter] = (system, now, ranges);
        }

        return ranges[Array.IndexOf(system.Atoms, state)];
    }

    /// <summary>The most steps that a clock can run between restarts: for as long as a bounded counter on it moves.</summary>
    double? LongestRun(Clock clock) => clock.Readings
        .Where(settled.Contains)
        .Union(counters)
        .Except(saturated)
        .Select(counter => (Span: rangeOf(counter).Width, Step: clock.UpdateOf(counter)?.Run.Plus(-1, LinearForm.Of(counter))))
        .Where(counter => counter.Step is { Terms.Length: 0, Constant: not 0 })
        .Min(counter => (double?)(counter.Span / Math.Abs(counter.Step!.Constant)));

    /// <summary>A sum over a block of samples.</summary>
    Interval Counted(Node state, Clock clock)
    {
        var update = clock.UpdateOf(state)!;
        var start = update.Restarts.Select(Sum).Aggregate(Interval.Point(design.States[state.Index].Initial), (a, b) => a.Hull(b));
        return LongestRun(clock) is { } runs and < double.PositiveInfinity
            ? start + runs * Sum(update.Run.Plus(-1, LinearForm.Of(state))).Hull(default)
            : Interval.Entire;
    }

    /// <summary>A filter that is restarted for each block, as Goertzel's is, need not be stable: its response is cut short.</summary>
    Interval Restarted(Node state, Filter filter)
    {
        if (LongestRun(filter.Clock) is not ({ } runs and <= MaxBlock))
        {
            return Interval.Entire;
        }

        var system = SystemOf(filter.States, filter.Clock);
        return system.Within([new(state, 1)], RangesOf(system, unknown: filter.States.Count), (int)Math.Ceiling(runs));
    }

    Node NextOf(Node state) => design.States[state.Index].Next;

    /// <summary>An atom that never matters adds nothing.</summary>
    Interval RangeOf(Node atom) => rangeOf(atom).IsEmpty ? default : rangeOf(atom);

    /// <summary>A slow pole magnifies the rounding of its coefficient, which would make a gain of 1 into 1.0000000001.</summary>
    static Interval Tidy(Interval range)
    {
        var grain = Math.Pow(10, Math.Floor(Math.Log10(range.Magnitude)) - 3);
        double Snap(double end) =>
            Decimals.Round(end, grain) is var round && Math.Abs(round - end) <= 4e-10 * Math.Abs(end) ? round : end;
        return range.IsFinite ? range.Map(Snap) : Interval.Entire;
    }

    Interval[] RangesOf(LinearSystem system, int unknown) =>
        [.. system.Atoms.Select((atom, column) => column < unknown ? default : RangeOf(atom))];

    /// <summary>Some states, and as many as follow the same clock of the states that are wanted and of those upstream.</summary>
    LinearSystem SystemOf(IReadOnlyList<Node> first, Clock clock, IEnumerable<Node>? wanted = null)
    {
        var (states, taken) = (first.ToList(), new HashSet<Node>(first));
        var loops = first.Take(1).Select(state => filters[state]).ToList();
        void Take(Node atom)
        {
            if (!Follows(atom) || taken.Contains(atom) || states.Count >= MaxStates || clock.UpdateOf(atom) is not { } update)
            {
                return;
            }

            var filter = Of(atom);
            var hasRoom = loops.Sum(loop => loop.States.Count) < MaxFilterStates;
            if (filter is null ? update.Run.FactorOf(atom) == 0 : filter.Clock == clock && hasRoom)
            {
                states.AddRange(filter?.States ?? [atom]);
                taken.UnionWith(filter?.States ?? [atom]);
                loops.AddRange(filter is null ? [] : [filter]);
            }
        }

        wanted?.ToList().ForEach(Take);
        for (var at = 0; at < states.Count; at++)
        {
            Array.ForEach(clock.UpdateOf(states[at])!.Run.Terms, term => Take(term.Atom));
        }

        var updates = states.ConvertAll(state => clock.UpdateOf(state)!);
        var restarts = Enumerable.Range(0, updates.FirstOrDefault()?.Restarts.Count ?? 0).Select(at =>
            updates.ConvertAll(update => update.Restarts[at]));
        var initial = states.ConvertAll(state => new LinearForm(design.States[state.Index].Initial, []));
        return new(states, updates.ConvertAll(update => update.Run), [initial, .. restarts], loops.ConvertAll(loop => loop.Poles!));
    }
}
