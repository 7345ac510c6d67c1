namespace EfcGen.Blocks;

/// <summary>A filter whose output is a weighted sum of its latest inputs.</summary>
/// <param name="taps">The weights, that of the newest input first.</param>
public sealed class Fir(params double[] taps)
{
    readonly double[] history = new double[taps.Length];
    int newest;

    /// <summary>A sinc under a Hamming window, with a gain of 1 at 0 Hz. It delays by (length − 1) / 2 samples.</summary>
    /// <param name="length">The number of taps, 2 or more. The edge is about 3.3·sampleRate / length wide.</param>
    /// <param name="frequency">The middle of the edge, where the gain is a half, in Hz.</param>
    /// <param name="sampleRate">How often <c>Step</c> runs, in Hz.</param>
    public static Fir LowPass(int length, double frequency, double sampleRate)
    {
        var (weights, sum) = (new double[length], 0.0);
        for (var k = 0; k < length; k++)
        {
            var x = Math.Tau * frequency / sampleRate * (k - (length - 1) / 2.0);
            weights[k] = (x == 0 ? 1 : Math.Sin(x) / x) * (0.54 - 0.46 * Math.Cos(Math.Tau * k / (length - 1)));
            sum += weights[k];
        }

        for (var k = 0; k < length; k++)
        {
            weights[k] /= sum;
        }

        return new(weights);
    }

    /// <summary>Advances by one sample and returns the output.</summary>
    public double Step(double x)
    {
        history[newest] = x;
        var y = 0.0;
        for (var k = 0; k < taps.Length; k++)
        {
            y += taps[k] * history[(newest - k + taps.Length) % taps.Length];
        }

        newest = (newest + 1) % taps.Length;
        return y;
    }
}
