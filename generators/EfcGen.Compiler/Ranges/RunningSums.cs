using EfcGen.Compiler.Graph;

namespace EfcGen.Compiler.Ranges;

/// <summary>
/// Rewrites <c>sum += f(entering) - f(leaving)</c> to keep each f(entering) in a buffer of its own, and to take away what that
/// holds. The sum is then a <see cref="Window"/>: bounded, and exact in integers. A buffer that nothing else reads is dropped.
/// </summary>
internal sealed class RunningSums
{
    readonly Design design;
    readonly LinearForms forms;
    readonly StateArrays arrays;
    readonly Dictionary<int, Node> states;
    readonly NormalForms normal = new();

    RunningSums(Design design)
    {
        (this.design, forms, arrays) = (design, new(design), new(design));
        states = design.Nodes.Where(node => node.Op == Op.State).ToDictionary(state => state.Index);
    }

    public static Design Apply(Design design)
    {
        var pass = new RunningSums(design);
        Dictionary<Node, Func<Rewrite, Node>> replacements = [];
        foreach (var sum in pass.states.Values.Where(state => state.Kind != Kind.Boolean))
        {
            var (update, limits) = Window.UpdateOf(design, sum);
            var value = IsWrap(update.Value) ? update.Value[0] : update.Value;
            if (pass.FormOf(sum, value).FactorOf(sum) == 1 && pass.Find(sum, update) is { } found)
            {
                // The first pass of range analysis bounds such a sum only by its limits.
                var origin = value.Origin with { IsBeyondFirstPass = value.Origin.IsBeyondFirstPass || !limits.IsFinite };
                replacements[value] = graph => pass.Build(graph, sum, origin, value.Kind, found);
            }
        }

        return Rewrite.Apply(design, replacements);
    }

    static bool IsWrap(Node node) => node is { Op: Op.Overflow, WholeType.Bits: 32 };

    /// <summary>A sum of integers ends in a wrap, which stays, and which makes those before it needless.</summary>
    LinearForm FormOf(Node sum, Node value) =>
        sum.Kind == Kind.Integer ? forms[value].Substitute(atom => IsWrap(atom) ? forms[atom[0]] : null) : forms[value];

    Found? Find(Node sum, GatedUpdate update)
    {
        var change = FormOf(sum, update.Value).Plus(-1, LinearForm.Of(sum));
        if (change.Terms.Length is < 2 or > Window.MaxTerms)
        {
            return null;
        }

        var leaves = change.Terms.ToDictionary(term => term.Atom, term => LeavesOf(term.Atom));
        foreach (var buffers in Candidates([.. leaves.Values.SelectMany(each => each).Distinct()], update))
        {
            var entering = buffers.ToDictionary(buffer => buffer.Leaving, buffer => buffer.Entering);
            var isOld = change.Terms.ToLookup(term => leaves[term.Atom].All(entering.ContainsKey));
            var (gained, lost) = (new LinearForm(change.Constant, [.. isOld[false]]), LinearForm.Zero.Plus(-1, new(0, [.. isOld[true]])));
            var isWindowAlready = lost.Terms.Length == 1 && entering.ContainsKey(lost.Terms[0].Atom);
            if (!isWindowAlready && normal.AreEqual(gained, lost, entering) && Starts(lost, buffers) is { } starts)
            {
                return new(gained, buffers[0], starts);
            }
        }

        return null;
    }

    /// <summary>The signals and the reads of arrays that a node is a function of.</summary>
    List<Node> LeavesOf(Node root)
    {
        var (leaves, seen, open) = (new List<Node>(), new HashSet<Node>(), new Stack<Node>([root]));
        while (open.Count > 0)
        {
            var node = open.Pop();
            if (node.Op == Op.Constant || !seen.Add(node))
            {
                continue;
            }

            if (node.Operands.Count == 0 || arrays.ReadAt(node) is not null)
            {
                leaves.Add(node);
            }
            else
            {
                node.Operands.ToList().ForEach(open.Push);
            }
        }

        return leaves;
    }

    /// <summary>Sets of buffers that move in step: the rings at one index, or equal stretches of the longest delay lines.</summary>
    IEnumerable<Buffer[]> Candidates(List<Node> leaves, GatedUpdate update)
    {
        var rings = leaves.SelectMany(leaf => Buffer.Rings(leaf, update, arrays, states))
            .GroupBy(ring => arrays.ReadAt(ring.Leaving)!.Value.Subscript);
        var lines = leaves.Select(leaf => Buffer.Lines(leaf, update, design).ToList()).ToList();
        var longest = lines.Max(line => line.Count);
        lines.RemoveAll(line => line.Count < longest);
        return rings.Select(ring => ring.ToArray())
            .Concat(Enumerable.Range(1, longest).Select(back => lines.Select(line => line[longest - back]).ToArray()));
    }

    /// <summary>The function of each element's initial values, or null if one is not finite.</summary>
    List<double>? Starts(LinearForm lost, Buffer[] buffers)
    {
        var (evaluator, inputs) = (new Evaluator(design), new double[design.Inputs.Count]);
        Dictionary<Node, double> held = [];
        List<double> starts = [];
        for (var at = 0; at < buffers[0].Elements.Count; at++)
        {
            var values = buffers.ToDictionary(buffer => buffer.Leaving, buffer => design.States[buffer.Elements[at].Index].Initial);
            if (!values.SequenceEqual(held))
            {
                evaluator.Step(inputs, (node, value) => values.TryGetValue(node, out var given) ? given : value);
                held = values;
            }

            starts.Add(lost.Terms.Sum(term => term.Factor * evaluator.Values[term.Atom.Id]));
        }

        return starts.Exists(start => double.IsNaN(start) || double.IsInfinity(start)) ? null : starts;
    }

    Node Build(Rewrite graph, Node sum, Origin origin, Kind kind, Found found)
    {
        var model = found.Model;
        Node Scaled(LinearTerm term) => term.Factor == 1
            ? graph.Copy(term.Atom)
            : graph.Make(Op.Multiply, origin, graph.Constant(term.Factor, origin, kind), graph.Copy(term.Atom), kind);

        var constant = found.Gained.Constant == 0 ? [] : new[] { graph.Constant(found.Gained.Constant, origin, kind) };
        var gained = found.Gained.Terms.Select(Scaled).Concat(constant).Aggregate((a, b) => graph.Make(Op.Add, origin, a, b, kind));
        Dictionary<Node, Node> twins = [];

        // The new buffer is read and written by the same choices as the old one.
        Node Twin(Node node) => twins.TryGetValue(node, out var twin) ? twin
            : node == model.Entering ? gained
            : twins[node] = StackGuard.Run(() => graph.Select(node, Twin(node[1]), Twin(node[2]), kind));

        var owner = design.States[sum.Index].Signal;
        for (var at = 0; at < model.Elements.Count; at++)
        {
            var (element, name) = (model.Elements[at], FormattableString.Invariant($"{owner.Name}Terms.{at}"));
            twins[element] = graph.State(
                owner with { Name = name, Kind = kind }, found.Starts[at], origin, () => Twin(design.States[element.Index].Next));
        }

        return graph.Make(Op.Add, origin, graph.Copy(sum), graph.Make(Op.Subtract, origin, gained, Twin(model.Leaving), kind), kind);
    }

    /// <param name="Gained">The function of what enters.</param>
    /// <param name="Model">One of the buffers.</param>
    /// <param name="Starts">The function of what each element starts with.</param>
    sealed record Found(LinearForm Gained, Buffer Model, List<double> Starts);
}
