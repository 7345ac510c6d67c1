namespace EfcGen.Compiler.Ranges;

/// <summary>What the feedback matrix of one linear loop says of its stability and of how smoothly it moves.</summary>
internal sealed class Poles
{
    /// <summary>The most states in one loop, or one system, that dense algebra is spent on.</summary>
    public const int MaxOrder = 40;

    /// <summary>A time constant of over 10⁹ steps is taken for an integrator's.</summary>
    public const double Margin = 1e-9;

    /// <summary>The most states for which a verdict of unstable is checked with more digits, and the largest radius.</summary>
    const int MaxDoubtfulOrder = 12;
    const double MaxDoubtfulRadius = 1.1;

    readonly List<double[][]> powers;
    readonly List<int> strides = [0];

    /// <summary>Whether several poles lie so near one another that the powers of the matrix lose all their digits in double.</summary>
    readonly bool areClustered;

    public Poles(double[][] feedback)
    {
        (powers, Radius) = ([feedback], Matrix.SpectralRadius(feedback, squarings: 48));
        if (feedback.Length is > 2 and <= MaxDoubtfulOrder && Radius is > 1 + Margin and < MaxDoubtfulRadius)
        {
            Radius = Matrix.PreciseSpectralRadius(feedback, squarings: 40);
            areClustered = true;
        }
    }

    public double Radius { get; }

    public bool AreStable => Radius < 1 - Margin;

    /// <summary>
    /// From step 2^<paramref name="octave"/> on, the response may be sampled every 2^result steps: in that time each mode
    /// λ that has not died away moves by a twentieth at most. The test is |λ^k·(λ^stride − 1)⁸| ≤ 0.05⁸.
    /// </summary>
    public int Stride(int octave)
    {
        if (areClustered)
        {
            return 0;
        }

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
