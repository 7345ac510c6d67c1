using EfcGen.Tooling.Reporting;
using EfcGen.Verification.Measuring;

namespace EfcGen.Tooling.Verifying;

/// <summary>Keeps every sample of one output around its largest error, which a whole run's plot is too dense to show.</summary>
internal sealed class CloseUp(IReadOnlyList<Lane> lanes, int output)
{
    const int Side = 100;

    // A ring of the latest samples: the time, the reference, and each lane's output.
    readonly double[][] recent = [.. Enumerable.Range(0, 2 * Side + 1).Select(_ => new double[lanes.Count + 2])];
    double[][] kept = [];
    double largest = -1;
    long count, keepAt;

    /// <summary>Call it after each step.</summary>
    public void Watch(double time, bool isMeasured)
    {
        var row = recent[count++ % recent.Length];
        (row[0], row[1]) = (time, lanes[0].Expected[output]);
        for (var k = 0; k < lanes.Count; k++)
        {
            row[k + 2] = lanes[k].Manifest.Outputs[output].Decode(lanes[k].RawOutputs[output]);
            if (isMeasured && Math.Abs(lanes[k].Errors[output]) > largest)
            {
                (largest, keepAt) = (Math.Abs(lanes[k].Errors[output]), count + Side);
            }
        }

        kept = count == keepAt ? Recent() : kept;
    }

    public Curve[] Curves()
    {
        var rows = count < keepAt ? Recent() : kept;
        var names = lanes.Select(lane => lane.Manifest.Format).Prepend("reference");
        return [.. names.Select((name, k) => Curve.Of(name, rows.Select(row => (row[0], row[k + 1]))))];
    }

    double[][] Recent()
    {
        var length = (int)Math.Min(count, recent.Length);
        return [.. Enumerable.Range(0, length).Select(k => (double[])[.. recent[(count - length + k) % recent.Length]])];
    }
}
