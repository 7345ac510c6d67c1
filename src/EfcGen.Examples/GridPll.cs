namespace EfcGen.Examples;

/// <summary>A synchronous-frame PLL: the angle and the frequency of a three-phase grid, from its voltage vector.</summary>
[FixedPoint(SampleRate = 1 / Ts)]
public partial class GridPll
{
    const double Ts = 100e-6;
    const double LeastVoltage = 30;

    Angle angle;
    double frequency = 50;

    [Tunable(20, 300, Unit = "rad/s")]
    public double Bandwidth { get; set; } = 100;

    [return: Output("Frequency", Unit = "Hz")]
    public (Angle Theta, double Frequency) Step([Input(400, Unit = "V")] AlphaBeta v)
    {
        angle += Angle.FromRadians(Ts * Math.Tau * frequency);

        // The sine of the angle's error, whatever the amplitude. The floor keeps the divisor from 0 when the grid is lost.
        var error = v.ToDq(angle).Q / Math.Max(v.Norm, LeastVoltage);
        frequency = Math.Clamp(frequency + Ts * Bandwidth * Bandwidth / Math.Tau * error, 40, 70);
        angle += Angle.FromRadians(Ts * 2 * Bandwidth * error);
        return (angle, frequency);
    }
}
