namespace EfcGen.Blocks;

/// <summary>The gains of a <see cref="PiController"/>.</summary>
/// <param name="Kp">Output per unit of error.</param>
/// <param name="Ki">Output per unit of error and per second.</param>
public readonly record struct PiGains(double Kp, double Ki)
{
    /// <summary>For a winding's current, in V per A: the zero cancels the winding's pole, and one pole remains.</summary>
    /// <param name="motor">The motor.</param>
    /// <param name="bandwidth">That pole, in rad/s. With a period of delay, keep it to a quarter of the sample rate in Hz.</param>
    public static PiGains ForCurrent(Motor motor, double bandwidth) => new(bandwidth * motor.L, bandwidth * motor.R);

    /// <summary>For the electrical speed, in A of q current per rad/s, with a double pole.</summary>
    /// <param name="motor">The motor.</param>
    /// <param name="polePairs">Its pole pairs.</param>
    /// <param name="inertia">That of rotor and load, in kg·m².</param>
    /// <param name="bandwidth">The double pole, in rad/s.</param>
    public static PiGains ForSpeed(Motor motor, int polePairs, double inertia, double bandwidth)
    {
        var accelerationPerAmp = 1.5 * polePairs * polePairs * motor.Flux / inertia;
        return new(2 * bandwidth / accelerationPerAmp, bandwidth * bandwidth / accelerationPerAmp);
    }
}
