using EfcGen.Blocks;

namespace EfcGen.Simulation;

/// <summary>A current sensor in each phase, with Gaussian noise ahead of its converter.</summary>
internal sealed class Adc(Rig rig, double fullScale, int seed)
{
    readonly Random random = new(seed);

    public Abc Read(AlphaBeta current)
    {
        var i = Clarke.Inverse(current);
        return new(Convert(i.A), Convert(i.B), Convert(i.C));
    }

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
