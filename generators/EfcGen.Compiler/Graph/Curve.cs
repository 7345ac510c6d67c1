using System.Globalization;

namespace EfcGen.Compiler.Graph;

/// <summary>A smooth function of one variable, as an expression. Equal curves share a table.</summary>
internal sealed record Curve(Op Op, Curve? A = null, Curve? B = null, double Value = 0)
{
    public static readonly Curve X = new(Op.Input);

    public static implicit operator Curve(double value) => new(Op.Constant, Value: value);

    public static Curve operator +(Curve a, Curve b) => new(Op.Add, a, b);

    public static Curve operator -(Curve a, Curve b) => new(Op.Subtract, a, b);

    public static Curve operator -(Curve a) => new(Op.Negate, a);

    public static Curve operator *(Curve a, Curve b) => new(Op.Multiply, a, b);

    public static Curve operator /(Curve a, Curve b) => new(Op.Divide, a, b);

    /// <summary>Its outermost operation, if that is a function.</summary>
    public RealFunction? Function => RealFunction.Of(Op, B?.Value ?? 0);

    public int Size => 1 + (A?.Size ?? 0) + (B?.Size ?? 0);

    /// <summary>How many of its operations would each need a table.</summary>
    public int Functions => (IsFunction(Op) ? 1 : 0) + (A?.Functions ?? 0) + (B?.Functions ?? 0);

    /// <summary>The outermost function in it, as a name for its table.</summary>
    public string? Name => Op switch
    {
        Op.Divide => "quotient",
        _ when IsFunction(Op) => Op.ToString().ToLowerInvariant(),
        _ => A?.Name ?? B?.Name,
    };

    /// <summary>The function that a node is, applied to <see cref="X"/>.</summary>
    public static Curve Of(Node function) => new(function.Op, X, function.Operands.Count == 2 ? function[1].Value : (Curve?)null);

    /// <summary>Whether the operation needs a table, and can be part of a curve.</summary>
    public static bool IsFunction(Op op) => op is Op.Divide or Op.Hypot || RealFunction.Of(op) is not null;

    public double At(double x) => Op switch
    {
        Op.Input => x,
        Op.Constant => Value,
        _ => Exact.Apply(Op, A!.At(x), B?.At(x) ?? 0),
    };

    public Jet Over(Interval x) => Op switch
    {
        Op.Input => Jet.Variable(x),
        Op.Constant => Jet.Constant(Value),
        Op.Multiply when A == B => A!.Over(x).Square(),
        _ => Jet.Apply(Op, A!.Over(x), B?.Over(x) ?? default),
    };

    /// <summary>It as a sum of parts that are no sums, each with a constant factor.</summary>
    public IEnumerable<(double Factor, Curve Part)> Addends(double factor = 1) => Op switch
    {
        Op.Add => A!.Addends(factor).Concat(B!.Addends(factor)),
        Op.Subtract => A!.Addends(factor).Concat(B!.Addends(-factor)),
        Op.Negate => A!.Addends(-factor),
        Op.Multiply when A!.Op == Op.Constant => B!.Addends(factor * A.Value),
        _ => [(factor, this)],
    };

    /// <summary>A bound on its slope, which is infinite where it has a pole.</summary>
    public double Steepness(Interval domain)
    {
        const int Parts = 64;
        var slope = Enumerable.Range(0, Parts)
            .Select(part => Over(new(domain.Lo + domain.Width * part / Parts, domain.Lo + domain.Width * (part + 1) / Parts))
                .Slope.Magnitude)
            .Aggregate(Math.Max);
        return double.IsNaN(slope) ? double.PositiveInfinity : slope;
    }

    public override string ToString() => Op switch
    {
        Op.Input => "x",
        Op.Constant => Value.ToString("G6", CultureInfo.InvariantCulture),
        Op.Add => $"({A} + {B})",
        Op.Subtract => $"({A} - {B})",
        Op.Negate => $"-{A}",
        Op.Multiply => $"{A} * {B}",
        Op.Divide => B!.Op == Op.Multiply ? $"({A} over ({B}))" : $"({A} over {B})",
        Op.Log when B!.Value == Math.E => $"ln({A})",
        Op.Power => $"{A}^{B}",
        Op.Raise => $"{B}^({A})",
        _ => B is null ? $"{Name}({A})" : $"{Name}({A}, {B})",
    };
}
