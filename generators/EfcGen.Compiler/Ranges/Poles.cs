namespace EfcGen.Compiler.Ranges;

/// <summary>What the feedback matrix of one linear loop says of its stability and of how smoothly it moves.</summary>
internal sealed class Poles(double[][] feedback)
{
    /// <summary>The most states in one loop, or one system, that dense algebra is spent on.</summary>
    public const int MaxOrder = 40;

    /// <summary>A time constant of over 10⁹ steps is taken for an integrator's.</summary>
    public const double Margin = 1e-9;

    readonly List<double[][]> powers = [feedback];
    readonly List<int> strides = [0];

    public double Radius { get; } = Matrix.SpectralRadius(feedback, squarings: 48);

    public bool AreStable => Radius < 1 - Margin;

    /// <summary>
    /// From step 2^<paramref name="octave"/> on, the response may be sampled every 2^result steps: in that time each mode
    /// λ that has not died away moves by a twentieth at most. The test is |λ^k·(λ^stride − 1)⁸| ≤ 0.05⁸.
    /// </summary>
    public int Stride(int octave)
    {
        while (strides.Count <= octave)
        {
            powers.Add(Matrix.Times(powers[powers.Count - 1], powers[powers.Count - 1]));
            var stride = strides[strides.Count - 1];
            while (stride + 5 < strides.Count && IsSmooth(powers[strides.Count], powers[stride + 1]))
            {
                stride++;
            }

            strides.Add(stride);
        }

        return strides[octave];
    }

    static bool IsSmooth(double[][] elapsed, double[][] stride)
    {
        var change = Matrix.Plus(stride, -1);
        for (var squarings = 0; squarings < 3; squarings++)
        {
            change = Matrix.Times(change, change);
        }

        return Matrix.SpectralRadius(Matrix.Times(elapsed, change), squarings: 6) <= Math.Pow(0.05, 8);
    }
}
