namespace EfcGen.Compiler.Graph.Calculus;

internal sealed record Asin : RealFunction
{
    /// <summary>Its slope is still below 2 here, and the half-angle identity leads to no argument above it.</summary>
    const double Tame = 0.75;

    /// <summary>acos x = 2·asin √((1 − x) / 2).</summary>
    public static Curve Complement => 2 * new Curve(Op.Asin, new Curve(Op.Sqrt, 0.5 - 0.5 * Curve.X));

    public override Interval Domain => Interval.Around(1);

    public override double At(double x) => Math.Asin(x);

    public override Interval Over(Interval x) => AtEnds(x);

    public override Interval Slope(Interval x) => One / (One - x.Square()).Sqrt();

    public override Interval Bend(Interval x) => x * Slope(x) * Slope(x).Square();

    public override Reduction ReductionOver(Interval x) =>
        x.Magnitude <= Tame ? new Reduction.None() : new Reduction.Odd(new Reduction.Identity(Math.PI / 2 - Complement, CancelsBelow: 0.5));
}
