using EfcGen.Tooling.Emulation;
using EfcGen.Tooling.Loading;
using EfcGen.Twins;

namespace EfcGen.Tooling.Benchmarking;

/// <summary>The inputs of a benchmark: a steady run, over which the mean is taken, and then hostile inputs.</summary>
/// <param name="Description">Where the steady run comes from.</param>
/// <param name="Steady">Its inputs in SI units, so that every format sees the same run.</param>
/// <param name="Hostile">How many hostile samples follow.</param>
internal sealed record Workload(string Description, IReadOnlyList<double[]> Steady, int Hostile)
{
    public static Workload Of(LoadedDesign design, int steady, int hostile) =>
        Sines(Subject.Of(design, design.Design.Formats[0]).Manifest, steady, hostile);

    /// <summary>Half of each range, in sines a quarter turn apart, so that a vector's two ports describe a circle.</summary>
    static Workload Sines(Manifest manifest, int steady, int hostile) => new(
        "sines",
        [
            .. Enumerable.Range(0, steady).Select(step => manifest.Inputs.Select((port, i) => port.Wraps
                ? 0.03 * step
                : (port.Min + port.Max) / 2 + (port.Max - port.Min) / 4 * Math.Cos(0.03 * step - i * Math.PI / 2)).ToArray()),
        ],
        hostile);

    public List<Sample> For(Manifest manifest) =>
    [
        .. Steady.Select(values => new Sample([.. manifest.Inputs.Select((port, i) => port.RawOf(values[i]))])),
        .. new HostileInputs(manifest).Samples().Take(Hostile),
    ];
}
