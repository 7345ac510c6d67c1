using EfcGen.Compiler.Graph;

namespace EfcGen.Compiler.Ranges;

/// <summary>
/// Bounds a <see cref="VaryingFilter"/> by a change of coordinates z = T·x in which every A shortens every vector. If a step
/// scales |z| by at most ρ &lt; 1 and adds at most g, then |z| never grows past g / (1 − ρ), however the parameters jump.
/// </summary>
/// <param name="Forward">T.</param>
/// <param name="Back">Its inverse.</param>
internal sealed record Ellipsoid(double[][] Forward, double[][] Back)
{
    const int TrialsPerEntry = 100;
    const int MaxSlices = 3000;

    /// <summary>A slice is fine enough when its bound is within this factor of the largest at any single point.</summary>
    const double Excess = 1.25;

    int Order => Forward.Length;

    /// <summary>The greatest magnitude of each state, or null if no such coordinates were found.</summary>
    public static double[]? Enclose(VaryingFilter filter, CancellationToken cancellation)
    {
        IEnumerable<Interval[]> points = [[]];
        foreach (var range in filter.Domain)
        {
            double[] values = [range.Lo, range.Middle, range.Hi];
            points = points.SelectMany(point => values.Select(value => (Interval[])[.. point, Interval.Point(value)]));
        }

        var samples = points.Select(filter.Update).ToList();
        var decays = samples.ConvertAll(update => 1 - new Poles(Centre(update)).Radius);
        if (!decays.TrueForAll(decay => decay > Poles.Margin))
        {
            return null;
        }

        var shape = Search(samples, decays, cancellation);
        var radius = Math.Max(shape.Length(filter.Initial), shape.Radius(filter, samples.Max(shape.Radius)));
        return radius < double.PositiveInfinity ? [.. shape.Back.Select(row => radius * Matrix.Size(row))] : null;
    }

    static double[][] Centre(Interval[][] update) => Matrix.Square(update.Length, (row, column) => update[row][column].Middle);

    /// <summary>A seeded random descent over shears and stretches, for the shape that the slowest sample shrinks fastest.</summary>
    static Ellipsoid Search(List<Interval[][]> samples, List<double> decays, CancellationToken cancellation)
    {
        var (order, random, stride) = (samples[0].Length, new Random(1), 1.0);
        var identity = Matrix.Square(order, (row, column) => row == column ? 1 : 0);
        double Cost(Ellipsoid shape) => samples.Select((update, at) => (shape.Stretch(update) - 1) / decays[at]).Max();

        var best = new Ellipsoid(identity, identity);
        var least = Cost(best);
        for (var trial = 0; trial < TrialsPerEntry * order * order; trial++)
        {
            cancellation.ThrowIfCancellationRequested();
            var shape = best;
            for (var moves = random.Next(3); moves >= 0; moves--)
            {
                shape = shape.Moved(random.Next(order), random.Next(order), stride * (2 * random.NextDouble() - 1));
            }

            var cost = Cost(shape);
            (best, least, stride) = cost < least
                ? (shape, cost, Math.Min(1, 1.5 * stride))
                : (best, least, Math.Max(0.01, 0.95 * stride));
        }

        return best;
    }

    Ellipsoid Moved(int to, int from, double amount)
    {
        double[][] Move(double by) =>
            Matrix.Square(Order, (row, column) =>
                row == to && column == from ? (to == from ? Math.Exp(by) : by) : row == column ? 1 : 0);
        return new(Matrix.Times(Move(amount), Forward), Matrix.Times(Back, Move(-amount)));
    }

    double Length(double[] x) => Matrix.Size([.. Forward.Select(row => row.Zip(x, (a, b) => a * b).Sum())]);

    /// <summary>ρ: that of the middle of A, and the most that the widths of its entries can add.</summary>
    double Stretch(Interval[][] update)
    {
        double[][] Magnitudes(double[][] a) => Matrix.Square(Order, (row, column) => Math.Abs(a[row][column]));
        var spread = Matrix.Square(Order, (row, column) => update[row][column].Width / 2);
        return Matrix.Norm(Matrix.Times(Matrix.Times(Forward, Centre(update)), Back))
            + Matrix.Size(Matrix.Times(Matrix.Times(Magnitudes(Forward), spread), Magnitudes(Back)));
    }

    double Radius(Interval[][] update)
    {
        var push = Enumerable.Range(0, 1 << Order)
            .Max(corner => Length([.. update.Select((row, at) => (corner >> at & 1) == 0 ? row[Order].Lo : row[Order].Hi)]));
        return Stretch(update) is < 1 and var stretch && !double.IsNaN(push) ? push / (1 - stretch) : double.PositiveInfinity;
    }

    /// <summary>Halves the parameters' ranges, level by level, until every slice shrinks z about as well as its points do.</summary>
    double Radius(VaryingFilter filter, double atPoints)
    {
        var (domain, radius) = (filter.Domain, 0.0);
        var open = new Queue<(Interval[] Slice, int Depth)>([(domain, 0)]);
        for (var count = 0; open.Count > 0 && atPoints < double.PositiveInfinity; count++)
        {
            var (slice, depth) = open.Dequeue();
            var found = Radius(filter.Update(slice));
            if (found <= Excess * atPoints || count + open.Count > MaxSlices)
            {
                radius = Math.Max(radius, found);
                continue;
            }

            var cut = depth % domain.Length;
            foreach (var half in new[] { slice[cut] with { Hi = slice[cut].Middle }, slice[cut] with { Lo = slice[cut].Middle } })
            {
                open.Enqueue(([.. slice.Select((range, at) => at == cut ? half : range)], depth + 1));
            }
        }

        return Math.Max(radius, atPoints);
    }
}
