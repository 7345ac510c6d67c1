namespace EfcGen.Compiler.Graph.Calculus;

/// <summary>A positive constant to the power x.</summary>
internal sealed record Raise : RealFunction
{
    public override Interval Domain => Interval.Entire;

    protected override bool IsFamily => true;

    public override double At(double x) => Math.Pow(Parameter, x);

    public override Interval Over(Interval x) => AtEnds(x);

    public override Interval Slope(Interval x) => Math.Log(Parameter) * Over(x);

    public override Interval Bend(Interval x) => Math.Log(Parameter) * Slope(x);

    public override Reduction ReductionOver(Interval x) => new Reduction.Exponential(Math.Log(Parameter));
}
