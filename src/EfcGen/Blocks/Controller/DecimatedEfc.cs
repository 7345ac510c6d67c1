namespace EfcGen.Blocks;

/// <summary>
/// The law of <see cref="ScheduledEfc"/> for a small chip: the angle is taken and
/// corrected once in a slow step. It follows the active flux η = λ − L_q·i, of length ψ̂ − (L_q − L_d)·i_d.
/// </summary>
internal sealed class DecimatedEfc(Nameplate plate)
{
    // In rad a slow step. The gains grow no further, which keeps the poles well below that step's rate.
    const double FastestTurn = 0.16;

    // Per slow step: how firmly a guided observer is held to the nameplate's flux.
    const double Holding = 1 / 16.0;

    readonly double nominal = plate.Motor.Flux;
    readonly double limit = 3 * plate.Motor.Flux + plate.Saliency * plate.WorkingCurrent;
    readonly bool isVerySalient = plate.Saliency * plate.WorkingCurrent > plate.Motor.Flux / 2;

    // In Wb: the bus cannot move the flux further in a slow step.
    readonly double largestChange = plate.SlowTs * plate.Bus;

    AlphaBeta previous;
    AlphaBeta eta = new(plate.Motor.Flux, 0);
    double flux = plate.Motor.Flux;

    /// <summary>The electrical angle at the latest slow step.</summary>
    public Angle Angle { get; private set; }

    /// <summary>How far the angle moved in that step, in rad.</summary>
    public double Turn { get; private set; }

    /// <summary>The magnet's flux as it shows in |η|, in Wb.</summary>
    public double Radius { get; private set; } = plate.Motor.Flux;

    /// <summary>The back-EMF over that step, in V.</summary>
    public AlphaBeta Emf { get; private set; }

    /// <summary>Starts afresh, with no current, so that the next slow step finds a rotor at this angle and speed.</summary>
    public void Preset(Angle angle, double speed)
    {
        (previous, eta, flux, Radius) = (default, new Dq(nominal, 0).ToAlphaBeta(angle), nominal, nominal);
        Angle = angle - Angle.FromRadians(plate.SlowTs * speed);
    }

    /// <summary>Advances by one slow step.</summary>
    /// <param name="i">The current measured now, in A.</param>
    /// <param name="voltSeconds">The integral of v − R·i over the step, in Wb.</param>
    /// <param name="guidance">What another source of the angle has to add.</param>
    public void Step(AlphaBeta i, AlphaBeta voltSeconds, Guidance guidance)
    {
        var change = (voltSeconds - plate.Motor.L * (i - previous)).Clamp(largestChange);
        var moved = (eta + change).Clamp(limit);
        var (magnitude, theta) = (moved.Norm, moved.Angle);
        var current = i.ToDq(theta);
        var length = magnitude + plate.Saliency * current.D;
        var residual = Math.Clamp(length - flux, -nominal, nominal);
        Turn = (theta - Angle).Radians;

        // e·T/ψ, along η and across it.
        var along = Math.Clamp(change.ToDq(theta).D / nominal, -FastestTurn, FastestTurn);
        var across = (1 - guidance.Weight) * Math.Clamp(Turn, -FastestTurn, FastestTurn);
        var adaptation = Math.Abs(across) * residual;
        var pull = -2 * new Dq(adaptation + (along + Holding * guidance.Weight) * residual, across * residual);
        if (isVerySalient)
        {
            // Not while a guide gives the angle: with a warm winding the two would fight.
            pull = Project(pull, (1 - guidance.Weight) * plate.Saliency * current.Q / Math.Max(magnitude, nominal / 2));
        }

        eta = moved + (pull + new Dq(0, guidance.Turn * magnitude)).ToAlphaBeta(theta);
        flux = Math.Clamp(flux + adaptation + Holding * guidance.Weight * (nominal - flux), 0.3 * nominal, 2.5 * nominal);
        (Emf, previous) = (change / plate.SlowTs, i);
        (Angle, Radius) = (theta, Math.Clamp(length, 0, limit));
    }

    // With saliency an error of the angle shows in the residual too, with this slope. Dividing the correction by 1 − j·slope
    // keeps the poles where they are without it, as a projection on the auxiliary flux does.
    static Dq Project(Dq pull, double slope)
    {
        var s = Math.Clamp(slope, -1, 1);
        return (1 - s * s / 2) * new Dq(pull.D - s * pull.Q, pull.Q + s * pull.D);
    }
}
