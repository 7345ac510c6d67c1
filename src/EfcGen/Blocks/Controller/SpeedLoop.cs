namespace EfcGen.Blocks;

/// <summary>A PI from the speed's error to the q current, between limits that move. It integrates only while it is within them.</summary>
internal sealed class SpeedLoop(Nameplate plate)
{
    double integral;

    /// <summary>The proportional gain, in A per rad/s, for a crossover in rad/s.</summary>
    public double Gain(double bandwidth) => bandwidth / plate.AccelerationPerAmp;

    /// <summary>Takes over from a q current, in A.</summary>
    public void Preset(double q) => integral = Math.Clamp(q, -plate.MaxCurrent, plate.MaxCurrent);

    /// <summary>Advances by one slow step, and returns the q current wanted, in A, before the limits.</summary>
    public double Step(double error, double bandwidth, double lowest, double highest)
    {
        var direct = Math.Clamp(Gain(bandwidth) * error, -2 * plate.MaxCurrent, 2 * plate.MaxCurrent);
        var wanted = direct + integral;

        // A zero at a quarter of the crossover gives a double pole.
        var change = wanted > lowest && wanted < highest ? plate.SlowTs * bandwidth / 4 * direct : 0;
        Preset(Math.Min(Math.Max(integral + change, lowest), highest));
        return wanted;
    }
}
