using EfcGen.Twins;
using EfcGen.Verification.Measuring;
using EfcGen.Verification.Stimuli;

namespace EfcGen.Verification;

/// <summary>The inputs of a comparison. One stimulus can be run any number of times.</summary>
public sealed class Stimulus
{
    internal const int DefaultSamples = 10_000;

    Stimulus(Func<IReadOnlyList<Lane>, Held, Feed> open) => Open = open;

    /// <summary>Starts it for the twins of a design.</summary>
    internal Func<IReadOnlyList<Lane>, Held, Feed> Open { get; }

    /// <summary>Whether entries are called at random, which suits only inputs that mean nothing in particular.</summary>
    internal bool CallsEntries { get; private init; }

    /// <summary>A recording, streamed as <c>efcgen verify --trace</c> reads it.</summary>
    public static Stimulus FromLog(string path, LogOptions? options = null) =>
        new((lanes, held) => new LogFeed(path, options ?? new(), lanes[0].Manifest, held));

    /// <summary>Rows of your own: a value for each input, in the manifest's order and in its unit.</summary>
    public static Stimulus FromRows(IEnumerable<double[]> rows, string description = "the given rows")
    {
        ArgumentNullException.ThrowIfNull(rows);
        return new((lanes, _) => new RowFeed(description, rows.Select(row => new Frame(row, [])), lanes[0].Manifest, null));
    }

    /// <summary>Sweeps, steps, noise and the ends of each range, of inputs and tunables alike. It is the same on every run.</summary>
    public static Stimulus Sweeps(int samples = DefaultSamples)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(samples);
        return new((lanes, _) => new RowFeed(
            Stimuli.Sweeps.Description,
            new Sweeps(lanes[0].Manifest, samples).Frames(),
            lanes[0].Manifest,
            samples))
        {
            CallsEntries = true,
        };
    }

    internal static Stimulus InLoop(string description, Func<IFlatDesign, Plant> coupledTo, long samples) =>
        new((lanes, held) => new LoopFeed(description, coupledTo, samples, lanes, held));
}
