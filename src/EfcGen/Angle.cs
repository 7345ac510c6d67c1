namespace EfcGen;

/// <summary>An angle that wraps. As a port its full scale is π.</summary>
public readonly record struct Angle
{
    Angle(double radians) => Radians = radians;

    /// <summary>The angle in [−π, π).</summary>
    public double Radians { get; }

    /// <summary>The sine.</summary>
    public double Sin => Math.Sin(Radians);

    /// <summary>The cosine.</summary>
    public double Cos => Math.Cos(Radians);

    /// <summary>The angle of any number of radians.</summary>
    public static Angle FromRadians(double radians) => new(Wrap(radians));

    /// <summary>The sum, wrapped.</summary>
    public static Angle operator +(Angle left, Angle right) => FromRadians(left.Radians + right.Radians);

    /// <summary>The difference, the shorter way round.</summary>
    public static Angle operator -(Angle left, Angle right) => FromRadians(left.Radians - right.Radians);

    /// <summary>The opposite angle.</summary>
    public static Angle operator -(Angle angle) => FromRadians(-angle.Radians);

    /// <inheritdoc/>
    public override string ToString() => FormattableString.Invariant($"{Radians} rad");

    // The compiler knows this one method by name: in integers, wrapping is the overflow of an unsigned word.
    static double Wrap(double radians)
    {
        var wrapped = Math.IEEERemainder(radians, Math.Tau);
        return wrapped >= Math.PI ? -Math.PI : wrapped;
    }
}
