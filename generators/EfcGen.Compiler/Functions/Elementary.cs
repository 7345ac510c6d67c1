using EfcGen.Compiler.Graph;
using EfcGen.Compiler.Scaling;
using static EfcGen.Compiler.Scaling.Scales;

namespace EfcGen.Compiler.Functions;

/// <summary>Functions over domains that no single table spans: each reduces its argument first.</summary>
internal sealed class Elementary(Assembler code, Sums sums, Grid grid, Lookup lookup)
{
    /// <summary>Next to a pole no tolerance would do, so slopes are taken no nearer than this share of the range.</summary>
    const double NearPole = 1.0 / (1 << 24);

    public Octaves Octaves { get; } = new(code, sums, grid, lookup);

    /// <summary>A function by its reduction.</summary>
    /// <param name="curve">The function, applied to <see cref="Curve.X"/>.</param>
    /// <param name="x">The argument.</param>
    /// <param name="range">The argument's range.</param>
    /// <param name="goal">The result's goal.</param>
    public Fixed Reduced(Curve curve, Fixed x, Interval range, Goal goal) =>
        By(curve.Function!.ReductionOver(range), curve, x, range, goal);

    /// <summary>A bounded curve, as accurate as a table can make it.</summary>
    public Fixed Coarsest(Curve curve, Fixed x, Interval range, Goal goal) =>
        lookup.Direct(curve, x, range, goal) ?? Coarsest(curve, x, range, goal with { Tolerance = goal.Tolerance * 2 });

    /// <summary>The polar form of a vector whose components have different scales, for its angle alone.</summary>
    public Polar Across(Fixed x, Fixed y, Goal goal) =>
        new(code, lookup, Octant.Across(code, grid, x, y, goal.Tolerance), (goal.Tolerance, null));

    /// <summary>All read one table. It runs a quarter of a turn over, so that a sine and its cosine share a position.</summary>
    public Fixed Wave(Fixed phase, bool isCosine, double tolerance, bool hasCosines, double? unit = null)
    {
        const long Quarter = 1L << 30;
        var turn = new Domain(int.MinValue, int.MaxValue + (hasCosines ? Quarter : 0), Scales.Phase);
        var table = lookup.Reduced(new("sin", new(Op.Sin, Curve.X), turn, tolerance, unit) { IsExactAtZero = true, LongestShift = 30 });
        return table.At(code, phase.Raw, isCosine ? Quarter : 0).Off(phase.TurnError);
    }

    /// <summary>The length of a vector whose squares add up exactly in 32 bits, or null if they do not.</summary>
    public Fixed? ShortLength(Fixed x, Fixed y, Goal goal)
    {
        if (Math.Pow(x.Raw.Magnitude, 2) + Math.Pow(y.Raw.Magnitude, 2) > uint.MaxValue)
        {
            return null;
        }

        var squares = new Fixed(code.Add(code.Multiply(x.Raw, x.Raw), code.Multiply(y.Raw, y.Raw)), x.Lsb * x.Lsb);
        return Octaves.Root(squares, squares.Span, goal).Off(x.Error + y.Error);
    }

    Fixed By(Reduction reduction, Curve curve, Fixed x, Interval range, Goal goal) => reduction switch
    {
        Reduction.None => Coarsest(curve, x, range, goal),
        Reduction.Periodic(var isCosine) => Wave(sums.Phase(x, goal.Tolerance / 4), isCosine, goal.Tolerance, hasCosines: true),
        Reduction.Angle => Across(grid.Constant(1, 1), x, goal).Angle(1),
        Reduction.Exponential(var rate) =>
            Octaves.Exponential(sums.Build([new(rate, x)], 0, new(x.Lsb * Math.Abs(rate))), rate * range, goal),
        Reduction.Logarithmic(var factor) => Octaves.Logarithm(x, factor, range, goal),
        Reduction.Homogeneous(0.5) => Octaves.Root(x, range, goal),
        Reduction.Homogeneous(var exponent) => Octaves.Raised(x, exponent, range, goal),
        Reduction.Identity identity => ByParts(identity.Curve, x, range, goal),
        Reduction.Odd(var positive) => Odd(positive, curve, x, range, goal),
        _ => throw new ArgumentOutOfRangeException(nameof(reduction)),
    };

    Fixed Odd(Reduction positive, Curve curve, Fixed x, Interval range, Goal goal)
    {
        var value = By(positive, curve, new(code.Abs(x.Raw), x.Lsb, x.Error), range.Abs(), goal);
        var signed = code.Select(code.Less(x.Raw, code.Constant(0)), code.Negate(value.Raw), value.Raw);

        // An argument that rounding has carried across 0 has moved its magnitude by less than itself.
        return new(signed, value.Lsb, x.Error > 0 ? 2 * value.Error : value.Error);
    }

    /// <summary>An identity, an operation at a time. Each hands its operands a share of its tolerance.</summary>
    Fixed ByParts(Curve curve, Fixed x, Interval range, Goal goal)
    {
        Interval RangeOf(Curve part) => part.Over(range).Value;
        Fixed Part(Curve part, double tolerance) =>
            (part.Functions > 1 ? lookup.Direct(part, x, range, new(tolerance)) : null) ?? ByParts(part, x, range, new(tolerance));

        if (curve.Op == Op.Input)
        {
            return x;
        }

        if (curve.Op == Op.Divide)
        {
            var (divisor, ceiling) = (RangeOf(curve.B!), RangeOf(curve).Magnitude);
            var share = goal.Tolerance * Math.Max(divisor.LeastMagnitude, divisor.Magnitude * NearPole) / 2;
            var (a, b) = (Part(curve.A!, share), Part(curve.B!, share / ceiling / 2));
            return new Division(code, sums, lookup).Divide(a, b, divisor, divisor.LeastMagnitude, ceiling, goal);
        }

        if (curve.Function is { } function)
        {
            var seen = function.Domain.Refine(RangeOf(curve.A!));
            var (outer, argument) = (curve with { A = Curve.X }, Part(curve.A!, goal.Tolerance / function.Steepness(seen, NearPole) / 2));
            var half = goal with { Tolerance = goal.Tolerance / 2 };
            return lookup.Direct(outer, argument, seen, half) ?? Reduced(outer, argument, seen, half);
        }

        var addends = curve.Addends().ToLookup(addend => addend.Part.Op == Op.Constant);
        var each = goal.Tolerance / addends[false].Count();
        Term[] terms = [.. addends[false].Select(addend => new Term(addend.Factor, Part(addend.Part, each / Math.Abs(addend.Factor))))];
        var constant = addends[true].Sum(addend => addend.Factor * addend.Part.Value);
        return (terms.Length == 1 && terms[0].A == x ? Distance(terms[0], constant) : null)
            ?? sums.Build(terms, constant, new(goal.Tolerance / 4));
    }

    /// <summary>The argument's distance from a pole keeps every bit of the argument, or else this is null.</summary>
    Fixed? Distance(Term term, double constant)
    {
        var (x, counts) = (term.A.Raw, Nearest(constant / term.Lsb));
        var (lo, hi) = term.Coefficient > 0 ? (counts + x.Lo, counts + x.Hi) : (counts - x.Hi, counts - x.Lo);
        if (counts == 0 || Math.Abs(counts) > uint.MaxValue || lo < int.MinValue || hi > (lo < 0 ? int.MaxValue : uint.MaxValue))
        {
            return null;
        }

        var near = term.Coefficient > 0 ? code.Add(x, code.Constant(counts)) : code.Subtract(code.Constant(counts), x);
        var rest = constant / term.Lsb - counts;
        var spare = rest == 0 ? 0 : Math.Max(0, FloorExponent(Room / (near.Magnitude + 1)));
        var fine = Nearest(rest * Power(spare));
        var error = term.InheritedError(wraps: false) + Math.Abs(rest - fine / Power(spare)) * term.Lsb;
        return new(code.Add(code.ShiftLeft(near, spare), code.Constant(fine)), term.Lsb / Power(spare), error);
    }
}
