using EfcGen.Compiler.Graph;

namespace EfcGen.Compiler.Ranges;

/// <summary>
/// A state that grows for ever needs no limit if only sines and angles are made from it, as from a time or an unwrapped phase. Whole
/// periods of it change nothing, so it is kept as an angle.
/// </summary>
internal static class Phases
{
    /// <summary>How many times as fast as the common angle the slowest one may turn. Each doubling costs a bit.</summary>
    const int MaxHarmonic = 256;

    const int MaxFactors = 8;

    /// <summary>The design with such states as angles; null if it has none.</summary>
    public static Design? Wrap(Solution solution)
    {
        var design = solution.Design;
        Dictionary<Node, Func<Rewrite, Node>> replacements = [];
        foreach (var node in design.Nodes.Where(node => node is { Op: Op.State, Kind: Kind.Real }
            && Hazards.IsHuge(solution.States[node.Index])))
        {
            var state = design.States[node.Index];
            if (state.IsWatched || state.Next.Op == Op.State || RatesOf(node, design) is not { Count: > 0 } rates
                || Fundamental(rates) is not { } rate)
            {
                continue;
            }

            Node? wrapped = null;
            var signal =
                state.Signal with { Name = rate == 1 ? state.Signal.Name : $"{state.Signal.Name}Phase", IsAngle = true, Unit = "rad" };
            replacements[node] = graph =>
                Times(graph, 1 / rate, graph.State(signal, Exact.Wrap(rate * state.Initial), node.Origin, () => wrapped!));
            replacements[state.Next] = graph =>
            {
                wrapped = graph.Make(Op.Wrap, Kind.Real, state.Next.Origin, Times(graph, rate, graph.Copy(state.Next)));
                return Times(graph, 1 / rate, wrapped);
            };
        }

        return replacements.Count == 0 ? null : Rewrite.Apply(design, replacements);
    }

    static Node Times(Rewrite graph, double factor, Node value) =>
        factor == 1 ? value : graph.Make(Op.Multiply, value.Origin, graph.Constant(factor, value.Origin), value);

    /// <summary>The radians that each angle turns for one unit of a state; null if the state has any other use.</summary>
    static List<double>? RatesOf(Node state, Design design)
    {
        // By node: the factors that the state can have in it. A select may give it several.
        var factors = new Dictionary<Node, double[]> { [state] = [1] };
        double[] In(Node node) => factors.TryGetValue(node, out var found) ? found : [0];
        List<double> rates = [];
        foreach (var node in design.Nodes.Where(node => node.Operands.Any(factors.ContainsKey)))
        {
            if (node.Op is Op.Sin or Op.Cos or Op.Tan or Op.Wrap)
            {
                rates.AddRange(In(node[0]).Where(factor => factor != 0).Select(Math.Abs));
                continue;
            }

            var made = node.Op switch
            {
                Op.Add => In(node[0]).SelectMany(_ => In(node[1]), (a, b) => a + b),
                Op.Subtract => In(node[0]).SelectMany(_ => In(node[1]), (a, b) => a - b),
                Op.Negate => In(node[0]).Select(factor => -factor),
                Op.Multiply when node[0].Op == Op.Constant => In(node[1]).Select(factor => node[0].Value * factor),
                Op.Select => In(node[1]).Concat(In(node[2])),
                _ => null,
            };
            if (made is null || (factors[node] = [.. made.Distinct()]).Length > MaxFactors)
            {
                return null;
            }
        }

        var next = design.States[state.Index].Next;
        var others = design.States.Where((_, index) => index != state.Index).Select(other => other.Next)
            .Concat(design.Outputs.Select(output => output.Value));
        return In(next).Contains(1) && In(next).All(factor => factor is 0 or 1) && !others.Any(factors.ContainsKey) ? rates : null;
    }

    /// <summary>The highest rate of which all are whole multiples.</summary>
    static double? Fundamental(List<double> rates) => Enumerable.Range(1, MaxHarmonic)
        .Select(harmonic => (double?)rates.Min() / harmonic)
        .FirstOrDefault(common => rates.TrueForAll(rate => Math.Abs(Math.IEEERemainder(rate / common!.Value, 1)) <= 1e-14 * rate / common));
}
