namespace EfcGen.Blocks;

/// <summary>
/// Turns a current vector ever faster, and with it a rotor whose flux and inertia are not known, until the back-EMF is large enough
/// to measure. The back-EMF shows how far the rotor lags. The lag slows the vector, which damps the swing, and eases the acceleration.
/// </summary>
internal sealed class TestSpin(TestBench bench)
{
    // The speed grows by this share of itself a second, and starts as if from this many rad/s.
    const double Growth = 1;
    const double Seed = 5;

    // The sine of the lag at which the acceleration ends, and the share of the speed that a whole lag takes off.
    const double MostLag = 0.6;
    const double Damping = 0.25;

    // Per sample.
    const double EmfPole = 1 / 64.0;

    readonly double fastest = 0.15 * bench.SampleRate;
    Dq emf;
    double ramp;

    /// <summary>The vector's speed, in rad/s.</summary>
    public double Speed { get; private set; }

    /// <summary>In V. Less says little, beside the errors of R and of the dead time.</summary>
    public double LeastEmf => bench.Bus / 64;

    public void Restart() => (emf, ramp, Speed) = (default, 0, 0);

    /// <summary>Advances by one sample, and returns whether the rotor is fast enough.</summary>
    /// <param name="measured">The back-EMF in the vector's frame, in V.</param>
    /// <param name="accelerates">Whether the speed is still to grow.</param>
    public bool Step(Dq measured, bool accelerates)
    {
        emf += EmfPole * (measured - emf);
        var lag = Math.Clamp(emf.D / Math.Max(emf.Norm, LeastEmf), -1, 1);
        var growth = accelerates ? Growth / bench.SampleRate * (ramp + Seed) * Math.Min(1 - lag / MostLag, 1) : 0;
        ramp = Math.Clamp(ramp + growth, 0, fastest);
        Speed = ramp * (1 - Damping * lag);
        return emf.Q > 4 * LeastEmf || ramp > 0.99 * fastest;
    }
}
