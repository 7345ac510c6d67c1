namespace EfcGen.Compiler.Graph;

/// <summary>Bounds on a function and on its first two derivatives over an interval. They are not finite at a pole.</summary>
internal readonly record struct Jet(Interval Value, Interval Slope, Interval Bend)
{
    static readonly Interval One = Interval.Point(1);

    public static Jet Variable(Interval x) => new(x, One, default);

    public static Jet Constant(double value) => new(Interval.Point(value), default, default);

    public static Jet Apply(Op op, Jet a, Jet b) => op switch
    {
        Op.Add => new(a.Value + b.Value, a.Slope + b.Slope, a.Bend + b.Bend),
        Op.Subtract => new(a.Value - b.Value, a.Slope - b.Slope, a.Bend - b.Bend),
        Op.Negate => new(-a.Value, -a.Slope, -a.Bend),
        Op.Multiply => new(
            a.Value * b.Value,
            a.Slope * b.Value + a.Value * b.Slope,
            a.Bend * b.Value + 2 * (a.Slope * b.Slope) + a.Value * b.Bend),
        Op.Divide => Apply(Op.Multiply, a, b.Reciprocal()),
        Op.Hypot => Apply(Op.Sqrt, Apply(Op.Add, a.Square(), b.Square()), default),
        _ when RealFunction.Of(op, b.Value.Lo) is { } f => a.Chain(f.Over(a.Value), f.Slope(a.Value), f.Bend(a.Value)),
        _ => throw new ArgumentException($"{op} is not smooth.", nameof(op)),
    };

    public Jet Square() => Chain(Value.Square(), 2 * Value, 2 * One);

    Jet Reciprocal()
    {
        var r = One / Value;
        return Chain(r, -r.Square(), 2 * (r * r.Square()));
    }

    /// <summary>The chain rule, given the outer function and its derivatives at this one's value.</summary>
    Jet Chain(Interval f, Interval slope, Interval bend) => new(f, slope * Slope, bend * Slope.Square() + slope * Bend);
}
