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
    const int MaxTerms = 16;

    public static IReadOnlyList<Window> FindAll(Design design, LinearForms forms, StateArrays arrays, Guards guards)
    {
        var states = design.Nodes.Where(node => node.Op == Op.State).ToDictionary(state => state.Index);
        List<Window> windows = [];
        foreach (var sum in states.Values)
        {
            var update = GatedUpdate.Of(design, sum);
            var change = forms[update.Value].Plus(-1, LinearForm.Of(sum));
            var home = guards.Home(update.Value);
            var mattersWhileHeld = update.Gates.Any(gate => home.With(gate.Condition, gate.Holds) != home);
            if (change.FactorOf(sum) != 0 || change.Terms.Length > MaxTerms || mattersWhileHeld)
            {
                continue;
            }

            windows.AddRange((
                from term in change.Terms
                from buffer in Rings(term.Atom, update).Concat(Lines(term.Atom, update))
                where change.Plus(term.Factor, forms[buffer.Entering].Plus(-1, LinearForm.Of(term.Atom))) == LinearForm.Zero
                select new Window(sum, update.Value, -term.Factor, buffer.Elements, term.Atom)).Take(1));
        }

        return windows;

        IEnumerable<(Node[] Elements, Node Entering)> Rings(Node leaving, GatedUpdate update) =>
            arrays.ReadAt(leaving) is var (ring, subscript) && subscript == ring.Subscript && ring.Update.Gates.SequenceEqual(update.Gates)
                ? [([.. ring.Array.States.Select(index => states[index])], ring.Update.Value)]
                : [];

        // Any stretch of a delay line that ends in the element may be the window.
        IEnumerable<(Node[] Elements, Node Entering)> Lines(Node leaving, GatedUpdate update)
        {
            List<Node> line = [];
            for (var element = leaving; element.Op == Op.State && line.Count < states.Count;)
            {
                var source = GatedUpdate.Of(design, element);
                if (!source.Gates.SequenceEqual(update.Gates))
                {
                    break;
                }

                line.Insert(0, element);
                element = source.Value;
                yield return ([.. line], element);
            }
        }
    }

    /// <summary>What the sum holds beyond its share of the elements, which never changes.</summary>
    public double Offset(Design design) =>
        design.States[Sum.Index].Initial - Gain * Elements.Sum(element => design.States[element.Index].Initial);

    /// <summary>The range of the sum, from ranges that the elements keep for all time.</summary>
    public Interval Range(Design design, Func<Node, Interval> rangeOf) =>
        Elements.Aggregate(Interval.Point(Offset(design)), (total, element) => total + Gain * rangeOf(element));
}
