namespace EfcGen.Compiler.Graph.Calculus;

internal sealed record Sqrt : RealFunction
{
    public override Interval Domain => Interval.AtLeast(0);

    public override double At(double x) => Math.Sqrt(x);

    public override Interval Over(Interval x) => x.Sqrt();

    // Below 0 a root is taken to be 0, which is flat.
    public override Interval Slope(Interval x) => new(x.Lo < 0 || x.Hi <= 0 ? 0 : 0.5 / Math.Sqrt(x.Hi), 0.5 / Math.Abs(x.Sqrt().Lo));

    public override Interval Bend(Interval x) => -(One / (4 * (x.Sqrt() * x.Sqrt().Square())));

    public override Reduction ReductionOver(Interval x) => new Reduction.Homogeneous(0.5);

    public override Interval Inverse(Interval y) => new(y.Lo > 0 ? y.Lo * y.Lo : double.NegativeInfinity, y.Hi * y.Hi);
}
