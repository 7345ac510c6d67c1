using EfcGen.Compiler.Graph;

namespace EfcGen.Compiler.Ranges;

/// <summary>Bounds a product in which a divisor grows with one of the factors, as in <c>v * (max / v.Norm)</c>.</summary>
internal sealed class Ratios(Situation here, int reach)
{
    const int MaxExpansions = 8;
    const int MaxDepth = 4;
    const int MaxTerms = 8;

    readonly Shares shares = new(here, reach);

    /// <summary>A range of a product or a quotient, which says nothing where nothing cancels.</summary>
    public static Interval Bound(Node node, Situation here, int reach) =>
        HasDivision(node, MaxDepth) ? new Ratios(here, reach).Bound(node) : Interval.Entire;

    static bool HasDivision(Node node, int depth) =>
        node.Op == Op.Divide
        || (depth > 0 && node.Op is Op.Multiply or Op.Negate or Op.Min or Op.Select
            && node.Operands.Any(operand => HasDivision(operand, depth - 1)));

    Interval Bound(Node node)
    {
        var bound = Interval.Around(Ceiling([new(node, IsDivisor: false)], MaxExpansions));
        if (!here.Valuation.IsSharp || node.Op != Op.Divide)
        {
            return bound;
        }

        // A weighted mean is a sum of quotients, in each of which the weight cancels.
        if (here.Valuation.Forms[node[0]] is { Constant: 0, Terms: { Length: > 1 and <= MaxTerms } terms })
        {
            double Part(LinearTerm term) => Math.Abs(term.Factor) * Ceiling([new(term.Atom, false), new(node[1], true)], MaxExpansions);
            bound = bound.Refine(Interval.Around(terms.Sum(Part)));
        }

        // A divisor that only touches 0 still has a sign.
        var signs = View(node[0]).Span * View(node[1]).Span;
        return new(signs.Lo >= 0 ? 0 : bound.Lo, signs.Hi <= 0 ? 0 : bound.Hi);
    }

    double Ceiling(List<Factor> factors, int expansions)
    {
        double Alone(Factor factor) => factor.IsDivisor ? 1 / View(factor.Node).Gap : View(factor.Node).Span.Magnitude;
        foreach (var divisor in factors.Where(factor => factor.IsDivisor))
        {
            foreach (var factor in factors.Where(factor => !factor.IsDivisor))
            {
                var share = shares.Of(factor.Node, divisor.Node);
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

    Extent View(Node node) => here.View(node, reach);

    sealed record Factor(Node Node, bool IsDivisor);
}
