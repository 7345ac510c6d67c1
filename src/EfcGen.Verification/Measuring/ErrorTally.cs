using EfcGen.Twins;

namespace EfcGen.Verification.Measuring;

/// <summary>The error of one output so far.</summary>
internal sealed class ErrorTally(ManifestPort port)
{
    readonly Extent span = new(port.Name, port.Min, port.Max);
    double sum, squares, max;
    long maxAt;

    public long Count { get; private set; }

    public void Add(double error, double expected, long sample)
    {
        var size = Math.Abs(error);
        maxAt = size > max || Count == 0 ? sample : maxAt;
        (sum, squares, max) = (sum + error, squares + size * size, Math.Max(max, size));
        span.See(expected);
        Count++;
    }

    public OutputError Result()
    {
        var use = span.Result(clips: false);
        return new()
        {
            Name = port.Name,
            Unit = port.Unit,
            Lsb = port.Resolution(),
            Rms = Math.Sqrt(squares / Count),
            Max = max,
            Mean = sum / Count,
            MaxAtSample = maxAt,
            ErrorBound = port.ErrorBound,
            Tolerance = port.Tolerance,
            Span = new[] { use.Highest - use.Lowest, Math.Abs(use.Highest), port.Max - port.Min, 1 }.First(width => width > 0),
        };
    }
}
