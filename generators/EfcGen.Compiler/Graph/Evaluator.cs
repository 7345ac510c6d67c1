using System.Runtime.CompilerServices;

namespace EfcGen.Compiler.Graph;

/// <summary>Runs a design's graph in double precision, one step at a time.</summary>
internal sealed class Evaluator(Design design)
{
    readonly Linked[] nodes =
        [.. design.Nodes.Where(node => node.Op != Op.Constant).Select(node =>
            new Linked(node, IdOf(node, 0), IdOf(node, 1), IdOf(node, 2)))];
    readonly int[] nexts = [.. design.States.Select(state => state.Next.Id)];
    readonly int[] results = [.. design.Outputs.Select(output => output.Value.Id)];

    /// <summary>What the next step starts from. A caller may set these.</summary>
    public double[] States { get; } = [.. design.States.Select(state => state.Initial)];

    /// <summary>A caller may set these.</summary>
    public double[] Tunables { get; } = [.. design.Tunables.Select(tunable => tunable.Initial)];

    /// <summary>Each node's value in the last step, by <see cref="Node.Id"/>. Both arms of a select are computed.</summary>
    public double[] Values { get; } = [.. design.Nodes.Select(node => node.Value)];

    /// <summary>By node: whether <see cref="Step"/> offers its value for replacing. Null stands for all but the constants.</summary>
    public bool[]? Replaceable { get; init; }

    /// <summary>Runs one step and returns its outputs.</summary>
    /// <param name="inputs">In the order of <see cref="Design.Inputs"/>. Those of <c>Step</c> alone will do to call that.</param>
    /// <param name="replace">Given each node and its value as computed, returns the value to go on with.</param>
    [MethodImpl(Hot.Loop)]
    public double[] Step(IReadOnlyList<double> inputs, Func<Node, double, double>? replace = null)
    {
        var (values, replaceable) = (Values, Replaceable);
        foreach (var (node, a, b, c) in nodes)
        {
            var value = Compute(node, values[a], values[b], values[c], inputs);
            values[node.Id] = replace is null || replaceable?[node.Id] == false ? value : replace(node, value);
        }

        for (var index = 0; index < States.Length; index++)
        {
            States[index] = Values[nexts[index]];
        }

        var outputs = new double[results.Length];
        for (var index = 0; index < outputs.Length; index++)
        {
            outputs[index] = Values[results[index]];
        }

        return outputs;
    }

    [MethodImpl(Hot.Inline)]
    double Compute(Node node, double a, double b, double c, IReadOnlyList<double> inputs) => node.Op switch
    {
        Op.Input => node.Index < inputs.Count ? inputs[node.Index] : 0,
        Op.Tunable => Tunables[node.Index],
        Op.State => States[node.Index],

        // In an arm that is not selected, an index can be anything.
        Op.Element => node.Table[Math.Max(0, Math.Min((int)a, node.Table.Count - 1))],
        Op.Overflow => node.WholeType.Wrap(LowBits(node[0])),
        Op.Saturate => Math.Max(node.WholeType.Least, Math.Min(a, node.WholeType.Range.Hi)),
        _ => Exact.Apply(node.Op, a, b, c),
    };

    /// <summary>A double loses the low bits of a large product, so those are worked out again.</summary>
    long LowBits(Node node) => unchecked(node.Op switch
    {
        _ when Math.Abs(Values[node.Id]) < 1L << 52 || node.Kind != Kind.Integer => (long)Values[node.Id],
        Op.Add => LowBits(node[0]) + LowBits(node[1]),
        Op.Subtract => LowBits(node[0]) - LowBits(node[1]),
        Op.Negate => -LowBits(node[0]),
        Op.Multiply => LowBits(node[0]) * LowBits(node[1]),
        _ => (long)Values[node.Id],
    });

    /// <summary>An operand that is not there is never looked at, so any node can stand in for it.</summary>
    static int IdOf(Node node, int position) => position < node.Operands.Count ? node[position].Id : 0;

    readonly record struct Linked(Node Node, int A, int B, int C);
}
