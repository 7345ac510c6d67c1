namespace EfcGen.Blocks;

/// <summary>
/// Square-wave injection at half the sample rate. A voltage ±V on the estimated d axis makes a ripple that leans towards the true one,
/// where L is least: its q part is ±V·Ts·(1/L_d − 1/L_q)·sin(2·error)/4.
/// </summary>
internal sealed class Injection
{
    // A third difference, which passes the ripple and nothing of a current that rises, or rises ever faster.
    static readonly double[] Weights = [1 / 8.0, -3 / 8.0, 3 / 8.0, -1 / 8.0];

    readonly double amplitude, ripplePerRadian, largestSum;
    double ripple;

    public Injection(Nameplate plate)
    {
        if (plate.Motor.L < ControllerSettings.LeastSaliency * plate.Ld)
        {
            throw new ArgumentException("Injection needs a salient motor: L_q must be at least 1.25 times L_d.", nameof(plate));
        }

        // A swing of a quarter of the working current stands well above the noise, if the bus can spare the voltage.
        amplitude = Math.Min(plate.WorkingCurrent / 4 * plate.Ld * plate.SampleRate, plate.Bus / 4);
        ripplePerRadian = amplitude * plate.Ts * (1 / plate.Ld - 1 / plate.Motor.L) / 2;
        largestSum = plate.MaxCurrent / 2;
    }

    /// <summary>How far the rotor is ahead of the estimate, in rad, over the slow step that has just ended.</summary>
    public double Error => Math.Clamp(ripple / ripplePerRadian, -0.5, 0.5);

    /// <summary>Advances by one sample, and returns the voltage to add on the d axis, in V. It shows two samples later.</summary>
    /// <param name="tick">The sample's place in the slow step.</param>
    /// <param name="q">The q current measured now, in A.</param>
    public double Step(int tick, double q)
    {
        ripple = Math.Clamp((tick == 0 ? 0 : ripple) + Weights[tick] * q, -largestSum, largestSum);
        return tick % 2 == 0 ? amplitude : -amplitude;
    }
}
