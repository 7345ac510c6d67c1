namespace EfcGen.Compiler.Graph.Calculus;

internal sealed record Sin : RealFunction
{
    public override Interval Domain => Interval.Entire;

    public override double At(double x) => Math.Sin(x);

    public override Interval Over(Interval x) => x.Sin();

    public override Interval Slope(Interval x) => x.Cos();

    public override Interval Bend(Interval x) => -x.Sin();

    public override Reduction ReductionOver(Interval x) => new Reduction.Periodic(IsCosine: false);
}
