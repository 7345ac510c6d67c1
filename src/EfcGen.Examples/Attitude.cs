namespace EfcGen.Examples;

/// <summary>
/// Roll and pitch from a gyroscope and an accelerometer, by the complementary filter of Mahony, Hamel and Pflimlin (2008),
/// written for the vertical alone. It learns the gyroscope's bias about the level axes.
/// </summary>
[FixedPoint(SampleRate = 1 / Ts)]
public partial class Attitude
{
    const double Ts = 0.002, Kp = 1, Ki = 0.1, MostBias = 0.2;

    [Limit(1.1)]
    Vector up = new(0, 0, 1);

    Vector bias;

    public (Angle Roll, Angle Pitch) Step([Input(10, Unit = "rad/s")] Vector gyro, [Input(4, Unit = "g")] Vector accel)
    {
        var error = Vector.Cross(accel, up);
        bias = (bias - Ki * Ts * error).Clamp(MostBias);
        var turned = up + Vector.Cross(up, Ts * (gyro - bias + Kp * error));

        // The length is always near 1, so one step of Newton's method for 1/√x restores it.
        up = Math.Clamp(1.5 - 0.5 * Vector.Dot(turned, turned), 0.5, 1.5) * turned;
        var level = new AlphaBeta(up.Z, up.Y);
        return (level.Angle, new AlphaBeta(level.Norm, -up.X).Angle);
    }

    /// <summary>In the sensor's axes.</summary>
    public readonly record struct Vector(double X, double Y, double Z)
    {
        public static Vector operator +(Vector a, Vector b) => new(a.X + b.X, a.Y + b.Y, a.Z + b.Z);

        public static Vector operator -(Vector a, Vector b) => new(a.X - b.X, a.Y - b.Y, a.Z - b.Z);

        public static Vector operator *(double k, Vector a) => new(k * a.X, k * a.Y, k * a.Z);

        public static double Dot(Vector a, Vector b) => a.X * b.X + a.Y * b.Y + a.Z * b.Z;

        public static Vector Cross(Vector a, Vector b) => new(a.Y * b.Z - a.Z * b.Y, a.Z * b.X - a.X * b.Z, a.X * b.Y - a.Y * b.X);

        public Vector Clamp(double most) => new(Math.Clamp(X, -most, most), Math.Clamp(Y, -most, most), Math.Clamp(Z, -most, most));
    }
}
