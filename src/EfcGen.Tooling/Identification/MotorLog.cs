using System.Numerics;
using MathNet.Numerics.Statistics;

namespace EfcGen.Tooling.Identification;

/// <summary>A log as space vectors α + jβ. Each voltage is the mean over the period that ends at its sample.</summary>
/// <param name="Period">The time between samples, in s.</param>
/// <param name="Current">In A.</param>
/// <param name="Voltage">In V.</param>
/// <param name="Angle">The encoder's reading in rad, if there is one.</param>
internal sealed record MotorLog(double Period, Complex[] Current, Complex[] Voltage, double[]? Angle)
{
    static readonly Complex[] PhaseAxes = [.. new[] { 0, 1, 2 }.Select(n => Complex.FromPolarCoordinates(1, n * Math.Tau / 3))];

    public int Count => Current.Length;

    /// <summary>Samples between the points that are fitted: at first 0.8 ms, which keeps a current loop's whole band.</summary>
    public int Hop { get; init; } = (int)Math.Clamp(Math.Round(0.8e-3 / Period), 4, Math.Max(4, Current.Length / 64));

    /// <summary>How much each sample counts; null where all count alike.</summary>
    public double[]? Weights { get; private init; }

    public static double Rms(IEnumerable<Complex> vectors) => vectors.Select(x => x.Magnitude).RootMeanSquare();

    /// <summary>1 for vectors that all lie along one line, and 0 for ones that sweep a circle.</summary>
    public static double Straightness(IEnumerable<Complex> vectors) =>
        vectors.Aggregate(Complex.Zero, (sum, x) => sum + x * x).Magnitude / vectors.Sum(x => x.Magnitude * x.Magnitude);

    /// <summary>How far the encoder turned in the period that ends at sample <paramref name="k"/>, in rad.</summary>
    public double Turn(int k) => Angle is null ? 0 : Math.IEEERemainder(Angle[k] - Angle[k - 1], Math.Tau);

    /// <summary>The terms of the voltage equation, as means over the period that ends at sample <paramref name="k"/>.</summary>
    public Terms TermsAt(int k) => new(
        Voltage[k + 1], Voltage[k], Voltage[k - 1], Voltage[k - 2],
        (Current[k] + Current[k - 1]) / 2, (Current[k] - Current[k - 1]) / Period, MeanPolarity(Current[k - 1], Current[k]), 1);

    /// <summary>A copy that counts little where the current is too small to keep its signs, and the dead time is unknown.</summary>
    public MotorLog WeightedForDeadTime()
    {
        // Steady signs make a vector of 4/π that turns with the voltage; chattering ones average out.
        var sums = new Complex[Count];
        for (var k = 1; k < Count; k++)
        {
            sums[k] = sums[k - 1] + MeanPolarity(Current[k - 1], Current[k]) * Complex.FromPolarCoordinates(1, -Voltage[k].Phase);
        }

        double Weight(int k)
        {
            var (first, last) = (Math.Max(0, k - 4 * Hop), Math.Min(Count - 1, k + 4 * Hop));
            return 0.1 + 0.9 * Math.Pow(Math.Min(1, (sums[last] - sums[first]).Magnitude / (last - first) / 1.2), 4);
        }

        return this with { Weights = [.. Enumerable.Range(0, Count).Select(Weight)] };
    }

    /// <summary>A copy whose currents carry as much white noise again as they do now.</summary>
    public MotorLog WithMoreNoise()
    {
        // A sixth difference removes what is smooth, and multiplies the variance of white noise by C(12, 6).
        var rough = Current;
        for (var order = 0; order < 6; order++)
        {
            rough = [.. rough.Zip(rough.Skip(1), (before, after) => after - before)];
        }

        var deviation = rough.Select(x => x.Magnitude).Median() / Math.Sqrt(924 * Math.Log(4));
        var noise = new MathNet.Numerics.Distributions.Normal(0, deviation, new Random(1));
        return this with { Current = [.. Current.Select(i => i + new Complex(noise.Sample(), noise.Sample()))] };
    }

    // Each phase's mean sign, with its current taken as straight between the samples.
    static Complex MeanPolarity(Complex before, Complex after)
    {
        var sum = Complex.Zero;
        foreach (var axis in PhaseAxes)
        {
            var (first, last) = ((before / axis).Real, (after / axis).Real);
            sum += 2.0 / 3 * axis * (first + last) / Math.Max(Math.Abs(first) + Math.Abs(last), double.Epsilon);
        }

        return sum;
    }
}
