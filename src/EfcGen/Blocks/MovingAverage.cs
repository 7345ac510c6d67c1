namespace EfcGen.Blocks;

/// <summary>The mean of the latest inputs, at the same cost for any length. Those before the first count as 0.</summary>
/// <param name="length">How many inputs.</param>
public sealed class MovingAverage(int length)
{
    readonly double[] window = new double[length];
    double sum;
    int oldest;

    /// <summary>Advances by one sample and returns the mean.</summary>
    public double Step(double x)
    {
        sum += x - window[oldest];
        window[oldest] = x;
        oldest = (oldest + 1) % length;
        return sum / length;
    }
}
