using EfcGen.Tooling.Reporting;
using EfcGen.Tooling.Shell;
using EfcGen.Tooling.Verifying;

namespace EfcGen.Tooling.Tests.Reporting;

public class CurveTests
{
    [Fact]
    public void A_million_points_are_thinned_without_losing_a_peak()
    {
        Dictionary<int, double> peaks = new() { [1] = 9, [123_457] = -7, [123_458] = 8, [999_999] = 5 };
        var points = Curve.Of("x", Enumerable.Range(0, 1_000_000).Select(k => ((double)k, peaks.GetValueOrDefault(k, Math.Sin(k)))))
            .Points.ToList();
        Assert.InRange(points.Count, 1000, 2048);
        Assert.Equal(peaks, points.Where(point => Math.Abs(point.Y) > 1).ToDictionary(point => (int)point.X, point => point.Y));
        Assert.Equal(points.OrderBy(point => point.X), points);
    }

    [Fact]
    public void A_histogram_keeps_its_counts_when_it_widens()
    {
        var histogram = new Histogram();
        Array.ForEach([-0.3, 0.2, 0.4, 100], histogram.Add);
        Assert.Equal([(-4, 0, 25), (0, 4, 50), (100, 104, 25)], histogram.Bars.Where(bar => bar.Percent > 0));
    }

    [Theory]
    [InlineData(true, "\rReading [############            ]  50% 7 rows")]
    [InlineData(false, "")]
    public void Progress_shows_only_on_a_terminal_and_leaves_nothing_behind(bool interactive, string expected)
    {
        using var errors = new StringWriter();
        using (var progress = new Progress(new(TextWriter.Null, errors, interactive), "Reading", TimeSpan.Zero))
        {
            progress.Report(0.5, "7 rows");
            Assert.Equal(expected, errors.ToString());
        }

        Assert.Equal(interactive ? $"\r{new string(' ', expected.Length - 1)}\r" : "", errors.ToString()[expected.Length..]);
    }
}
