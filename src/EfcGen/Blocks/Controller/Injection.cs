namespace EfcGen.Blocks;

/// <summary>
/// Square-wave injection at half the sample rate. A voltage ±V on the estimated d axis makes a ripple that leans towards the true one,
/// where L is least: its q part is ±V·Ts·(1/L_d − 1/L_q)·sin(2·error)/4.
/// </summary>
internal sealed class Injection
{
    // The RMS noise on the ripple as a share of the ADC's range, with 12 bits and 2.5 counts of noise; and what it may do to the angle,
    // in rad.
    const double Noise = 0.0006;
    const double Jitter = 0.012;

    // A third difference, which passes the ripple and nothing of a current that rises, or rises ever faster.
    static readonly double[] Weights = [1 / 8.0, -3 / 8.0, 3 / 8.0, -1 / 8.0];

    readonly double amplitude, ripplePerRadian, largestSum;
    double ripple;

    public Injection(ControllerSettings settings)
    {
        var plate = settings.Plate;
        if (plate.Motor.L < ControllerSettings.LeastSaliency * plate.Ld)
        {
            throw new ArgumentException("Injection needs a salient motor: L_q must be at least 1.25 times L_d.", nameof(settings));
        }

        // A swing of a quarter of the working current stands well above the noise, if the bus can spare the voltage.
        var taken = plate.Motor.R * plate.WorkingCurrent + 2 * settings.HandoverSpeed * plate.Motor.Flux;
        var spare = Math.Max(0.9 * Svpwm.MaxVoltage(plate.Bus) - taken, plate.Bus / 5);
        amplitude = Math.Min(plate.WorkingCurrent / 4 * plate.Ld * plate.SampleRate, spare);
        ripplePerRadian = amplitude * plate.Ts * (1 / plate.Ld - 1 / plate.Motor.L) / 2;
        largestSum = plate.MaxCurrent / 2;

        // A double pole p lets through 1.25·p of the noise's variance.
        var noise = Noise * plate.MaxCurrent / ripplePerRadian;
        var pole = Math.Clamp(Math.Pow(Jitter / noise, 2) / 1.25, 1 / 64.0, 1 / 20.0);
        Gains = new(2 * pole, pole * pole);
    }

    /// <summary>For an <see cref="AngleGuide"/>: as quick as the noise allows.</summary>
    public PiGains Gains { get; }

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
