using EfcGen.Twins;
using EfcGen.Verification.Stimuli;
using static System.FormattableString;

namespace EfcGen.Verification.Measuring;

/// <summary>A comparison, a step at a time, so that a tool can watch it. It keeps nothing that grows with the stimulus.</summary>
internal sealed class Session : IDisposable
{
    readonly Manifest manifest;
    readonly Feed feed;
    readonly Extent[] extents;
    readonly double skip;

    /// <exception cref="ArgumentException">The twins or the options do not fit together.</exception>
    public Session(IEnumerable<ITwin> twins, Stimulus stimulus, ComparisonOptions options)
    {
        Lanes = [.. twins.Select(twin => new Lane(twin))];
        if (Lanes.Select(lane => lane.Manifest.Design).Distinct().Count() != 1
            || Lanes.DistinctBy(lane => lane.Manifest.Format).Count() < Lanes.Count)
        {
            throw new ArgumentException("A comparison takes one or more twins of one design, each in another format.");
        }

        manifest = Lanes[0].Manifest;
        skip = options.Skip >= 0 ? options.Skip : throw new ArgumentException("--skip must be 0 seconds or more.");
        Held = Held.Resolve(options.Set, manifest) with { Schedule = new(manifest, options.Call, options.Set, stimulus.CallsEntries) };
        Inputs = new double[manifest.Inputs.Count];
        extents = [.. manifest.Inputs.Select(port => new Extent(port.Name, port.Min, port.Max, port.Wraps))];
        feed = stimulus.Open(Lanes, Held);
        SampleRate = manifest.SampleRate ?? feed.SampleRate;
        if (skip > 0 && SampleRate is null)
        {
            feed.Dispose();
            throw new ArgumentException(
                $"--skip is in seconds, so it needs a SampleRate on {manifest.Design}'s [FixedPoint], or a log's time.");
        }

        Skipped = long.CreateSaturating(Math.Ceiling(skip * (SampleRate ?? 0) - 1e-6));
    }

    public IReadOnlyList<Lane> Lanes { get; }

    public Held Held { get; }

    public double? SampleRate { get; }

    /// <summary>How many steps the errors leave out.</summary>
    public long Skipped { get; }

    /// <summary>The steps so far.</summary>
    public long Samples { get; private set; }

    /// <summary>Whether the last step counts towards the errors.</summary>
    public bool IsMeasuring => Samples > Skipped;

    /// <summary>The last step's time in seconds; without a sample rate, its number.</summary>
    public double Time { get; private set; }

    /// <summary>The last step's inputs, before they were clamped and quantised.</summary>
    public double[] Inputs { get; }

    public double Progress => feed.Progress;

    /// <summary>Runs every lane one step further. Returns false at the end of the stimulus.</summary>
    public bool Step()
    {
        if (feed.Next() is not { } frame)
        {
            return false;
        }

        for (var i = 0; i < Inputs.Length; i++)
        {
            var value = Held.Input(i, frame.Inputs[i]);
            Inputs[i] = manifest.Inputs[i].Wraps ? Angle.FromRadians(value).Radians : value;
            extents[i].See(Inputs[i]);
        }

        var tunes = Samples > 0 && frame.Tunes.Count == 0 ? frame.Tunes :
        [
            .. frame.Tunes.Where(tune => !Held.Tunables.ContainsKey(tune.Index)),
            .. Held.Tunables.Where(_ => Samples == 0).Select(tune => (tune.Key, tune.Value)),
        ];
        for (var lane = 0; lane < Lanes.Count; lane++)
        {
            Lanes[lane].Step(Samples, frame.Own?[lane] ?? (frame.Inputs, frame.Inputs), Held, tunes, measure: Samples >= Skipped);
        }

        Time = frame.Time ?? Samples / (SampleRate ?? 1);
        Samples++;
        return true;
    }

    /// <exception cref="ArgumentException">No step was measured.</exception>
    public ComparisonResult Result()
    {
        if (!IsMeasuring)
        {
            throw new ArgumentException(Samples == 0
                ? "The stimulus has no samples."
                : Invariant($"--skip {skip} leaves nothing to measure: the stimulus is {Samples / SampleRate:G6} s long."));
        }

        var inputs = extents.Select(extent => extent.Result(clips: true)).ToList();
        var formats = Lanes.Select(lane => lane.Result()).ToList();
        var settings = Held.Tunables.Select(set => (manifest.Tunables[set.Key].Name, set.Value))
            .Concat(Held.Inputs.Select(set => (manifest.Inputs[set.Key].Name, set.Value)));
        return new()
        {
            Design = manifest.Design,
            Stimulus = feed.Description + string.Concat(settings.Select(set => Invariant($", {set.Name} = {set.Value}")))
                + Held.Schedule?.Description,
            Samples = Samples,
            Skipped = Skipped,
            SampleRate = SampleRate,
            Inputs = inputs,
            Formats = formats,
            Conversions = [.. feed.Conversions],
            Warnings =
            [
                .. feed.Warnings,
                .. inputs.Where(input => input.Clipped > 0).Select(input => Extent.Clipping(input, Samples)),
                .. Lanes.SelectMany(GuardReport.Of),
                .. formats.SelectMany(format => format.Outputs.Where(output => output.IsOff).Select(output => Off(format, output))),
            ],
        };
    }

    public void Dispose() => feed.Dispose();

    static string Off(FormatResult format, OutputError output) =>
        Invariant($"In {format.Format}, {output.Name} is off by {100 * output.ShareOfSpan:0.#}% of the span that it took, ")
        + Invariant($"at sample {output.MaxAtSample} (RMS {100 * output.Rms / output.Span:0.###}%). ")
        + "If that is acceptable, say so with a Tolerance in its [Output].";
}
