namespace EfcGen.Blocks;

/// <summary>
/// The Equivalent Flux Compensation observer of Zhou et al.: a nonlinear flux observer whose flux estimate ψ̂
/// adapts, so that errors in R and ψ end up in ψ̂ and not in the angle.
/// </summary>
/// <param name="motor">The motor's nominal parameters.</param>
/// <param name="sampleRate">How often <c>Step</c> runs, in Hz.</param>
/// <param name="gains">The gains; by default the paper's, scaled to the motor.</param>
public sealed class Efc(Motor motor, double sampleRate, EfcGains? gains = null)
{
    readonly double ts = 1 / sampleRate;
    readonly double limit = 2.5 * motor.Flux;
    readonly VoltageModel model = new(sampleRate);

    /// <summary>The parameters in use. A design that tunes them sets this before each step.</summary>
    public Motor Motor { get; set; } = motor;

    /// <summary>The gains in use. A design that tunes them sets this before each step.</summary>
    public EfcGains Gains { get; set; } = gains ?? EfcGains.For(motor);

    /// <summary>η = x − L·i, the rotor's flux vector, in Wb. It is the state because it stays near ψ whatever L·i is.</summary>
    public AlphaBeta Eta { get; private set; } = new(motor.Flux, 0);

    /// <summary>ψ̂, the equivalent flux, in Wb: from 0 to 2.5 times the nominal ψ.</summary>
    public double Flux { get; private set; } = motor.Flux;

    /// <summary>
    /// Starts ψ̂ again from <paramref name="flux"/>, in Wb. The nominal ψ is only where ψ̂ starts, so this is how to tune it.
    /// </summary>
    public void ResetFlux(double flux) => Flux = Math.Clamp(flux, 0, limit);

    /// <summary>Advances by one sample and returns the electrical angle at that sample.</summary>
    /// <param name="i">The current measured now, in A.</param>
    /// <param name="v">The mean voltage over the period that ends now, in V.</param>
    public Angle Step(AlphaBeta i, AlphaBeta v)
    {
        var eta = (Eta + model.Step(Motor, i, v)).Clamp(limit);
        var magnitude = eta.Norm;
        var theta = eta.Angle;
        var pull = ts * Gains.Phi * (Flux - magnitude) * (Flux + magnitude);
        Eta = eta + pull * eta;
        Flux = Math.Clamp(Flux + ts * Gains.S1 * Math.Tanh(Gains.S2 * (magnitude - Flux)), 0, limit);
        return theta;
    }
}
