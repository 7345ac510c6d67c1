using EfcGen.Twins;

namespace EfcGen.Verification.Measuring;

/// <summary>A design behind a lane's ports: with its tunables, with the held inputs, and with every input within its range.</summary>
internal sealed class Conditioned : IFlatDesign
{
    readonly IFlatDesign design;
    readonly Manifest manifest;
    readonly Held held;
    readonly bool quantise;
    readonly double[] conditioned;

    public Conditioned(IFlatDesign design, Lane lane, Held held, bool quantise)
    {
        (this.design, manifest, this.held, this.quantise) =
            (Scheduled.Of(design, lane.Manifest, held.Schedule), lane.Manifest, held, quantise);
        conditioned = new double[manifest.Inputs.Count];
        foreach (var (index, value) in held.Tunables)
        {
            Tune(index, value);
        }
    }

    /// <summary>A new reference that takes the same steps as the lane's own.</summary>
    public static Conditioned ReferenceOf(Lane lane, Held held) => new(lane.Twin.CreateReference(), lane, held, quantise: true);

    public void Run(ReadOnlySpan<double> inputs, Span<double> outputs)
    {
        for (var i = 0; i < conditioned.Length; i++)
        {
            var (port, value) = (manifest.Inputs[i], held.Input(i, inputs[i]));
            conditioned[i] = quantise ? port.Decode(Lane.Quantise(port, value)) : Lane.Limit(port, value);
        }

        design.Run(conditioned, outputs);
    }

    public void Tune(int index, double value) => design.Tune(index, manifest.Tunables[index].Admit(value));
}
