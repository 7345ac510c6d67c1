namespace EfcGen;

/// <summary>A space vector in the rotor frame.</summary>
/// <param name="D">The component along the magnet's flux.</param>
/// <param name="Q">The component 90° ahead of it, which makes torque.</param>
public readonly record struct Dq(double D, double Q)
{
    /// <summary>The length.</summary>
    public double Norm => Math.Sqrt(NormSquared);

    /// <summary>The square of the length.</summary>
    public double NormSquared => D * D + Q * Q;

    /// <summary>The direction, from the first axis; 0 for the zero vector.</summary>
    public Angle Angle => Angle.FromRadians(Math.Atan2(Q + 0.0, D + 0.0)); // Adding 0 turns −0 into 0.

    /// <summary>The sum.</summary>
    public static Dq operator +(Dq left, Dq right) => new(left.D + right.D, left.Q + right.Q);

    /// <summary>The difference.</summary>
    public static Dq operator -(Dq left, Dq right) => new(left.D - right.D, left.Q - right.Q);

    /// <summary>The opposite vector.</summary>
    public static Dq operator -(Dq vector) => new(-vector.D, -vector.Q);

    /// <summary>The vector scaled.</summary>
    public static Dq operator *(double factor, Dq vector) => new(factor * vector.D, factor * vector.Q);

    /// <summary>The vector scaled.</summary>
    public static Dq operator *(Dq vector, double factor) => factor * vector;

    /// <summary>The vector scaled down.</summary>
    public static Dq operator /(Dq vector, double divisor) => new(vector.D / divisor, vector.Q / divisor);

    /// <summary>Each axis limited to ±<paramref name="limit"/>.</summary>
    public Dq Clamp(double limit) => new(Math.Clamp(D, -limit, limit), Math.Clamp(Q, -limit, limit));

    /// <summary>The inverse Park transform, for a rotor at <paramref name="theta"/>.</summary>
    public AlphaBeta ToAlphaBeta(Angle theta) => new(D * theta.Cos - Q * theta.Sin, D * theta.Sin + Q * theta.Cos);

    /// <inheritdoc/>
    public override string ToString() => FormattableString.Invariant($"({D}, {Q})");
}
