namespace EfcGen.Blocks;

/// <summary>
/// The process noise of <see cref="Kalman"/>, relative to its measurement noise, which is all that its gain depends on.
/// </summary>
/// <param name="Angle">With no unit: an angle error decays at about this many times the speed.</param>
/// <param name="Speed">In rad/s: the bandwidth of the speed estimate.</param>
public readonly record struct KalmanGains(double Angle, double Speed);
