namespace EfcGen.Blocks;

/// <summary>
/// EFC with its gains scheduled with speed, so that it settles in the same number of turns at any speed and on any motor.
/// With y = |η| − ψ̂ and e = v − R·i − L·i', it is η' = (1 − 2y/ψ)·e − 2|ω|·y·η/|η| and ψ̂' = |ω|·y, and its error has a
/// triple pole at −|ω|. The factor on e is not in the paper: it draws η's circle back even where that misses the origin.
/// </summary>
/// <param name="motor">The motor's nominal parameters.</param>
/// <param name="sampleRate">How often <c>Step</c> runs, in Hz.</param>
/// <param name="ld">With interior magnets, the inductance of the d axis, in H. It keeps its ratio to the L in use.</param>
public sealed class ScheduledEfc(Motor motor, double sampleRate, double? ld = null)
{
    // In rad a sample. The gains grow no further, which keeps the poles well below the sample rate and a dither.
    const double FastestTurn = 0.04;

    readonly double nominal = motor.Flux;
    readonly double limit = 3.5 * motor.Flux;
    readonly double saliency = (ld ?? motor.L) / motor.L - 1;
    readonly VoltageModel model = new(sampleRate);
    AlphaBeta eta = new(motor.Flux, 0);
    double radius = motor.Flux;
    Angle angle;

    /// <inheritdoc cref="Efc.Motor"/>
    public Motor Motor { get; set; } = motor;

    /// <summary>ψ̂, the equivalent flux, in Wb, up to 3.5 times the nominal ψ. With interior magnets it is the active flux.</summary>
    public double Flux { get; private set; } = motor.Flux;

    /// <summary>The latest current, in the estimated rotor frame, in A.</summary>
    public Dq Current { get; private set; }

    /// <summary>How far η turned in the latest period, in rad.</summary>
    public double Turn { get; private set; }

    /// <summary>How much longer η grew in the latest period than the model explains, in Wb.</summary>
    public double Stretch { get; private set; }

    /// <summary>y = |η| − ψ̂, in Wb. It stays near 0 once the observer has locked.</summary>
    public double Residual { get; private set; }

    /// <summary>
    /// What the observer added to η in the latest period, in Wb. Over a turn it makes up for a constant error of the voltage.
    /// </summary>
    internal AlphaBeta Correction { get; private set; }

    /// <inheritdoc cref="Efc.ResetFlux"/>
    public void ResetFlux(double flux) => Flux = Math.Clamp(flux, 0, limit);

    /// <summary>Advances by one sample and returns the electrical angle at that sample.</summary>
    /// <param name="i">The current measured now, in A.</param>
    /// <param name="v">The mean voltage over the period that ends now, in V.</param>
    /// <param name="doubt">How far the d part of that voltage may be off, in V: 0 or more. So much is disregarded.</param>
    public Angle Step(AlphaBeta i, AlphaBeta v, double doubt = 0)
    {
        var moved = (eta + model.Step(Motor, i, v)).Clamp(limit);
        var magnitude = moved.Norm;
        var theta = moved.Angle;
        var current = i.ToDq(theta);

        // The active flux ψ + (L_d − L_q)·i_d follows the d current at once.
        var expected = saliency * Motor.L * (current.D - Current.D);
        var growth = magnitude - radius - expected;
        var excused = Math.Clamp(growth, -doubt / sampleRate, doubt / sampleRate);
        Stretch = growth - excused;
        Residual = Math.Clamp(magnitude - excused - expected - Flux, -nominal, nominal);
        Turn = (theta - angle).Radians;

        // e·Ts/ψ, along η and across it.
        var along = Math.Clamp(Stretch / nominal, -FastestTurn, FastestTurn);
        var across = Math.Clamp(Turn, -FastestTurn, FastestTurn);
        var adaptation = Math.Abs(across) * Residual;
        var pull = new Dq(-excused - 2 * (adaptation + along * Residual), -2 * across * Residual);

        Correction = pull.ToAlphaBeta(theta);
        eta = moved + Correction;
        radius = Math.Clamp(magnitude + pull.D, 0, limit);
        ResetFlux(Flux + expected + adaptation);
        Current = current;
        angle = theta;
        return theta;
    }
}
