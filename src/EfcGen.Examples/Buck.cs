using EfcGen.Blocks;

namespace EfcGen.Examples;

/// <summary>
/// The voltage loop of a buck converter from 12 V to 5 V, with 22 µH and 220 µF. It is a type III compensator,
/// ωi/s · (1 + s/ωz)² / (1 + s/ωp)², split into an integrator that cannot wind up and a biquad, behind a soft start.
/// </summary>
[FixedPoint(SampleRate = Rate)]
public partial class Buck
{
    const double Rate = 200_000, MostDuty = 0.9;

    // In Hz: the zeros lie under the filter's resonance, and the loop crosses over near 7 kHz.
    const double Integrator = 250, Zeros = 1600, Poles = 50_000;

    // What is left of the compensator beside its integrator, with s in units of ωp.
    readonly Biquad lead = Biquad.FromAnalogue(
        (0, Integrator / Poles * (Poles * Poles / (Zeros * Zeros) - 1), 2 * Integrator * (1 / Zeros - 1 / Poles)), (1, 2, 1), Poles, Rate);

    readonly RateLimiter softStart = new(rise: 2500, fall: 2500, Rate);
    double integral;

    [return: Output("duty")]
    public double Step([Input(0, 6, Unit = "V")] double setpoint, [Input(0, 6, Unit = "V")] double measured)
    {
        var error = softStart.Step(setpoint) - measured;
        integral = Math.Clamp(integral + Math.Tau * Integrator / Rate * error, 0, MostDuty);
        return Math.Clamp(integral + lead.Step(error), 0, MostDuty);
    }
}
