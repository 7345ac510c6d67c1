using EfcGen.Compiler.Graph;
using EfcGen.Tooling.Emulation;
using EfcGen.Tooling.Loading;
using EfcGen.Tooling.Simulating;
using EfcGen.Twins;

namespace EfcGen.Tooling.Benchmarking;

/// <summary>The inputs of a benchmark: a steady run, over which the mean is taken, and then hostile inputs.</summary>
/// <param name="Description">Where the steady run comes from.</param>
/// <param name="Run">Gives its inputs, in SI units, for a format.</param>
/// <param name="Steady">How many of them are played.</param>
/// <param name="Hostile">How many hostile samples follow.</param>
internal sealed record Workload(string Description, Func<Manifest, IEnumerable<double[]>> Run, int Steady, int Hostile)
{
    /// <summary>A simulated motor for an observer or a drive, and sines for any other design.</summary>
    public static Workload Of(LoadedDesign design, int steady, int hostile)
    {
        if (MotorStimulus.For(design) is not { } motor)
        {
            return new("sines over half of each range", Sines, steady, hostile);
        }

        // Recorded currents answer only the voltages of whoever made the recording, so each twin makes its own.
        IFlatDesign Recorder(Manifest manifest) => Enum.Parse<NumberFormat>(manifest.Format, ignoreCase: true) switch
        {
            NumberFormat.Float32 => design.CreateReference(),
            var format => design.CreateTwin(format),
        };
        var length = (int)Math.Min(steady, motor.Samples);
        return new(motor.Description, manifest => motor.Inputs(Recorder(manifest)), length, steady + hostile - length);
    }

    public List<Sample> For(Manifest manifest) =>
    [
        .. Run(manifest).Take(Steady).Select(values => new Sample([.. manifest.Inputs.Select((port, i) => port.RawOf(values[i]))])),
        .. new HostileInputs(manifest).Samples().Take(Hostile),
    ];

    // A quarter turn apart, so that a vector's two ports describe a circle.
    static IEnumerable<double[]> Sines(Manifest manifest) => Enumerable.Range(0, int.MaxValue).Select(step => manifest.Inputs
        .Select((port, i) => port.Wraps
            ? 0.03 * step
            : (port.Min + port.Max) / 2 + (port.Max - port.Min) / 4 * Math.Cos(0.03 * step - i * Math.PI / 2))
        .ToArray());
}
