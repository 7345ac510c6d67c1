namespace EfcGen;

/// <summary>A space vector in the stator frame (amplitude-invariant Clarke transform).</summary>
/// <param name="Alpha">The component along phase A.</param>
/// <param name="Beta">The component 90° ahead of phase A.</param>
public readonly record struct AlphaBeta(double Alpha, double Beta)
{
    /// <summary>The length.</summary>
    public double Norm => Math.Sqrt(NormSquared);

    /// <summary>The square of the length.</summary>
    public double NormSquared => Alpha * Alpha + Beta * Beta;

    /// <summary>The direction, from the first axis; 0 for the zero vector.</summary>
    public Angle Angle => Angle.FromRadians(Math.Atan2(Beta + 0.0, Alpha + 0.0)); // Adding 0 turns −0 into 0.

    /// <summary>The sum.</summary>
    public static AlphaBeta operator +(AlphaBeta left, AlphaBeta right) => new(left.Alpha + right.Alpha, left.Beta + right.Beta);

    /// <summary>The difference.</summary>
    public static AlphaBeta operator -(AlphaBeta left, AlphaBeta right) => new(left.Alpha - right.Alpha, left.Beta - right.Beta);

    /// <summary>The opposite vector.</summary>
    public static AlphaBeta operator -(AlphaBeta vector) => new(-vector.Alpha, -vector.Beta);

    /// <summary>The vector scaled.</summary>
    public static AlphaBeta operator *(double factor, AlphaBeta vector) => new(factor * vector.Alpha, factor * vector.Beta);

    /// <summary>The vector scaled.</summary>
    public static AlphaBeta operator *(AlphaBeta vector, double factor) => factor * vector;

    /// <summary>The vector scaled down.</summary>
    public static AlphaBeta operator /(AlphaBeta vector, double divisor) => new(vector.Alpha / divisor, vector.Beta / divisor);

    /// <summary>Each axis limited to ±<paramref name="limit"/>.</summary>
    public AlphaBeta Clamp(double limit) => new(Math.Clamp(Alpha, -limit, limit), Math.Clamp(Beta, -limit, limit));

    /// <summary>The Park transform: this vector seen from a rotor at <paramref name="theta"/>.</summary>
    public Dq ToDq(Angle theta) => new(Alpha * theta.Cos + Beta * theta.Sin, Beta * theta.Cos - Alpha * theta.Sin);

    /// <inheritdoc/>
    public override string ToString() => FormattableString.Invariant($"({Alpha}, {Beta})");
}
