namespace EfcGen.Compiler.Graph.Calculus;

internal sealed record Acos : RealFunction
{
    public override Interval Domain => Interval.Around(1);

    public override double At(double x) => Math.Acos(x);

    public override Interval Over(Interval x) => AtEnds(x);

    public override Interval Slope(Interval x) => -Of(Op.Asin)!.Slope(x);

    public override Interval Bend(Interval x) => -Of(Op.Asin)!.Bend(x);

    public override Reduction ReductionOver(Interval x) =>
        new Reduction.Identity(x.Lo >= 0 ? Asin.Complement : Math.PI / 2 - new Curve(Op.Asin, Curve.X));
}
