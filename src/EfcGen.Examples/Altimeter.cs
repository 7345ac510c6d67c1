namespace EfcGen.Examples;

/// <summary>
/// A Kalman filter of height and climb rate, which an accelerometer drives and a barometer corrects. No bound can be proven
/// for such a filter's states, so each has a limit, as <c>efcgen fit</c> would propose.
/// </summary>
[FixedPoint(SampleRate = 1 / Ts)]
public partial class Altimeter
{
    const double Ts = 0.02;

    // The variances of the barometer, in m², and of the accelerometer, in (m/s²)².
    const double R = 0.25, Q = 1;

    [Limit(500, Unit = "m")]
    double height;

    [Limit(600, Unit = "m/s")]
    double climb;

    // The covariance of the two.
    [Limit(0, 2)]
    double hh = 1, hc, cc = 1;

    public (double Height, double Climb) Step(
        [Input(30, Unit = "m/s^2")] double acceleration, [Input(200, Unit = "m")] double barometer)
    {
        height += Ts * (climb + Ts / 2 * acceleration);
        climb += Ts * acceleration;
        hh += Ts * (2 * hc + Ts * cc);
        hc += Ts * cc;
        cc += Q * Ts * Ts;

        var weight = 1 / (hh + R);
        var (heightGain, climbGain) = (hh * weight, hc * weight);
        var innovation = barometer - height;
        height += heightGain * innovation;
        climb += climbGain * innovation;
        (hh, hc, cc) = (R * heightGain, R * climbGain, cc - climbGain * hc);
        return (height, climb);
    }
}
