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

    /// <summary>A tuning for this motor and load. Its limits on the bus's current are too high to act.</summary>
    public static ControllerTuning For(Nameplate plate)
    {
        var limit = Headroom * plate.WorkingCurrent;

        // On the d axis, a current of ψ/(L_q − L_d) would cancel the active flux, which holds the rotor and which the observer follows.
        var start = plate.Saliency > 0 ? Math.Min(plate.WorkingCurrent, 0.6 * plate.Motor.Flux / plate.Saliency) : plate.WorkingCurrent;

        // Most of what the current can give, but base speed in no less than about a second.
        var acceleration = Math.Min(0.8 * plate.AccelerationPerAmp * plate.WorkingCurrent, 0.9 * plate.BaseSpeed);
        var bandwidth = Math.Min(plate.SampleRate / 160, SteadyBandwidth(plate.Motor, plate.AccelerationPerAmp, PllRatio));
        return new(limit, start, acceleration / plate.PerRpm, bandwidth, limit, limit);
    }

    /// <summary>
    /// The crossover, in rad/s, at which a speed loop is a factor of two from hunting. An error ΔL turns the observer's angle by
    /// ΔL·i_q/ψ, and the PLL reads that as speed, so K_p·(ΔL/ψ)·(the PLL's bandwidth)/2 must stay under 1.
    /// </summary>
    static double SteadyBandwidth(Motor motor, double accelerationPerAmp, double pllRatio) =>
        Math.Sqrt(accelerationPerAmp * motor.Flux / (pllRatio * InductanceError * motor.L));
}
