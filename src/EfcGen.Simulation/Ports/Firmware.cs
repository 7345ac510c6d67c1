using EfcGen.Twins;

namespace EfcGen.Simulation;

/// <summary>One instance of a design, twin or reference, wired to the bench. It serves for one run.</summary>
internal sealed class Firmware(IFlatDesign design, Wiring wiring, IEnumerable<Knob> knobs)
{
    readonly double[] outputs = new double[wiring.Manifest.Outputs.Count];
    readonly (int Index, Knob Knob, double Value)[] tuned =
        [.. knobs.Select(knob => (IndexOf(knob, wiring.Manifest), knob, double.NaN))];

    public IEnumerable<Frame> Run(Scenario scenario) => wiring.IsDrive
        ? Bench.Drive(scenario, sample => wiring.DecisionOf(Step(sample), sample.Bus))
        : Bench.Observe(scenario, sample => wiring.EstimateOf(Step(sample))!.Value);

    /// <summary>One step, outside any loop. The outputs are overwritten by the next.</summary>
    public double[] Step(Sample sample)
    {
        foreach (ref var each in tuned.AsSpan())
        {
            var value = each.Knob.Value(sample.Time);
            if (value != each.Value)
            {
                design.Tune(each.Index, value);
                each.Value = value;
            }
        }

        design.Run(wiring.Inputs(sample), outputs);
        return outputs;
    }

    static int IndexOf(Knob knob, Manifest manifest) =>
        manifest.Tunables.ToList().FindIndex(port => port.Name == knob.Name) is >= 0 and var index
            ? index
            : throw new ArgumentException($"{manifest.Design} has no tunable '{knob.Name}'.", nameof(knob));
}
