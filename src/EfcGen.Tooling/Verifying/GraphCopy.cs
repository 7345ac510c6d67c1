using EfcGen.Compiler.Graph;
using EfcGen.Twins;
using EfcGen.Verification.Stimuli;

namespace EfcGen.Tooling.Verifying;

/// <summary>A design's graph in double precision, with chosen values disturbed. With a plant, it steers one of its own.</summary>
internal sealed class GraphCopy(Design design, Func<Node, double, double>? disturb, Plant? plant) : IFlatDesign
{
    IEnumerator<double[]>? loop;
    double[] last = [];

    public Evaluator Evaluator { get; } = new(design);

    /// <summary>Takes one step, on these inputs or on its plant's, and returns the outputs.</summary>
    public double[] Step(double[] inputs)
    {
        if (plant is null)
        {
            return Evaluator.Step(inputs, disturb);
        }

        (loop ??= plant(this).GetEnumerator()).MoveNext();
        return last;
    }

    public void Run(ReadOnlySpan<double> inputs, Span<double> outputs) =>
        (last = Evaluator.Step(inputs.ToArray(), disturb)).AsSpan(0, outputs.Length).CopyTo(outputs);

    public void RunEntry(int entry, ReadOnlySpan<double> inputs, Span<double> outputs) =>
        Evaluator.Step(design.Calling(entry, inputs.ToArray()));

    public void Tune(int index, double value) => Evaluator.Tunables[index] = value;
}
