namespace EfcGen.Blocks;

/// <summary>
/// The voltages of <see cref="Commissioning"/>, for a winding that is not yet known: a PI for the current, and a square wave at half
/// the sample rate whose amplitude grows until the current's ripple is as large as asked.
/// </summary>
internal sealed class TestSource(TestBench bench)
{
    // In rad a sample. The gain rests on a rough L, and the loop stays stable if that is six times too large.
    const double Pole = 1 / 8.0;
    const double Zero = Pole / 8;

    // Per sample.
    const double Growth = 1 / 128.0;

    readonly double faintest = bench.Bus / 512, loudest = bench.Bus / 4;
    double gain, previous;
    double amplitude = bench.Bus / 512;
    Dq integral;

    /// <summary>Sets the PI for an inductance, in H.</summary>
    public void Tune(double inductance) => gain = Pole * bench.SampleRate * inductance;

    public void Restart() => (gain, integral) = (0, default);

    public void Hush() => amplitude = faintest;

    /// <summary>Advances the PI by one sample and returns its voltage, in V.</summary>
    /// <param name="error">The reference less the current, in A.</param>
    /// <param name="isQShorted">Whether to leave the q axis at 0 V. The back-EMF then drives a current that damps the rotor.</param>
    public Dq Regulate(Dq error, bool isQShorted)
    {
        var direct = (gain * new Dq(error.D, isQShorted ? 0 : error.Q).Clamp(bench.Current)).Clamp(bench.MostVoltage);
        integral = (integral + Zero * direct).Clamp(bench.MostVoltage);
        return integral + direct;
    }

    /// <summary>Advances the square wave by one sample and returns its voltage, in V.</summary>
    /// <param name="isHigh">Its half of the cycle. The current shows the same half two samples later.</param>
    /// <param name="current">On the wave's axis, in A.</param>
    /// <param name="swing">The ripple wanted, from peak to peak, in A.</param>
    public double Inject(bool isHigh, double current, double swing)
    {
        var isTooFaint = Math.Abs(current - previous) < swing;
        amplitude = Math.Clamp(amplitude + Growth * (isTooFaint ? amplitude : -amplitude), faintest, loudest);
        previous = current;
        return isHigh ? amplitude : -amplitude;
    }
}
