using EfcGen.Compiler.Graph;

namespace EfcGen.Compiler.Ranges;

/// <summary>
/// A few states whose update is x′ = A·x + b, where b is bounded and A depends on a few bounded parameters, such as a
/// tunable frequency or a measured speed.
/// </summary>
internal sealed class VaryingFilter
{
    const int MaxOrder = 4;
    const int MaxParameters = 3;
    const int MaxExpansions = 24;

    readonly Design design;
    readonly IReadOnlyList<Node> states;
    readonly Func<Node, Interval> rangeOf;

    /// <summary>The unbounded operations that the next states depend on, in order.</summary>
    readonly List<Node> operations;
    readonly Node[] parameters;

    VaryingFilter(Design design, IReadOnlyList<Node> states, List<Node> operations, Func<Node, Interval> rangeOf)
    {
        (this.design, this.states, this.operations, this.rangeOf) = (design, states, operations, rangeOf);
        var products = operations.Where(node => node.Op is Op.Multiply or Op.Divide);
        parameters = Fewest([.. products.SelectMany(node => node.Operands).Where(IsParameter).Distinct()]);
    }

    public double[] Initial => [.. states.Select(state => design.States[state.Index].Initial)];

    /// <summary>The range of each parameter.</summary>
    public Interval[] Domain => [.. parameters.Select(rangeOf)];

    /// <summary>Null unless the unbounded states of a loop are such a filter.</summary>
    public static VaryingFilter? Of(Design design, IReadOnlyList<Node> states, IEnumerable<Node> loop, Func<Node, Interval> rangeOf)
    {
        if (states.Count is < 2 or > MaxOrder)
        {
            return null;
        }

        bool IsBounded(Node node) => rangeOf(node).IsFinite;
        var needed = new HashSet<Node>(states.Select(state => design.States[state.Index].Next).Where(node => !IsBounded(node)));
        List<Node> operations = [];
        foreach (var node in loop.OrderByDescending(node => node.Id).Where(needed.Contains))
        {
            operations.Insert(0, node);
            needed.UnionWith(node.Operands.Where(operand => !IsBounded(operand)));
        }

        var isLinear = needed.IsSubsetOf(operations.Concat(states)) && operations.TrueForAll(node => LinearForm.IsLinear(node)
            || (node.Op == Op.Multiply && node.Operands.Any(IsBounded))
            || (node.Op == Op.Divide && IsBounded(node[1]) && !rangeOf(node[1]).Contains(0)));
        return isLinear
            && new VaryingFilter(design, states, operations, rangeOf) is { parameters.Length: > 0 and <= MaxParameters } filter
            ? filter
            : null;
    }

    /// <summary>The rows of [A | b] while the parameters are within some ranges.</summary>
    public Interval[][] Update(Interval[] ranges)
    {
        var values = parameters
            .Select((parameter, at) => (parameter, at))
            .ToDictionary(pair => pair.parameter, pair => ranges[pair.at]);
        Interval Value(Node node, int depth = MaxExpansions) =>
            values.TryGetValue(node, out var value) ? value
            : values[node] = depth == 0 || node.Id < parameters[0].Id || !Transfer.IsSmooth(node.Op) || !rangeOf(node).IsFinite
                ? rangeOf(node)
                : rangeOf(node).Refine(
                    Transfer.Smooth(node, Value(node[0], depth - 1), Value(node[node.Operands.Count - 1], depth - 1)));

        Interval[] Unit(int column, Interval entry) =>
            [.. Enumerable.Range(0, states.Count + 1).Select(at => at == column ? entry : default)];
        var rows = Enumerable.Range(0, states.Count).ToDictionary(at => states[at], at => Unit(at, Interval.Point(1)));
        Interval[] Row(Node node) => rows.TryGetValue(node, out var row) ? row : Unit(states.Count, Value(node));
        foreach (var node in operations)
        {
            var (first, last) = (node[0], node[node.Operands.Count - 1]);
            rows[node] = node.Op is not (Op.Multiply or Op.Divide)
                ? [.. Row(first).Zip(Row(last), (a, b) => Transfer.Smooth(node, a, b))]
                : rows.ContainsKey(first) ? [.. Row(first).Select(entry => Transfer.Smooth(node, entry, Value(last)))]
                : [.. Row(last).Select(entry => Value(first) * entry)];
        }

        return [.. states.Select(state => Row(design.States[state.Index].Next))];
    }

    bool IsParameter(Node node) => rangeOf(node) is { IsFinite: true, IsPoint: false };

    /// <summary>The fewest values that the coefficients are functions of, in order: 2·ω and ω² make one parameter.</summary>
    Node[] Fewest(List<Node> values)
    {
        Node[] fewest = [.. values];
        for (var expansions = 0; expansions < MaxExpansions; expansions++)
        {
            var open = values.Where(node => Transfer.IsSmooth(node.Op) && node.Operands.All(operand => rangeOf(operand).IsFinite));
            if (open.OrderBy(node => node.Id).LastOrDefault() is not { } latest)
            {
                break;
            }

            values = [.. values.Where(node => node != latest).Union(latest.Operands.Where(IsParameter))];
            fewest = values.Count < fewest.Length ? [.. values] : fewest;
        }

        return [.. fewest.OrderBy(node => node.Id)];
    }
}
