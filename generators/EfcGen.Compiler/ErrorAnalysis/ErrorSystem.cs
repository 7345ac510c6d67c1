using EfcGen.Compiler.Graph;
using EfcGen.Compiler.Ranges;

namespace EfcGen.Compiler.ErrorAnalysis;

/// <summary>
/// Linear recurrences over symbols, and the most that a combination of them can ever be: the worst-case peak gain (Volkova, Hilaire and
/// Lauter 2015). What is not linear enters as a source whose size follows another combination, which the small-gain theorem resolves.
/// </summary>
/// <param name="firstId">Above the id of every node that the caller declares.</param>
internal sealed class ErrorSystem(int firstId)
{
    /// <summary>Each costs a pass over the impulse response.</summary>
    const int MaxDependents = 48;

    readonly Dictionary<Node, Interval> ranges = [];
    readonly Dictionary<Node, (double Initial, Lazy<LinearForm?> Next)> states = [];
    readonly Dictionary<Node, Dependent> dependents = [];
    int made;

    /// <summary>A symbol that may take any value of its range on any step.</summary>
    public Node Source(Interval range) => Declare(new(firstId + made++, Op.Input, Kind.Real, [], new(null, "")), range);

    public Node Declare(Node symbol, Interval range)
    {
        ranges[symbol] = range;
        return symbol;
    }

    /// <summary>Gives a symbol a recurrence, which is worked out when it is first needed, and is null if unknown.</summary>
    public Node Recur(Node symbol, double initial, Func<LinearForm?> next)
    {
        states[symbol] = (initial, new(next));
        return symbol;
    }

    /// <summary>A form times a factor that may be anywhere in a range on each step.</summary>
    public LinearForm Times(Interval factor, LinearForm form) =>
        With(LinearForm.Zero.Plus(factor.Middle, form), new(form, factor.Width / 2, Interval.Entire));

    /// <summary>A form that is only right for as long as another stays within limits. A bound that rests on it proves that too.</summary>
    public LinearForm Provided(LinearForm form, LinearForm watched, Interval limits) => With(form, new(watched, 0, limits));

    /// <summary>The range of a form whose symbols are taken as unrelated.</summary>
    public Interval Sum(LinearForm form) =>
        form.Terms.Aggregate(Interval.Point(form.Constant), (sum, term) => sum + term.Factor * ranges[term.Atom]);

    /// <summary>The largest magnitude that a form can have on any step; null if no bound is found.</summary>
    public double? Peak(LinearForm form)
    {
        if (Closure(form) is not var (order, varying) || varying.Count > MaxDependents || SystemOf(order) is not { } system)
        {
            return null;
        }

        Interval[] given = [.. system.Atoms.Select(atom => ranges[atom])];
        (Interval Range, double[] Gains) Follow(LinearForm combination)
        {
            var (held, direct) = (combination.Terms.Where(term => states.ContainsKey(term.Atom)),
                combination.Terms.Where(term => !states.ContainsKey(term.Atom)));
            var response = system.Follow(held, given, 0);
            double GainOf(Node source) => Math.Abs(combination.FactorOf(source))
                + (Array.IndexOf(system.Atoms, source) is >= 0 and var column ? response.Gains[column] : 0);
            return (response.Range + Sum(combination with { Terms = [.. direct] }), [.. varying.Select(GainOf)]);
        }

        var drivers = varying.ConvertAll(source => Follow(dependents[source].Form));
        double Share(int at) => dependents[varying[at]].Share;
        var loopGains = Matrix.Square(varying.Count, (to, from) => Share(to) * drivers[to].Gains[from]);
        if (Settle([.. drivers.Select((driver, at) => Share(at) * driver.Range.Magnitude)], loopGains) is not { } sizes)
        {
            return null;
        }

        Interval Whole((Interval Range, double[] Gains) part) => part.Range + Interval.Around(Dot(part.Gains, sizes));
        bool Holds(int at) => Whole(drivers[at]) is var reach && dependents[varying[at]].Limits is var limits && limits.Contains(reach.Lo)
            && limits.Contains(reach.Hi);
        return Enumerable.Range(0, varying.Count).All(Holds) ? Whole(Follow(form)).Magnitude : null;
    }

    static double Dot(double[] a, double[] b) => a.Zip(b, (x, y) => x * y).Sum();

    /// <summary>Solves m = c + G·m as (I + G)(I + G²)(I + G⁴)…·c. Null if that does not converge.</summary>
    static double[]? Settle(double[] sizes, double[][] gains)
    {
        for (var squarings = 0; squarings < 40 && Matrix.Size(gains) < 1e100; squarings++)
        {
            if (Matrix.Size(gains) < 1e-15)
            {
                return sizes;
            }

            var before = sizes;
            (sizes, gains) = ([.. gains.Select((row, at) => before[at] + Dot(row, before))], Matrix.Times(gains, gains));
        }

        return null;
    }

    LinearForm With(LinearForm form, Dependent dependent)
    {
        if (dependent.Form == LinearForm.Zero)
        {
            return form;
        }

        var source = Source(default);
        dependents[source] = dependent;
        return form.Plus(1, LinearForm.Of(source));
    }

    /// <summary>The states and the dependent sources that a form owes anything to; null if a recurrence is unknown.</summary>
    (List<Node> States, List<Node> Dependents)? Closure(LinearForm form)
    {
        var (found, pending) = (new SortedDictionary<int, Node>(), new Stack<LinearForm?>([form]));
        while (pending.Count > 0)
        {
            if (pending.Pop() is not { } next)
            {
                return null;
            }

            foreach (var atom in next.Terms.Select(term => term.Atom).Where(atom => !found.ContainsKey(atom.Id)))
            {
                found[atom.Id] = atom;
                if (states.TryGetValue(atom, out var state))
                {
                    pending.Push(state.Next.Value);
                }
                else if (dependents.TryGetValue(atom, out var dependent))
                {
                    pending.Push(dependent.Form);
                }
            }
        }

        return ([.. found.Values.Where(states.ContainsKey)], [.. found.Values.Where(dependents.ContainsKey)]);
    }

    /// <summary>Null unless every loop is stable.</summary>
    LinearSystem? SystemOf(List<Node> order)
    {
        var updates = order.ConvertAll(state => states[state].Next.Value!);
        var rows = Enumerable.Range(0, order.Count).ToDictionary(row => order[row]);
        var components = new Components(
            order.Count, row => updates[row].Terms.Where(term => rows.ContainsKey(term.Atom)).Select(term => rows[term.Atom]));
        var loops = components.Members.Where(members => components.IsOnCycle(members[0])).ToList();
        if (loops.Exists(loop => loop.Length > Poles.MaxOrder))
        {
            return null;
        }

        var poles = loops.ConvertAll(
            loop => new Poles(Matrix.Square(loop.Length, (row, column) => updates[loop[row]].FactorOf(order[loop[column]]))));
        var start = order.ConvertAll(state => new LinearForm(states[state].Initial, []));
        return poles.TrueForAll(loop => loop.AreStable) ? new(order, updates, [start], poles) : null;
    }

    /// <summary>A source of at most <paramref name="Share"/> times the size of a form, if that stays within the limits.</summary>
    sealed record Dependent(LinearForm Form, double Share, Interval Limits);
}
