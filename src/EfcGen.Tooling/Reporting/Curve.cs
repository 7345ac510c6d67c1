using OxyPlot;

namespace EfcGen.Tooling.Reporting;

/// <summary>
/// A line of a plot, of any length in bounded memory. It keeps the lowest and the highest point of each stretch, and
/// doubles the stretches whenever there are too many, so no peak is lost.
/// </summary>
/// <param name="name">Its name in the legend.</param>
internal sealed class Curve(string name)
{
    const int MostStretches = 1024;

    readonly List<Stretch> stretches = [];
    long length = 1;
    long count;

    public string Name => name;

    public bool IsDashed { get; init; }

    /// <summary>At most two for each stretch, in the order that they were added.</summary>
    public IEnumerable<DataPoint> Points => stretches.SelectMany(stretch =>
        stretch.Low.Equals(stretch.High) ? [stretch.Low]
        : stretch.Low.X <= stretch.High.X ? [stretch.Low, stretch.High] : new[] { stretch.High, stretch.Low });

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

        var point = new Stretch(new(x, y), new(x, y));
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

    readonly record struct Stretch(DataPoint Low, DataPoint High)
    {
        public Stretch Join(Stretch next) => new(next.Low.Y < Low.Y ? next.Low : Low, next.High.Y > High.Y ? next.High : High);
    }
}
