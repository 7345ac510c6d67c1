using EfcGen.Blocks;

namespace EfcGen.Simulation;

/// <summary>A current sensor in each phase and one for the bus, with Gaussian noise ahead of their converter.</summary>
internal sealed class Adc(Rig rig, double fullScale, int seed)
{
    readonly Random random = new(seed);

    /// <param name="current">The true current.</param>
    /// <param name="drift">What the rig's offset has grown by, as a share of the range.</param>
    public Abc Read(AlphaBeta current, double drift = 0)
    {
        var i = Clarke.Inverse(current);
        var offset = (rig.CurrentOffset + drift) * fullScale;
        return new(Convert(i.A * (1 + rig.GainError) + offset), Convert(i.B * (1 - rig.GainError) - offset), Convert(i.C));
    }

    public double ReadBus(double volts) => rig.BusNoise > 0 ? volts * (1 + rig.BusNoise * Gaussian()) : volts;

    double Convert(double amps)
    {
        var noisy = rig.Noise > 0 ? amps + rig.Noise * Gaussian() : amps;
        if (rig.AdcBits is not { } bits)
        {
            return noisy;
        }

        var lsb = Math.ScaleB(fullScale, 1 - bits);
        return Math.Clamp(Math.Round(noisy / lsb) * lsb, -fullScale, fullScale - lsb);
    }

    // The Box-Muller transform.
    double Gaussian() => Math.Sqrt(-2 * Math.Log(1 - random.NextDouble())) * Math.Cos(Math.Tau * random.NextDouble());
}
