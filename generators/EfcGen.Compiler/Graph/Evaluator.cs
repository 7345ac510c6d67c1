namespace EfcGen.Compiler.Graph;

/// <summary>Runs a design's graph in double precision, one step at a time.</summary>
internal sealed class Evaluator(Design design)
{
    /// <summary>What the next step starts from. A caller may set these.</summary>
    public double[] States { get; } = [.. design.States.Select(state => state.Initial)];

    /// <summary>A caller may set these.</summary>
    public double[] Tunables { get; } = [.. design.Tunables.Select(tunable => tunable.Initial)];

    /// <summary>Each node's value in the last step, by <see cref="Node.Id"/>. Both arms of a select are computed.</summary>
    public double[] Values { get; } = new double[design.Nodes.Count];

    /// <summary>Runs one step and returns its outputs.</summary>
    /// <param name="inputs">In the order of <see cref="Design.Inputs"/>.</param>
    /// <param name="replace">Given each node and its value as computed, returns the value to go on with.</param>
    public double[] Step(IReadOnlyList<double> inputs, Func<Node, double, double>? replace = null)
    {
        for (var id = 0; id < Values.Length; id++)
        {
            var node = design.Nodes[id];
            var value = Compute(node, inputs);
            Values[id] = replace is null ? value : replace(node, value);
        }

        for (var index = 0; index < States.Length; index++)
        {
            States[index] = Values[design.States[index].Next.Id];
        }

        return [.. design.Outputs.Select(output => Values[output.Value.Id])];
    }

    double Compute(Node node, IReadOnlyList<double> inputs) => node.Op switch
    {
        Op.Constant => node.Value,
        Op.Input => inputs[node.Index],
        Op.Tunable => Tunables[node.Index],
        Op.State => States[node.Index],

        // In an arm that is not selected, an index can be anything.
        Op.Element => node.Table[Math.Max(0, Math.Min((int)Operand(node, 0), node.Table.Count - 1))],
        _ => Exact.Apply(node.Op, Operand(node, 0), Operand(node, 1), Operand(node, 2)),
    };

    double Operand(Node node, int position) => position < node.Operands.Count ? Values[node[position].Id] : 0;
}
