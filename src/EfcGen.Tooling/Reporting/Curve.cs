using OxyPlot;

namespace EfcGen.Tooling.Reporting;

/// <summary>
/// A line of a plot, of any length in bounded memory. It keeps the lowest and the highest point of each stretch, and
/// doubles the stretches whenever there are too many, so no peak is lost.
/// </summary>
/// <param name="name">Its name in the legend.</param>
internal sealed class Curve(string name)
{
    // A run of up to twice as many samples keeps every one.
    const int MostStretches = 5000;

    // About one for each pixel of a plot that cannot be zoomed.
    const int DrawnStretches = 1024;

    readonly List<Stretch> stretches = [];
    long length = 1;
    long count;

    public string Name => name;

    public bool IsDashed { get; init; }

    /// <summary>Enough to draw the whole of it, in the order that they were added.</summary>
    public IEnumerable<DataPoint> Points => stretches.Chunk(stretches.Count / DrawnStretches + 1)
        .Select(group => group.Aggregate((left, right) => left.Join(right)))
        .SelectMany(stretch => new[] { stretch.Earlier, stretch.Later }.Distinct());

    /// <summary>All that is kept. A stretch's extremes stand at its ends, so that curves with one clock share their times.</summary>
    public IEnumerable<DataPoint> Detail => stretches.SelectMany(stretch =>
        new DataPoint[] { new(stretch.From, stretch.Earlier.Y), new(stretch.To, stretch.Later.Y) }.DistinctBy(point => point.X));

    public static Curve Of(string name, IEnumerable<(double X, double Y)> points, bool dashed = false)
    {
        var curve = new Curve(name) { IsDashed = dashed };
        foreach (var (x, y) in points)
        {
            curve.Add(x, y);
        }

        return curve;
    }

    /// <summary>Adds the next point. One that is not finite cannot be drawn, and is left out.</summary>
    public void Add(double x, double y)
    {
        if (!double.IsFinite(y))
        {
            return;
        }

        var point = new Stretch(x, x, new(x, y), new(x, y));
        if (count++ % length != 0)
        {
            stretches[^1] = stretches[^1].Join(point);
            return;
        }

        if (stretches.Count == MostStretches)
        {
            var joined = stretches.Chunk(2).Select(pair => pair[0].Join(pair[1])).ToList();
            stretches.Clear();
            stretches.AddRange(joined);
            length *= 2;
        }

        stretches.Add(point);
    }

    readonly record struct Stretch(double From, double To, DataPoint Low, DataPoint High)
    {
        public DataPoint Earlier => Low.X <= High.X ? Low : High;

        public DataPoint Later => Low.X <= High.X ? High : Low;

        public Stretch Join(Stretch next) =>
            new(From, next.To, next.Low.Y < Low.Y ? next.Low : Low, next.High.Y > High.Y ? next.High : High);
    }
}
