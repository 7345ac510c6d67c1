namespace EfcGen.Tooling.Identification;

/// <summary>A value, and the half-width of an interval that should hold the truth 19 times in 20.</summary>
internal readonly record struct Estimate(double Value, double Uncertainty)
{
    /// <summary>The widest relative uncertainty at which a value is still given.</summary>
    public const double Widest = 0.3;

    /// <summary>Whether the log fixes a quantity that must be positive.</summary>
    public bool IsDetermined => Value > 0 && Uncertainty <= Widest * Value;

    /// <summary>The relative uncertainty, or 1 where the value is not determined.</summary>
    public double Doubt => IsDetermined ? Uncertainty / Value : 1;

    public bool DiffersFromZero => Math.Abs(Value) > Uncertainty;
}
