namespace EfcGen.Compiler.Graph.Calculus;

internal sealed record Atan : RealFunction
{
    public override Interval Domain => Interval.Entire;

    public override double At(double x) => Math.Atan(x);

    public override Interval Over(Interval x) => x.Map(Math.Atan);

    public override Interval Slope(Interval x) => One / (One + x.Square());

    public override Interval Bend(Interval x) => -2 * (x * Slope(x).Square());

    public override Reduction ReductionOver(Interval x) => new Reduction.Angle();
}
