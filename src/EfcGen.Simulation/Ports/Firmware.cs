using EfcGen.Twins;

namespace EfcGen.Simulation;

/// <summary>One instance of a design, twin or reference, wired to the bench. It serves for one run.</summary>
internal sealed class Firmware(IFlatDesign design, Wiring wiring, IEnumerable<Knob> knobs)
{
    readonly double[] outputs = new double[wiring.Manifest.Outputs.Count];
    readonly (int Index, Knob Knob)[] tuned = [.. knobs.Select(knob => (IndexOf(knob, wiring.Manifest), knob))];

    public IEnumerable<Frame> Run(Scenario scenario) => wiring.IsDrive
        ? Bench.Drive(scenario, sample => (wiring.DutiesOf(Step(sample), sample.Bus), wiring.EstimateOf(outputs)))
        : Bench.Observe(scenario, sample => wiring.EstimateOf(Step(sample))!.Value);

    double[] Step(Sample sample)
    {
        foreach (var (index, knob) in tuned)
        {
            design.Tune(index, knob.Value(sample.Time));
        }

        design.Run(wiring.Inputs(sample), outputs);
        return outputs;
    }

    static int IndexOf(Knob knob, Manifest manifest) => manifest.Tunables.ToList().FindIndex(port => port.Name == knob.Name) is >= 0 and var index
        ? index
        : throw new ArgumentException($"{manifest.Design} has no tunable '{knob.Name}'.", nameof(knob));
}
