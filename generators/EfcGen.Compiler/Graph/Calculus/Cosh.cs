namespace EfcGen.Compiler.Graph.Calculus;

internal sealed record Cosh : RealFunction
{
    public override Interval Domain => Interval.Entire;

    public override double At(double x) => Math.Cosh(x);

    public override Interval Over(Interval x) => x.Abs().Map(Math.Cosh);

    public override Interval Slope(Interval x) => x.Map(Math.Sinh);

    public override Interval Bend(Interval x) => Over(x);

    public override Reduction ReductionOver(Interval x) =>
        new Reduction.Identity(0.5 * new Curve(Op.Exp, Curve.X) + 0.5 * new Curve(Op.Exp, -Curve.X));
}
