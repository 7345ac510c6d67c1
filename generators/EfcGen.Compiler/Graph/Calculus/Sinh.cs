namespace EfcGen.Compiler.Graph.Calculus;

internal sealed record Sinh : RealFunction
{
    public override Interval Domain => Interval.Entire;

    public override double At(double x) => Math.Sinh(x);

    public override Interval Over(Interval x) => x.Map(Math.Sinh);

    public override Interval Slope(Interval x) => x.Abs().Map(Math.Cosh);

    public override Interval Bend(Interval x) => Over(x);

    public override Reduction ReductionOver(Interval x) =>
        new Reduction.Odd(new Reduction.Identity(0.5 * new Curve(Op.Exp, Curve.X) - 0.5 * new Curve(Op.Exp, -Curve.X), CancelsBelow: 1));
}
