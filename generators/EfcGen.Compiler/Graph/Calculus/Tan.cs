namespace EfcGen.Compiler.Graph.Calculus;

internal sealed record Tan : RealFunction
{
    public override Interval Domain => Interval.Entire;

    public override double At(double x) => Math.Tan(x);

    public override Interval Over(Interval x) => HasPoleIn(x) ? Interval.Entire : AtEnds(x);

    public override Interval Slope(Interval x) => One + Over(x).Square();

    public override Interval Bend(Interval x) => 2 * (Over(x) * Slope(x));

    // Near the pole a cosine has too few bits to divide by, whereas the distance to the pole is exact.
    public override Reduction ReductionOver(Interval x)
    {
        if (HasPoleIn(x))
        {
            return new Reduction.Identity(new Curve(Op.Sin, Curve.X) / new Curve(Op.Cos, Curve.X));
        }

        var centre = Math.PI * Math.Round(x.Middle / Math.PI);
        if (centre != 0)
        {
            return new Reduction.Identity(new(Op.Tan, Curve.X - centre));
        }

        var distance = Math.PI / 2 - Curve.X;
        return new Reduction.Odd(new Reduction.Identity(new Curve(Op.Sin, Curve.X) / new Curve(Op.Sinc, distance) / distance));
    }

    protected override bool HasPoleIn(Interval x) => !x.IsFinite || x.Cos().Contains(0);
}
