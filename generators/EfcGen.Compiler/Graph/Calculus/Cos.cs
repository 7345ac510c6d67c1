namespace EfcGen.Compiler.Graph.Calculus;

internal sealed record Cos : RealFunction
{
    public override Interval Domain => Interval.Entire;

    public override double At(double x) => Math.Cos(x);

    public override Interval Over(Interval x) => x.Cos();

    public override Interval Slope(Interval x) => -x.Sin();

    public override Interval Bend(Interval x) => -x.Cos();

    public override Reduction ReductionOver(Interval x) => new Reduction.Periodic(IsCosine: true);
}
