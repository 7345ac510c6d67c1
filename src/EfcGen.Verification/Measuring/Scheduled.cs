using EfcGen.Twins;

namespace EfcGen.Verification.Measuring;

/// <summary>A design whose entries are called before its steps, as a schedule says.</summary>
/// <param name="design">The design.</param>
/// <param name="manifest">Its ports, to which the entries' inputs are rounded.</param>
/// <param name="schedule">The calls.</param>
internal sealed class Scheduled(IFlatDesign design, Manifest manifest, EntrySchedule schedule) : IFlatDesign
{
    long step;

    public static IFlatDesign Of(IFlatDesign design, Manifest manifest, EntrySchedule? schedule) =>
        schedule is null || manifest.Entries.Count == 0 ? design : new Scheduled(design, manifest, schedule);

    public void Run(ReadOnlySpan<double> inputs, Span<double> outputs)
    {
        foreach (var (index, given) in schedule.Before(step++))
        {
            var entry = manifest.Entries[index];
            design.RunEntry(index, [.. entry.Inputs.Zip(given, (port, value) => port.Decode(Lane.Quantise(port, value)))],
                new double[entry.Outputs.Count]);
        }

        design.Run(inputs, outputs);
    }

    public void Tune(int index, double value) => design.Tune(index, value);
}
