namespace EfcGen.Compiler.Graph.Calculus;

/// <summary>The logarithm to a constant base.</summary>
internal sealed record Log : RealFunction
{
    public override Interval Domain => Interval.AtLeast(0);

    protected override bool IsFamily => true;

    double Factor => 1 / Math.Log(Parameter);

    public override double At(double x) => Snapped(Factor * Math.Log(x), exponent => Math.Pow(Parameter, exponent) == x);

    public override Interval Over(Interval x) => AtEnds(x);

    public override Interval Slope(Interval x) => Factor * (One / x);

    public override Interval Bend(Interval x) => -Factor * (One / x.Square());

    public override Reduction ReductionOver(Interval x) => new Reduction.Logarithmic(Factor);
}
