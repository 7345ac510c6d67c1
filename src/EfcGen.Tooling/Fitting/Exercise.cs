using EfcGen.Compiler.Graph;
using EfcGen.Tooling.Shell;
using EfcGen.Tooling.Simulating;
using EfcGen.Tooling.Verifying;
using EfcGen.Twins;
using EfcGen.Verification;
using EfcGen.Verification.Measuring;
using EfcGen.Verification.Stimuli;

namespace EfcGen.Tooling.Fitting;

/// <summary>A design, run as plain C# on one stimulus.</summary>
/// <param name="Description">The stimulus.</param>
/// <param name="Run">What the design did.</param>
/// <param name="Replay">The start of the same stimulus, to measure integer code on. Null where the design steers its own inputs.</param>
/// <param name="Warnings">What was assumed or noticed about it.</param>
internal sealed record Exercise(string Description, PlainRun Run, Stimulus? Replay, IReadOnlyList<string> Warnings)
{
    const int ValuesReplayed = 1_000_000;

    public static Exercise OnLog(Design plain, Held held, string path, LogOptions options, Terminal terminal)
    {
        var manifest = Ports.Outline(plain);
        using var feed = new LogFeed(path, options with { MayBeInPortOrder = true }, manifest, held);
        using var progress = new Progress(terminal, "Running");
        return On(feed, plain, held, progress);
    }

    public static Exercise OnSweeps(Design plain, Held held)
    {
        var manifest = Ports.Outline(plain);
        using var feed = new RowFeed(Sweeps.Description, new Sweeps(manifest, Stimulus.DefaultSamples).Frames(), manifest, null);
        return On(feed, plain, held, null) with { Replay = Stimulus.Sweeps() };
    }

    /// <summary>The sweeps upside down. They start upwards, which alone could keep an integrator positive throughout.</summary>
    public static Exercise OnMirroredSweeps(Design plain, Held held)
    {
        var manifest = Ports.Outline(plain);
        var frames = new Sweeps(manifest, Stimulus.DefaultSamples).Frames()
            .Select(frame => frame with { Inputs = [.. frame.Inputs.Zip(manifest.Inputs, (value, port) => port.Min + port.Max - value)] });
        using var feed = new RowFeed(Sweeps.Description, frames, manifest, null);
        return On(feed, plain, held, null);
    }

    public static Exercise OnMotor(Design plain, Held held, MotorStimulus motor)
    {
        var design = new Within(plain, held);
        var rows = motor.Inputs(design).Select(row => (double[])[.. row]).ToList();
        return new(motor.Description, design.Plain, motor.IsDrive ? null : Stimulus.FromRows(rows), []);
    }

    static Exercise On(Feed feed, Design plain, Held held, Progress? progress)
    {
        var (design, outputs) = (new Within(plain, held), new double[Ports.OutputCount(plain)]);
        List<double[]> rows = [];
        while (feed.Next() is { } frame)
        {
            foreach (var (index, value) in frame.Tunes)
            {
                design.Tune(index, value);
            }

            design.Run(frame.Inputs, outputs);
            if (rows.Count * (frame.Inputs.Length + 1) < ValuesReplayed)
            {
                rows.Add([.. frame.Inputs.Select((value, i) => held.Input(i, value))]);
            }

            if (design.Plain.Samples % 1024 == 0)
            {
                progress?.Report(feed.Progress);
            }
        }

        var clipped = design.Inputs.Select(input => input.Result(clips: true)).Where(input => input.Clipped > 0);
        return new(
            feed.Description,
            design.Plain,
            Stimulus.FromRows(rows),
            [.. feed.Warnings, .. clipped.Select(input => Extent.Clipping(input, design.Plain.Samples))]);
    }

    /// <summary>The design with the held values, and with each input within its range, as firmware would have it.</summary>
    sealed class Within : IFlatDesign
    {
        readonly Held held;
        readonly Manifest manifest;
        readonly double[] limited;

        public Within(Design plain, Held held)
        {
            (this.held, manifest, Plain) = (held, Ports.Outline(plain), new(plain));
            Inputs = [.. manifest.Inputs.Select(port => new Extent(port.Name, port.Min, port.Max, port.Wraps))];
            limited = new double[Inputs.Length];
            held.Tunables.ToList().ForEach(tunable => Tune(tunable.Key, tunable.Value));
        }

        public PlainRun Plain { get; }

        public Extent[] Inputs { get; }

        public void Run(ReadOnlySpan<double> inputs, Span<double> outputs)
        {
            for (var i = 0; i < limited.Length; i++)
            {
                var (port, value) = (manifest.Inputs[i], held.Input(i, inputs[i]));
                value = port.Wraps ? Exact.Wrap(value) : port.Lsb == 1 ? Math.Round(value) : value;
                Inputs[i].See(value);
                limited[i] = Lane.Limit(port, value);
            }

            Plain.Run(limited, outputs);
        }

        public void Tune(int index, double value) => Plain.Tune(index, held.Tunables.GetValueOrDefault(index, value));
    }
}
