using EfcGen.Compiler.Graph;

namespace EfcGen.Compiler.Functions;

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
        Op.Hypot => Apply(Op.Add, a.Square(), b.Square()).Through(Op.Sqrt),
        _ => a.Through(op),
    };

    public Jet Square() => Chain(Value.Square(), 2 * Value, 2 * One);

    Jet Reciprocal()
    {
        var r = One / Value;
        return Chain(r, -r.Square(), 2 * (r * r.Square()));
    }

    Jet Through(Op op)
    {
        switch (op)
        {
            case Op.Sqrt:
                var root = Value.Sqrt();
                return Chain(root, One / (2 * root), -(One / (4 * (root * root.Square()))));
            case Op.Sin:
                return Chain(Value.Sin(), Value.Cos(), -Value.Sin());
            case Op.Cos:
                return Chain(Value.Cos(), -Value.Sin(), -Value.Cos());
            case Op.Atan:
                var slope = One / (One + Value.Square());
                return Chain(Value.Map(Math.Atan), slope, -2 * (Value * slope.Square()));
            case Op.Tanh:
                var tanh = Value.Map(Math.Tanh);
                return Chain(tanh, One - tanh.Square(), -2 * (tanh * (One - tanh.Square())));
            default:
                var exp = Value.Map(Math.Exp);
                return Chain(exp, exp, exp);
        }
    }

    /// <summary>The chain rule, given the outer function and its derivatives at this one's value.</summary>
    Jet Chain(Interval f, Interval slope, Interval bend) => new(f, slope * Slope, bend * Slope.Square() + slope * Bend);
}
