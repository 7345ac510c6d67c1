namespace EfcGen.Examples;

/// <summary>
/// The paper's observer without any block: its four equations as one would type them from the page, with one Euler step.
/// </summary>
[FixedPoint(SampleRate = 1 / Ts)]
public partial class TypedOutEfc
{
    const double Ts = 100e-6;
    const double R = 1.38, L = 3.21e-3, Psi = 0.148;
    const double Phi = 8000, S1 = 10, S2 = 10;

    AlphaBeta x = new(Psi, 0);
    double psi = Psi;

    [return: Output("theta")]
    public Angle Step([Input(16, Unit = "A")] AlphaBeta i, [Input(300, Unit = "V")] AlphaBeta v)
    {
        var eta = x - L * i;
        x = (x + Ts * (v - R * i + Phi * (psi * psi - eta.NormSquared) * eta)).Clamp(0.28);
        psi = Math.Clamp(psi + Ts * S1 * Math.Tanh(S2 * (eta.Norm - psi)), 0, 0.24);
        return eta.Angle;
    }
}
