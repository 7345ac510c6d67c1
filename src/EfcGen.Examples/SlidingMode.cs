using EfcGen.Blocks;

namespace EfcGen.Examples;

/// <summary>A sliding-mode observer. The voltage that holds a model's current on the measured one is the back-EMF.</summary>
[FixedPoint(SampleRate = 1 / Ts)]
public partial class SlidingMode
{
    const double Ts = 100e-6;
    const double R = 1.38;
    const double L = 3.21e-3;

    // Above any back-EMF, in V, so that the model's current reaches the measured one from anywhere.
    const double SwitchingVoltage = 200;

    // Inside the boundary layer this gain, in V/A, removes the error in one step, where a plain sign would chatter.
    const double Slope = L / Ts - R;

    // Of the back-EMF's filter, in rad/s.
    const double Cutoff = 1500;

    readonly Pll pll = new(bandwidth: 200, maxSpeed: 1300, 1 / Ts);
    AlphaBeta estimate, switching, emf;

    /// <param name="i">The current measured now.</param>
    /// <param name="v">The mean voltage over the period that ends now.</param>
    [return: Output("Speed", Unit = "rad/s")]
    public (Angle Theta, double Speed) Step([Input(16, Unit = "A")] AlphaBeta i, [Input(300, Unit = "V")] AlphaBeta v)
    {
        estimate = (estimate + Ts / L * (v - R * estimate - switching)).Clamp(32);
        switching = (Slope * (estimate - i)).Clamp(SwitchingVoltage);
        emf += Ts * Cutoff / (1 + Ts * Cutoff) * (switching - emf);
        var direction = emf.Angle;
        var speed = pll.Step(direction);

        // The back-EMF is a quarter turn ahead of the rotor. It is seen late by the filter's lag and half a sample.
        var lead = (speed < 0 ? -Math.PI / 2 : Math.PI / 2) - Math.Atan(speed / Cutoff) - Ts / 2 * speed;
        return (direction - Angle.FromRadians(lead), speed);
    }
}
