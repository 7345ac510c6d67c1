namespace EfcGen.Blocks;

/// <summary>A curve through given points, straight in between, and level beyond its ends.</summary>
public sealed class Table1D
{
    readonly TableAxis axis;
    readonly double[] values, rises;
    readonly double least, greatest;

    /// <summary>Makes a table.</summary>
    /// <param name="points">The inputs at which it is given, rising. Evenly spaced ones are the quickest.</param>
    /// <param name="values">Its value at each.</param>
    public Table1D(double[] points, double[] values)
    {
        (axis, this.values, rises) = (new(points, values.Length), values, new double[values.Length - 1]);
        (least, greatest) = (values[0], values[0]);
        for (var k = 1; k < values.Length; k++)
        {
            rises[k - 1] = values[k] - values[k - 1];
            (least, greatest) = (Math.Min(least, values[k]), Math.Max(greatest, values[k]));
        }
    }

    /// <summary>The curve's value.</summary>
    public double At(double x)
    {
        // The clamp never acts. It gives the result the range of the table, and so all the bits of its port.
        var (k, share) = axis.Locate(x);
        return Math.Clamp(values[k] + share * rises[k], least, greatest);
    }
}
