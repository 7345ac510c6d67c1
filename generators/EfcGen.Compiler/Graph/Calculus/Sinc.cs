namespace EfcGen.Compiler.Graph.Calculus;

/// <summary>sin(x) / x, for the identities of other functions. As the mean of cos(t·x) over t from 0 to 1, it has simple bounds.</summary>
internal sealed record Sinc : RealFunction
{
    public override Interval Domain => Interval.Entire;

    public override double At(double x) => x == 0 ? 1 : Math.Sin(x) / x;

    public override Interval Over(Interval x) => x.Magnitude <= Math.PI ? AtEnds(x.Abs()) : Interval.Around(1);

    public override Interval Slope(Interval x) => -0.5 * x.Hull(default).Sin();

    public override Interval Bend(Interval x) => -1.0 / 3 * x.Hull(default).Cos();

    public override Reduction ReductionOver(Interval x) => new Reduction.None();
}
