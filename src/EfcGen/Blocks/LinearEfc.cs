namespace EfcGen.Blocks;

/// <summary>
/// <see cref="Efc"/> with the paper's linear law: ψ̂' = k·(|η| − ψ̂). The rate k is s1·s2, the slope of the tanh law,
/// so the two agree wherever the error is small.
/// </summary>
/// <param name="motor">The motor's nominal parameters.</param>
/// <param name="sampleRate">How often <c>Step</c> runs, in Hz.</param>
/// <param name="gains">The gains; by default the paper's, scaled to the motor.</param>
public sealed class LinearEfc(Motor motor, double sampleRate, EfcGains? gains = null)
{
    readonly double ts = 1 / sampleRate;
    readonly double limit = 2.5 * motor.Flux;
    readonly VoltageModel model = new(sampleRate);

    /// <inheritdoc cref="Efc.Motor"/>
    public Motor Motor { get; set; } = motor;

    /// <inheritdoc cref="Efc.Gains"/>
    public EfcGains Gains { get; set; } = gains ?? EfcGains.For(motor);

    /// <inheritdoc cref="Efc.Eta"/>
    public AlphaBeta Eta { get; private set; } = new(motor.Flux, 0);

    /// <inheritdoc cref="Efc.Flux"/>
    public double Flux { get; private set; } = motor.Flux;

    /// <inheritdoc cref="Efc.ResetFlux"/>
    public void ResetFlux(double flux) => Flux = Math.Clamp(flux, 0, limit);

    /// <inheritdoc cref="Efc.Step"/>
    public Angle Step(AlphaBeta i, AlphaBeta v)
    {
        var eta = (Eta + model.Step(Motor, i, v)).Clamp(limit);
        var magnitude = eta.Norm;
        var pull = ts * Gains.Phi * (Flux - magnitude) * (Flux + magnitude);
        Eta = eta + pull * eta;
        Flux = Math.Clamp(Flux + ts * Gains.S1 * Gains.S2 * (magnitude - Flux), 0, limit);
        return eta.Angle;
    }
}
