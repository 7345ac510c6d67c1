using EfcGen.Compiler.Graph;

namespace EfcGen.Compiler.Ranges;

/// <summary>Bounds a product in which a divisor grows with one of the factors, as in <c>v * (max / v.Norm)</c>.</summary>
internal sealed class Ratios(Situation here, int reach)
{
    const int MaxExpansions = 8;
    const int MaxDepth = 4;

    /// <summary>The most that the magnitude of a product or a quotient can be; infinite where nothing cancels.</summary>
    public static double Ceiling(Node node, Situation here, int reach) =>
        HasDivision(node, MaxDepth)
            ? new Ratios(here, reach).Ceiling([new(node, IsDivisor: false)], MaxExpansions)
            : double.PositiveInfinity;

    static bool HasDivision(Node node, int depth) =>
        node.Op == Op.Divide
        || (depth > 0 && node.Op is Op.Multiply or Op.Negate or Op.Min or Op.Select
            && node.Operands.Any(operand => HasDivision(operand, depth - 1)));

    double Ceiling(List<Factor> factors, int expansions)
    {
        double Alone(Factor factor) => factor.IsDivisor ? 1 / View(factor.Node).Gap : View(factor.Node).Span.Magnitude;
        foreach (var divisor in factors.Where(factor => factor.IsDivisor))
        {
            foreach (var factor in factors.Where(factor => !factor.IsDivisor))
            {
                var share = Share(factor.Node, divisor.Node, squared: false, MaxDepth);
                if (share < Alone(factor) * Alone(divisor))
                {
                    return share * Ceiling(Replace(Replace(factors, factor), divisor), expansions);
                }
            }
        }

        // The latest is taken apart first, so that a divisor is in sight before the factor that it is made of has gone.
        var latest = expansions == 0
            ? null
            : factors.OrderByDescending(factor => factor.Node.Id).FirstOrDefault(factor => Readings(factor).Length > 0);
        return latest is null
            ? factors.Aggregate(1.0, (product, factor) => product * Alone(factor))
            : Readings(latest).Min(parts => Ceiling(Replace(factors, latest, parts), expansions - 1));
    }

    /// <summary>Products that are each at least as large as a factor.</summary>
    Factor[][] Readings(Factor factor)
    {
        var node = factor.Node;
        Factor Part(int operand) => factor with { Node = node[operand] };
        return node.Op switch
        {
            Op.Negate => [[Part(0)]],
            Op.Multiply => [[Part(0), Part(1)]],
            Op.Divide => [[Part(0), new(node[1], !factor.IsDivisor)]],
            Op.Select when here.Outcome(node) is { } holds => [[Part(holds ? 1 : 2)]],
            Op.Min when !factor.IsDivisor && View(node).Lo >= 0 => [[Part(0)], [Part(1)]],
            _ => [],
        };
    }

    static List<Factor> Replace(List<Factor> factors, Factor old, params Factor[] parts)
    {
        List<Factor> result = [.. factors, .. parts];
        result.Remove(old);
        return result;
    }

    /// <summary>A k for which |x|, or x², is at most k·|divisor|.</summary>
    double Share(Node x, Node divisor, bool squared, int depth)
    {
        double Of(int operand) => Share(x, divisor[operand], squared, depth - 1);
        bool IsPositive(int operand) => View(divisor[operand]).Lo >= 0;
        double IfPositive(int operand) => IsPositive(operand) ? Of(operand) : double.PositiveInfinity;

        var isSame = squared
            ? divisor.Op == Op.Multiply && divisor[0] == x && divisor[1] == x
            : divisor == x || (x.Op == Op.Abs && x[0] == divisor) || (x.Op is Op.Min or Op.Max && here.IsWithin(x, divisor, reach));
        return isSame ? 1 : depth == 0 ? double.PositiveInfinity : divisor.Op switch
        {
            Op.Abs or Op.Negate => Of(0),
            Op.Hypot => Math.Min(Of(0), Of(1)),
            Op.Sqrt when !squared => Math.Sqrt(Share(x, divisor[0], squared: true, depth)),
            Op.Multiply => Math.Min(Of(0) / View(divisor[1]).Gap, Of(1) / View(divisor[0]).Gap),
            Op.Max => Math.Min(IfPositive(0), IfPositive(1)),
            Op.Add when IsPositive(0) && IsPositive(1) => Math.Min(Of(0), Of(1)),
            _ => double.PositiveInfinity,
        };
    }

    Extent View(Node node) => here.View(node, reach);

    sealed record Factor(Node Node, bool IsDivisor);
}
