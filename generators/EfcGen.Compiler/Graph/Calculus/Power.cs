namespace EfcGen.Compiler.Graph.Calculus;

/// <summary>x to a constant power, which is not a whole number.</summary>
internal sealed record Power : RealFunction
{
    public override Interval Domain => Interval.AtLeast(0);

    protected override bool IsFamily => true;

    public override double At(double x) => Math.Pow(x, Parameter);

    public override Interval Over(Interval x) => AtEnds(x);

    public override Interval Slope(Interval x) => Parameter * Of(Op.Power, Parameter - 1)!.Over(x);

    public override Interval Bend(Interval x) => Parameter * (Parameter - 1) * Of(Op.Power, Parameter - 2)!.Over(x);

    public override Reduction ReductionOver(Interval x) => new Reduction.Homogeneous(Parameter);
}
