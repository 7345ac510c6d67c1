using EfcGen.Compiler.Graph;

namespace EfcGen.Tooling.Verifying;

/// <summary>The values that a state or an output has taken in a run.</summary>
internal sealed class Excursion(Signal signal)
{
    // The largest magnitude is noted whenever the run has become this much longer, and growth is judged over the last few notes.
    const double NoteEvery = 1.05;
    const int NotesKept = 6;

    readonly Queue<double> sizes = [];
    long nextNote = 8;

    public Signal Signal => signal;

    public string Stem => Signal.StemOf(signal.Name);

    /// <summary>Of the finite values.</summary>
    public Interval Seen { get; private set; } = new(double.PositiveInfinity, double.NegativeInfinity);

    /// <summary>The first sample at which it was infinite or NaN, if any.</summary>
    public long? NotFiniteAt { get; private set; }

    /// <summary>
    /// Whether its largest magnitude rose by over a twentieth in the run's last quarter, and still did in the last tenth.
    /// </summary>
    public bool IsGrowing =>
        sizes.Count == NotesKept && Seen.Magnitude - sizes.Peek() > Seen.Magnitude / 20 && Seen.Magnitude > sizes.ElementAt(NotesKept - 2);

    public static Interval Hull(IEnumerable<Excursion> all) => all.Aggregate(
        new Interval(double.PositiveInfinity, double.NegativeInfinity),
        (hull, each) => new(Math.Min(hull.Lo, each.Seen.Lo), Math.Max(hull.Hi, each.Seen.Hi)));

    /// <summary>By more than the rounding of a double.</summary>
    public bool Leaves(Interval range) => Seen.Lo < range.Lo - 1e-9 * range.Width || Seen.Hi > range.Hi + 1e-9 * range.Width;

    public void See(double value, long sample)
    {
        if (!double.IsFinite(value))
        {
            NotFiniteAt ??= sample;
        }
        else if (!Seen.Contains(value))
        {
            Seen = new(Math.Min(Seen.Lo, value), Math.Max(Seen.Hi, value));
        }

        if (sample >= nextNote)
        {
            nextNote = (long)(nextNote * NoteEvery) + 1;
            sizes.Enqueue(Seen.Magnitude);
            _ = sizes.Count > NotesKept ? sizes.Dequeue() : 0;
        }
    }
}
