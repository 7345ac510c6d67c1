namespace EfcGen.Compiler.Graph.Calculus;

internal sealed record Cbrt : RealFunction
{
    public override Interval Domain => Interval.Entire;

    public override double At(double x) => Snapped(Math.Pow(Math.Abs(x), 1.0 / 3) * (x < 0 ? -1 : 1), root => root * root * root == x);

    public override Interval Over(Interval x) => AtEnds(x);

    public override Interval Slope(Interval x) => One / (3 * Over(x).Square());

    public override Interval Bend(Interval x) => -2 * (Slope(x).Square() / Over(x));

    public override Reduction ReductionOver(Interval x) => new Reduction.Odd(new Reduction.Homogeneous(1.0 / 3));
}
