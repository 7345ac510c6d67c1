namespace EfcGen.Blocks;

/// <summary>The figures of a <see cref="MotorController"/> that may change while it runs.</summary>
/// <param name="CurrentLimit">The longest current vector, which is the peak of a phase, in A.</param>
/// <param name="StartCurrent">What drags the rotor in open loop, in A. It is kept within the limit.</param>
/// <param name="Acceleration">The slope of the speed's reference, in rpm/s.</param>
/// <param name="SpeedBandwidth">The speed loop's crossover, in rad/s.</param>
/// <param name="SupplyCurrent">The most that is drawn from the bus in closed loop, in A.</param>
/// <param name="RegenerationCurrent">The most that is fed back into it, in A.</param>
public readonly record struct ControllerTuning(
    double CurrentLimit, double StartCurrent, double Acceleration, double SpeedBandwidth, double SupplyCurrent, double RegenerationCurrent)
{
    /// <summary>The limit over the start current, which leaves room for the current that damps the rotor's swing.</summary>
    internal const double Headroom = 1.125;

    /// <summary>The PLL's bandwidth over the speed loop's.</summary>
    internal const double PllRatio = 8;

    // The share by which saturation and the datasheet together may leave L wrong.
    const double InductanceError = 0.3;

    // The share by which a cold winding's R may be below the nameplate's.
    const double ResistanceError = 0.25;

    /// <summary>A tuning for this motor and load. Its limits on the bus's current are too high to act.</summary>
    public static ControllerTuning For(Nameplate plate)
    {
        var limit = Headroom * plate.WorkingCurrent;

        // Most of what the current can give, but base speed in no less than about a second.
        var acceleration = Math.Min(0.8 * plate.AccelerationPerAmp * plate.WorkingCurrent, 0.9 * plate.BaseSpeed);
        var bandwidth = Math.Min(plate.SampleRate / 160, SteadyBandwidth(plate));
        return new(limit, plate.DragCurrent, acceleration / plate.PerRpm, bandwidth, limit, limit);
    }

    /// <summary>
    /// The crossover, in rad/s, at which a speed loop is a factor of two from hunting on what its own current does to the observer.
    /// </summary>
    static double SteadyBandwidth(Nameplate plate)
    {
        // An error ΔL turns the angle by ΔL·i_q/ψ, which the PLL reads as speed: K_p·(ΔL/ψ)·(the PLL's bandwidth)/2 must stay under 1.
        var stiffness = plate.AccelerationPerAmp * plate.Motor.Flux;
        var forL = Math.Sqrt(stiffness / (PllRatio * InductanceError * plate.Motor.L));

        // An error ΔR feigns a speed of ΔR·i_q/ψ, so K_p·ΔR/ψ must stay under 1. It does so only at frequencies above the
        // electrical one, and a PLL that is slower than that damps them by the square of the ratio.
        var unfiltered = stiffness / (2 * ResistanceError * plate.Motor.R);
        var filtered = Math.Cbrt(unfiltered * Math.Pow(plate.LeastSpeed / PllRatio, 2));
        return Math.Min(forL, Math.Max(unfiltered, filtered));
    }
}
