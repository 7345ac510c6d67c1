using EfcGen.Compiler.Diagnostics;
using EfcGen.Compiler.Frontend.Symbols;
using EfcGen.Compiler.Frontend.Values;
using EfcGen.Compiler.Graph;

namespace EfcGen.Compiler.Frontend;

/// <summary>
/// Looks for inputs that reach a throw which firmware leaves out, by running what decides that on seeded inputs. A warning
/// needs a witness, so a switch that covers all its cases never draws one.
/// </summary>
internal sealed class ThrowSearch
{
    /// <summary>In nodes evaluated: some tens of milliseconds.</summary>
    const int Work = 4_000_000;

    const int MostSteps = 100_000;

    readonly Design probe;
    readonly double[] landmarks;
    uint seed = 1;

    ThrowSearch(Design probe)
    {
        this.probe = probe;

        // Gaps between cases lie at, beside and between the constants that are compared with.
        var constants = probe.Nodes.Where(node => node.Op is Op.Less or Op.LessOrEqual or Op.Equal).SelectMany(node => node.Operands)
            .Where(node => node.Op == Op.Constant).Select(node => node.Value).Distinct().OrderBy(value => value).ToList();
        landmarks =
        [
            0, .. constants.SelectMany(value => new[] { value - 1, value, value + 1 }),
            .. constants.Zip(constants.Skip(1), (a, b) => (a + b) / 2),
        ];
    }

    /// <param name="draft">The design before it is pruned.</param>
    /// <param name="dropped">Its throws.</param>
    /// <param name="graph">What built it.</param>
    public static IReadOnlyList<Problem> Warnings(Design draft, IReadOnlyList<DroppedThrow> dropped, GraphBuilder graph)
    {
        var places = dropped.GroupBy(each => (each.Origin, each.Cause)).ToList();
        Node Reached(DroppedThrow thrown) => thrown.Hold.Concat(thrown.Fail.Select(graph.Not)).Aggregate(graph.Boolean(true), graph.And);
        Output[] flags = [.. places.Select(place =>
            new Output(new("", Kind.Boolean, false, null, null), place.Select(Reached).Aggregate(graph.Or), null))];
        var witnesses = flags.Length == 0 ? [] : new ThrowSearch(GraphBuilder.Finish(draft with { Outputs = flags, Nodes = [] })).Run();
        return [.. witnesses.OrderBy(witness => witness.Key).Select(witness => new Problem(
            Rules.ReachableThrow,
            places[witness.Key].Key.Origin.Place,
            $"'{places[witness.Key].Key.Origin.Text}' throws as plain C# when {places[witness.Key].Key.Cause}, as happens {witness.Value}. "
            + "Firmware cannot throw, and goes on with one of the other cases. Handle that case, or narrow the range that allows it."))];
    }

    /// <summary>For each flag that was ever set, when.</summary>
    Dictionary<int, string> Run()
    {
        var (found, evaluator, inputs) = (new Dictionary<int, string>(), new Evaluator(probe), new double[probe.Inputs.Count]);
        var steps = Math.Min(MostSteps, Work / (probe.Nodes.Count + inputs.Length));
        for (var step = 0; step < steps && found.Count < probe.Outputs.Count;)
        {
            for (var index = 0; index < inputs.Length; index++)
            {
                inputs[index] = Pick(probe.Inputs[index].Signal, probe.Inputs[index].Range);
            }

            if (probe.Tunables.Count > 0 && step > 0 && Next() < 0.25)
            {
                var index = (int)(Next() * probe.Tunables.Count);
                evaluator.Tunables[index] = Pick(probe.Tunables[index].Signal, probe.Tunables[index].Range);
            }

            // Long stays let counters and integrators run to their ends.
            for (var end = step + (Next() < 0.01 ? 1 + (int)(Next() * steps / 8) : 1); step < end; step++)
            {
                var flags = evaluator.Step(inputs);
                for (var flag = 0; flag < flags.Length; flag++)
                {
                    if (flags[flag] != 0 && !found.ContainsKey(flag))
                    {
                        found[flag] = Describe(inputs, evaluator.Tunables, step);
                    }
                }
            }
        }

        return found;
    }

    string Describe(double[] inputs, double[] tunables, int step)
    {
        var values = probe.Nodes.Where(node => node.Op is Op.Input or Op.Tunable).Take(4).Select(node => node.Op == Op.Input
            ? $"{probe.Inputs[node.Index].Signal.Name} = {Spelling.Number(inputs[node.Index])}"
            : $"{probe.Tunables[node.Index].Signal.Name} = {Spelling.Number(tunables[node.Index])}");
        return probe.States.Count > 0 ? $"in step {step + 1} of a trial run" : $"for {string.Join(", ", values)}";
    }

    double Pick(Signal signal, Interval range)
    {
        var value = Next() switch
        {
            < 0.1 => range.Lo,
            < 0.2 => range.Hi,
            < 0.6 => landmarks[(int)(Next() * landmarks.Length)],
            _ => range.Lo + Next() * range.Width,
        };
        return Math.Max(range.Lo, Math.Min(signal.Kind == Kind.Real ? value : Math.Round(value), range.Hi));
    }

    /// <summary>From 0 to below 1, the same on every runtime (the linear congruential generator of Numerical Recipes).</summary>
    double Next() => (seed = unchecked(seed * 1664525 + 1013904223)) / 4294967296.0;
}
