using System.Reflection;

namespace EfcGen.Compiler.Graph;

/// <summary>Marks an operation as a <see cref="RealFunction"/> of its first operand. A second operand is its constant parameter.</summary>
[AttributeUsage(AttributeTargets.Field)]
internal sealed class FunctionAttribute(Type definition) : Attribute
{
    public Type Definition { get; } = definition;
}

/// <summary>
/// All that the compiler knows of a smooth function of one argument. The members that take an interval give bounds over
/// it, which are not finite at a pole.
/// </summary>
internal abstract record RealFunction
{
    protected static readonly Interval One = Interval.Point(1);

    static readonly RealFunction?[] ByOp =
    [
        .. Enum.GetNames(typeof(Op))
            .Select(name => typeof(Op).GetField(name).GetCustomAttribute<FunctionAttribute>())
            .Select(row => row is null ? null : (RealFunction)Activator.CreateInstance(row.Definition)),
    ];

    /// <summary>The least closed interval that holds every argument for which it is a number.</summary>
    public abstract Interval Domain { get; }

    /// <summary>The base or the exponent, for a function that has one.</summary>
    public double Parameter { get; private init; }

    /// <summary>Whether it takes a <see cref="Parameter"/>.</summary>
    protected virtual bool IsFamily => false;

    /// <summary>Null for an operation that is no such function.</summary>
    public static RealFunction? Of(Op op, double parameter = 0) =>
        ByOp[(int)op] is { IsFamily: true } family ? family with { Parameter = parameter } : ByOp[(int)op];

    /// <summary>The function of one argument that <c>Math</c> calls by this name, if any.</summary>
    public static Op? Named(string name) => Enum.TryParse(name, out Op op) && ByOp[(int)op] is { IsFamily: false } ? op : null;

    public abstract double At(double x);

    /// <summary>Its values over the part of <paramref name="x"/> that is in its domain.</summary>
    public abstract Interval Over(Interval x);

    public abstract Interval Slope(Interval x);

    /// <summary>The second derivative.</summary>
    public abstract Interval Bend(Interval x);

    /// <summary>How to work it out over a domain that one table or polynomial cannot span.</summary>
    public abstract Reduction ReductionOver(Interval x);

    /// <summary>The arguments that can give these values. It need not say anything.</summary>
    public virtual Interval Inverse(Interval y) => Interval.Entire;

    /// <summary>Why it may be no finite number over these arguments, as a clause. Null if it always is one.</summary>
    public string? FaultOver(Interval x)
    {
        var slack = 1e-12 * x.Magnitude;
        if (x.Lo < Domain.Lo - slack || x.Hi > Domain.Hi + slack)
        {
            return Domain.IsFinite
                ? FormattableString.Invariant($"the function is defined only from {Domain.Lo} to {Domain.Hi}")
                : FormattableString.Invariant($"the function is not defined below {Domain.Lo}");
        }

        return x.IsFinite && HasPoleIn(x) ? "the function has a pole there" : null;
    }

    /// <summary>A bound on its slope. If that has none, it is taken no nearer to either end than this share of the width.</summary>
    public double Steepness(Interval x, double margin)
    {
        var inner = x + new Interval(margin * x.Width, -margin * x.Width);
        return Slope(x).IsFinite ? Slope(x).Magnitude : Slope(inner).Magnitude;
    }

    /// <summary>Whether it is infinite at one of these arguments, and does not merely outgrow a double.</summary>
    protected virtual bool HasPoleIn(Interval x) => x.Contains(0) && double.IsInfinity(At(0));

    /// <summary>The whole number next to a result, if that is the exact one: .NET Framework has no exact Log2 or Cbrt.</summary>
    protected static double Snapped(double result, Func<double, bool> isExact) => isExact(Math.Round(result)) ? Math.Round(result) : result;

    /// <summary>The values of a function that only rises, or only falls, in its domain.</summary>
    protected Interval AtEnds(Interval x)
    {
        double Inside(double end) => Math.Max(Domain.Lo, Math.Min(end, Domain.Hi));
        return Interval.Point(At(Inside(x.Lo))).Hull(Interval.Point(At(Inside(x.Hi))));
    }
}
