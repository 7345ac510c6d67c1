namespace EfcGen.Compiler.Graph.Calculus;

internal sealed record Exp : RealFunction
{
    public override Interval Domain => Interval.Entire;

    public override double At(double x) => Math.Exp(x);

    public override Interval Over(Interval x) => x.Map(Math.Exp);

    public override Interval Slope(Interval x) => Over(x);

    public override Interval Bend(Interval x) => Over(x);

    public override Reduction ReductionOver(Interval x) => new Reduction.Exponential(1);

    public override Interval Inverse(Interval y) => y.Map(Math.Log);
}
