namespace EfcGen.Blocks;

/// <summary>
/// The nonlinear flux observer of Lee, Ortega et al., the paper's Method 1: the voltage model, pulled onto the circle of radius ψ.
/// </summary>
/// <param name="motor">The motor's nominal parameters.</param>
/// <param name="sampleRate">How often <c>Step</c> runs, in Hz.</param>
/// <param name="phi">φ, in 1/(Wb²·s); by default the paper's, scaled to the motor.</param>
public sealed class Ortega(Motor motor, double sampleRate, double? phi = null)
{
    readonly double ts = 1 / sampleRate;
    readonly double limit = 2.5 * motor.Flux;
    readonly VoltageModel model = new(sampleRate);

    /// <summary>The parameters in use. A design that tunes them sets this before each step.</summary>
    public Motor Motor { get; set; } = motor;

    /// <summary>The gain in use. A design that tunes it sets this before each step.</summary>
    public double Phi { get; set; } = phi ?? EfcGains.For(motor).Phi;

    /// <summary>η = x − L·i, the rotor's flux vector, in Wb.</summary>
    public AlphaBeta Eta { get; private set; } = new(motor.Flux, 0);

    /// <summary>Advances by one sample and returns the electrical angle at that sample.</summary>
    /// <param name="i">The current measured now, in A.</param>
    /// <param name="v">The mean voltage over the period that ends now, in V.</param>
    public Angle Step(AlphaBeta i, AlphaBeta v)
    {
        var eta = (Eta + model.Step(Motor, i, v)).Clamp(limit);
        var pull = ts * Phi * (Motor.Flux * Motor.Flux - eta.NormSquared);
        Eta = eta + pull * eta;
        return eta.Angle;
    }
}
