using EfcGen.Compiler.Graph;

namespace EfcGen.Compiler.Ranges;

/// <summary>
/// A running sum: a state that gains each value as it enters a ring buffer or a delay line, and loses it as it leaves.
/// It looks like an integrator, but is always an offset plus a multiple of the sum of what the buffer holds.
/// </summary>
/// <param name="Sum">The state.</param>
/// <param name="Update">The node that gives it its new value.</param>
/// <param name="Gain">The multiple.</param>
/// <param name="Elements">The states of the buffer. In a delay line the first is the newest.</param>
/// <param name="Leaving">The element that it drops.</param>
internal sealed record Window(Node Sum, Node Update, double Gain, IReadOnlyList<Node> Elements, Node Leaving)
{
    public const int MaxTerms = 16;

    /// <summary>The limits that the design puts on the sum. If one acts, it changes the offset.</summary>
    public Interval Limits { get; private init; }

    public static IReadOnlyList<Window> FindAll(Design design, LinearForms forms, StateArrays arrays, Guards guards)
    {
        var states = design.Nodes.Where(node => node.Op == Op.State).ToDictionary(state => state.Index);
        List<Window> windows = [];
        foreach (var sum in states.Values)
        {
            var (update, limits) = UpdateOf(design, sum);
            var change = forms[update.Value].Plus(-1, LinearForm.Of(sum));
            var home = guards.Home(update.Value);
            var mattersWhileHeld = update.Gates.Any(gate => home.With(gate.Condition, gate.Holds) != home);
            if (change.FactorOf(sum) != 0 || change.Terms.Length > MaxTerms || mattersWhileHeld)
            {
                continue;
            }

            windows.AddRange((
                from term in change.Terms
                from buffer in Buffer.Rings(term.Atom, update, arrays, states).Concat(Buffer.Lines(term.Atom, update, design))
                where change.Plus(term.Factor, forms[buffer.Entering].Plus(-1, LinearForm.Of(term.Atom))) == LinearForm.Zero
                select new Window(sum, update.Value, -term.Factor, buffer.Elements, term.Atom) { Limits = limits }).Take(1));
        }

        return windows;
    }

    /// <summary>A state's update within its conditions and its constant limits, of which either may be infinite.</summary>
    public static (GatedUpdate Update, Interval Limits) UpdateOf(Design design, Node state)
    {
        List<(Node, bool)> gates = [];
        var (value, lo, hi) = (design.States[state.Index].Next, double.NegativeInfinity, double.PositiveInfinity);
        while (true)
        {
            if (value.Op is Op.Min or Op.Max && value[1].Op == Op.Constant)
            {
                (lo, hi) = value.Op == Op.Max ? (Math.Max(lo, value[1].Value), hi) : (lo, Math.Min(hi, value[1].Value));
                value = value[0];
            }
            else if (value.Op == Op.Select && (value[1] == state || value[2] == state))
            {
                gates.Add((value[0], value[2] == state));
                value = value[value[2] == state ? 1 : 2];
            }
            else
            {
                return (new(gates, value), new(lo, hi));
            }
        }
    }

    /// <summary>What the sum holds beyond its share of the elements, which never changes.</summary>
    public double Offset(Design design) =>
        design.States[Sum.Index].Initial - Gain * Elements.Sum(element => design.States[element.Index].Initial);

    /// <summary>The range of the sum, from ranges that the elements keep for all time; null if a limit may act.</summary>
    public Interval? FreeRange(Design design, Func<Node, Interval> rangeOf) =>
        Elements.Aggregate(Interval.Point(Offset(design)), (total, element) => total + Gain * rangeOf(element)) is var range
            && range.Lo >= Limits.Lo && range.Hi <= Limits.Hi ? range : null;

    /// <summary>What range analysis may take the sum to be within. Where it has two limits, those decide its ports' scales.</summary>
    public Interval Range(Design design, Func<Node, Interval> rangeOf) =>
        (double.IsInfinity(Limits.Magnitude) ? FreeRange(design, rangeOf) : null) ?? Interval.Entire;
}
