namespace EfcGen.Blocks;

/// <summary>
/// What an inverter's dead time takes off the commanded voltage. Each phase loses dead time × PWM frequency × bus voltage
/// against its current. Near zero the current's sign is unknown, and the block says how much is then in doubt.
/// </summary>
/// <param name="band">The current below which a phase's sign is unsure, in A. It must be above 0.</param>
public sealed class DeadTime(double band)
{
    // The squared length of the vector of three certain signs.
    const double Certain = 16.0 / 9;

    AlphaBeta previous;

    /// <summary>How far the latest result may be off: 0 where every sign is certain, 4/3 where one phase could have either.</summary>
    public double Doubt { get; private set; }

    /// <summary>Advances by one sample and returns the mean loss over the period that ends now, per volt of a phase.</summary>
    /// <param name="i">The current measured now, in A.</param>
    public AlphaBeta Step(AlphaBeta i)
    {
        var phases = Clarke.Inverse(i);
        var signs = Clarke.Forward(new Abc(Sign(phases.A), Sign(phases.B), Sign(phases.C)));
        var mean = (signs + previous) / 2;
        previous = signs;
        Doubt = Math.Max(0, 3 * (Certain - mean.NormSquared));
        return mean;
    }

    double Sign(double current) => Math.Clamp(current, -band, band) / band;
}
