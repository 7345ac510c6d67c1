namespace EfcGen.Compiler.Graph.Calculus;

internal sealed record Tanh : RealFunction
{
    public override Interval Domain => Interval.Entire;

    public override double At(double x) => Math.Tanh(x);

    public override Interval Over(Interval x) => x.Map(Math.Tanh);

    public override Interval Slope(Interval x) => One - Over(x).Square();

    public override Interval Bend(Interval x) => -2 * (Over(x) * Slope(x));

    public override Reduction ReductionOver(Interval x) =>
        new Reduction.None(new Reduction.Odd(new Reduction.Identity(1 - 2 / (1 + new Curve(Op.Exp, 2 * Curve.X)), CancelsBelow: 0.2)));
}
