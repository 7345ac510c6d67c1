namespace EfcGen.Blocks;

/// <summary>
/// The filter (b0 + b1·z⁻¹ + b2·z⁻²) / (1 + a1·z⁻¹ + a2·z⁻²), in direct form I. Its design formulas are bilinear transforms
/// of the analogue prototypes, exact at the given frequency, as in Bristow-Johnson's Audio EQ Cookbook.
/// </summary>
/// <param name="b0">The gain on the input.</param>
/// <param name="b1">The gain on the last input.</param>
/// <param name="b2">The gain on the input before that.</param>
/// <param name="a1">The gain on the last output, which is subtracted.</param>
/// <param name="a2">The gain on the output before that, which is subtracted.</param>
public sealed class Biquad(double b0, double b1, double b2, double a1, double a2)
{
    /// <summary>The quality of the flattest passband, 1/√2.</summary>
    public const double Butterworth = 0.7071067811865476;

    double x1, x2, y1, y2;

    /// <summary>Passes what is below <paramref name="frequency"/>, in Hz.</summary>
    public static Biquad LowPass(double frequency, double sampleRate, double quality = Butterworth) =>
        FromAnalogue((0, 0, 1), (1, 1 / quality, 1), frequency, sampleRate);

    /// <summary>Passes what is above <paramref name="frequency"/>, in Hz.</summary>
    public static Biquad HighPass(double frequency, double sampleRate, double quality = Butterworth) =>
        FromAnalogue((1, 0, 0), (1, 1 / quality, 1), frequency, sampleRate);

    /// <summary>Passes <paramref name="frequency"/> with a gain of 1. The band is about frequency / quality wide.</summary>
    public static Biquad BandPass(double frequency, double sampleRate, double quality) =>
        FromAnalogue((0, 1 / quality, 0), (1, 1 / quality, 1), frequency, sampleRate);

    /// <summary>Removes <paramref name="frequency"/>. The notch is about frequency / quality wide.</summary>
    public static Biquad Notch(double frequency, double sampleRate, double quality) =>
        FromAnalogue((1, 0, 1), (1, 1 / quality, 1), frequency, sampleRate);

    /// <summary>Has the gain <paramref name="decibels"/> at <paramref name="frequency"/>, and 1 far from it.</summary>
    public static Biquad Peak(double frequency, double sampleRate, double quality, double decibels)
    {
        var root = Math.Pow(10, decibels / 40);
        return FromAnalogue((1, root / quality, 1), (1, 1 / (root * quality), 1), frequency, sampleRate);
    }

    /// <summary>Any ratio of two quadratics in s, where s is in units of 2π·<paramref name="frequency"/>.</summary>
    /// <param name="numerator">The coefficients of s², s and 1.</param>
    /// <param name="denominator">The same of the denominator.</param>
    /// <param name="frequency">In Hz, above 0 and below half the sample rate. There the response is exactly the analogue one.</param>
    /// <param name="sampleRate">How often <c>Step</c> runs, in Hz.</param>
    public static Biquad FromAnalogue(
        (double S2, double S1, double S0) numerator, (double S2, double S1, double S0) denominator, double frequency, double sampleRate)
    {
        if (!(frequency > 0 && frequency < sampleRate / 2))
        {
            throw new ArgumentOutOfRangeException(nameof(frequency), "The frequency must be above 0 and below half the sample rate.");
        }

        var k = Math.Tan(Math.PI * frequency / sampleRate);
        var (b, a) = (Bilinear(numerator, k), Bilinear(denominator, k));
        return new(b.Z0 / a.Z0, b.Z1 / a.Z0, b.Z2 / a.Z0, a.Z1 / a.Z0, a.Z2 / a.Z0);
    }

    /// <summary>Advances by one sample and returns the output.</summary>
    public double Step(double x)
    {
        var y = b0 * x + b1 * x1 + b2 * x2 - a1 * y1 - a2 * y2;
        (x2, x1) = (x1, x);
        (y2, y1) = (y1, y);
        return y;
    }

    // s = (1 − z⁻¹) / (k·(1 + z⁻¹)), multiplied through by k²·(1 + z⁻¹)².
    static (double Z0, double Z1, double Z2) Bilinear((double S2, double S1, double S0) p, double k) =>
        (p.S2 + p.S1 * k + p.S0 * k * k, 2 * (p.S0 * k * k - p.S2), p.S2 - p.S1 * k + p.S0 * k * k);
}
