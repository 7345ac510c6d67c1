namespace EfcGen.Blocks;

/// <summary>
/// A reduced-order extended Kalman filter, of the family of the paper's Method 2. Its state is (θ, ω), and it measures the
/// back-EMF over ψ. In the estimated rotor frame that is ω·(−sin(θ − θ̂), cos(θ − θ̂)), so H has the rows (−ω, 0) and (0, 1).
/// </summary>
/// <param name="motor">The motor's nominal parameters.</param>
/// <param name="sampleRate">How often <c>Step</c> runs, in Hz.</param>
/// <param name="maxSpeed">The highest electrical speed, in rad/s.</param>
/// <param name="gains">By default 1 and 200 rad/s. A design that tunes them keeps within twice what it gives here.</param>
public sealed class Kalman(Motor motor, double sampleRate, double maxSpeed, KalmanGains? gains = null)
{
    // The angle's variance grows as 1/ω. It is capped at its value for this share of the highest speed.
    const double SlowShare = 0.02;

    static readonly KalmanGains DefaultGains = new(1, 200);

    readonly double ts = 1 / sampleRate;
    readonly double maxAngleVariance = (gains ?? DefaultGains).Angle / sampleRate / (SlowShare * maxSpeed);
    readonly double maxSpeedVariance = 2 * (gains ?? DefaultGains).Speed / sampleRate;
    readonly VoltageModel model = new(sampleRate);
    Angle theta;

    // The covariance P, in units of the measurement's variance.
    double pAngle, pCross, pSpeed;

    /// <inheritdoc cref="Efc.Motor"/>
    public Motor Motor { get; set; } = motor;

    /// <inheritdoc cref="Efc.Gains"/>
    public KalmanGains Gains { get; set; } = gains ?? DefaultGains;

    /// <summary>The electrical speed, in rad/s. Unlike the angle's rate, it is off in proportion where ψ is.</summary>
    public double Speed { get; private set; }

    /// <inheritdoc cref="Efc.Step"/>
    public Angle Step(AlphaBeta i, AlphaBeta v)
    {
        // Predict, with F = [1 Ts; 0 1].
        var halfStep = Angle.FromRadians(ts / 2 * Speed);
        var midway = theta + halfStep;
        pAngle = Math.Clamp(pAngle + ts * (2 * pCross + ts * (pSpeed + Gains.Angle * Gains.Angle)), 0, maxAngleVariance);
        pCross = Math.Clamp(pCross + ts * pSpeed, 0, 2 * ts);
        pSpeed = Math.Clamp(pSpeed + ts * ts * Gains.Speed * Gains.Speed, 0, maxSpeedVariance);

        // The period's mean back-EMF belongs to its middle.
        var z = (1 / (ts * Motor.Flux) * model.Step(Motor, i, v)).Clamp(2 * maxSpeed).ToDq(midway);

        // Correct with the d axis: h = (−ω, 0).
        var (angleLink, speedLink) = (-Speed * pAngle, -Speed * pCross);
        var weight = 1 / (1 + Speed * Speed * pAngle);
        var (angleChange, speedChange) = (weight * angleLink * z.D, weight * speedLink * z.D);
        Shrink(weight, angleLink, speedLink);

        // Correct with the q axis: h = (0, 1).
        var surprise = z.Q - (Speed + speedChange);
        weight = 1 / (1 + pSpeed);
        theta = midway + halfStep + Angle.FromRadians(angleChange + weight * pCross * surprise);
        Speed = Math.Clamp(Speed + speedChange + weight * pSpeed * surprise, -maxSpeed, maxSpeed);
        Shrink(weight, pCross, pSpeed);
        return theta;
    }

    // P −= (P·hᵀ)(P·hᵀ)ᵀ / (1 + h·P·hᵀ), given that weight and the two entries of P·hᵀ.
    void Shrink(double weight, double angleLink, double speedLink)
    {
        pAngle = Math.Clamp(pAngle - weight * angleLink * angleLink, 0, maxAngleVariance);
        pCross = Math.Clamp(pCross - weight * angleLink * speedLink, 0, 2 * ts);
        pSpeed = Math.Clamp(pSpeed - weight * speedLink * speedLink, 0, maxSpeedVariance);
    }
}
