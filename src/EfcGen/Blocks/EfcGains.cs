namespace EfcGen.Blocks;

/// <summary>The gains of <see cref="Efc"/>, under the paper's names.</summary>
/// <param name="Phi">φ, in 1/(Wb²·s): how hard η is pulled onto the circle of radius ψ̂.</param>
/// <param name="S1">s1, in Wb/s: the fastest that ψ̂ may move.</param>
/// <param name="S2">s2, in 1/Wb: the slope of the tanh law.</param>
public readonly record struct EfcGains(double Phi, double S1, double S2)
{
    const double PaperFlux = 0.148;

    /// <summary>
    /// The paper's gains (8000, 10, 10) carried over to another motor, so that the rates stay the same:
    /// 2φψ² = 350 s⁻¹, s1·s2 = 100 s⁻¹ and s2·ψ = 1.48.
    /// </summary>
    public static EfcGains For(Motor motor)
    {
        var ratio = motor.Flux / PaperFlux;
        return new(Phi: 8000 / (ratio * ratio), S1: 10 * ratio, S2: 10 / ratio);
    }
}
