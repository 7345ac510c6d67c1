namespace EfcGen.Blocks;

/// <summary>
/// A hybrid active-flux observer, of the family of the paper's Method 3: a PI steers the voltage model towards the current
/// model, which so rules below the PI's crossover. The active flux η = λ − L_q·i lies on the d axis even with interior magnets.
/// </summary>
/// <param name="motor">The motor's nominal parameters.</param>
/// <param name="sampleRate">How often <c>Step</c> runs, in Hz.</param>
/// <param name="gains">In 1/s and 1/s². By default 100 and 400, which put the poles near 96 and 4 rad/s.</param>
/// <param name="ld">With interior magnets, the inductance of the d axis, in H.</param>
public sealed class ActiveFlux(Motor motor, double sampleRate, PiGains? gains = null, double? ld = null)
{
    // The largest voltage offset that the integral cancels is the back-EMF at this speed, in rad/s.
    const double OffsetSpeed = 100;

    readonly double ts = 1 / sampleRate;
    readonly double limit = 2.5 * motor.Flux;
    readonly double maxOffset = OffsetSpeed * motor.Flux;
    readonly double saliency = (ld ?? motor.L) - motor.L;
    readonly VoltageModel model = new(sampleRate);
    AlphaBeta offset;

    /// <inheritdoc cref="Efc.Motor"/>
    public Motor Motor { get; set; } = motor;

    /// <inheritdoc cref="Efc.Gains"/>
    public PiGains Gains { get; set; } = gains ?? new(100, 400);

    /// <summary>η, the active flux vector, in Wb.</summary>
    public AlphaBeta Eta { get; private set; } = new(motor.Flux, 0);

    /// <inheritdoc cref="Efc.Step"/>
    public Angle Step(AlphaBeta i, AlphaBeta v)
    {
        var eta = (Eta + model.Step(Motor, i, v)).Clamp(limit);
        var theta = eta.Angle;
        var expected = new Dq(Motor.Flux + saliency * i.ToDq(theta).D, 0).ToAlphaBeta(theta);
        var error = expected - eta;
        offset = (offset + ts * Gains.Ki * error).Clamp(maxOffset);
        Eta = eta + ts * (Gains.Kp * error + offset);
        return theta;
    }
}
