using EfcGen.Compiler.Graph;

namespace EfcGen.Compiler.Ranges;

/// <summary>
/// The Cauchy-Schwarz inequality, as in a power factor or a correlation: if P, A and B add up u·v, u² and v² with the same weights,
/// then |P| is at most √(A·B). The weights are those of a sliding window or of a first-order lag.
/// </summary>
internal sealed class Correlations(Valuation valuation)
{
    const int MaxDepth = 8;
    const double None = double.PositiveInfinity;

    LinearForms Forms => valuation.Forms;

    /// <summary>A k for which |x| is at most k·divisor.</summary>
    public double Share(Node x, Node divisor)
    {
        List<(Node Base, double Power)> factors = [];
        var least = Split(divisor, 1, factors, MaxDepth);
        if (factors.Count != 2 || factors.Exists(factor => factor.Power != 0.5)
            || (SumIn(x), SumIn(factors[0].Base), SumIn(factors[1].Base)) is not ({ } p, { } a, { } b))
        {
            return None;
        }

        bool IsSquareOf(Sum sum, Node root) =>
            sum is { Product.IsSquare: true, Gain: > 0, Start: >= 0 } && sum.Product[0] == root && sum.Weights == p.Weights;
        var areMatched = (IsSquareOf(a, p.Product[0]) && IsSquareOf(b, p.Product[1]))
            || (IsSquareOf(a, p.Product[1]) && IsSquareOf(b, p.Product[0]));
        return areMatched && p.Start * p.Start <= a.Start * b.Start ? Math.Abs(p.Gain) / Math.Sqrt(a.Gain * b.Gain) / least : None;
    }

    /// <summary>Adds powers whose product, times what is returned, is at most a power of a node.</summary>
    static double Split(Node node, double power, List<(Node, double)> factors, int depth)
    {
        double Part(int operand, double share = 1) => Split(node[operand], share * power, factors, depth - 1);
        bool IsFloor(int operand) => node[operand] is { Op: Op.Constant, Value: >= 0 };
        switch (depth > 0 ? node.Op : Op.State)
        {
            case Op.Constant when node.Value > 0:
                return Math.Pow(node.Value, power);
            case Op.Sqrt:
                return Part(0, 0.5);
            case Op.Multiply:
                return Part(0) * Part(1);
            case Op.Max or Op.Add when IsFloor(0) || IsFloor(1):
                return Part(IsFloor(1) ? 0 : 1);
            default:
                factors.Add((node, power));
                return 1;
        }
    }

    /// <summary>What a node is, if it is a multiple of a sum of products as a step leaves it.</summary>
    Sum? SumIn(Node node)
    {
        var form = Forms[node];
        foreach (var (state, factor) in form.Terms.Where(term => term.Atom.Op == Op.State))
        {
            var next = Forms[valuation.Design.States[state.Index].Next];
            var multiple = factor / next.FactorOf(state);
            if (next.FactorOf(state) > 0 && form.Plus(-multiple, next) == LinearForm.Zero && Updated(state, next) is { } sum)
            {
                return sum with { Gain = multiple * sum.Gain };
            }
        }

        return null;
    }

    Sum? Updated(Node state, LinearForm next)
    {
        double Initial(Node of) => valuation.Design.States[of.Index].Initial;
        var added = next.Plus(-next.FactorOf(state), LinearForm.Of(state));
        var window = valuation.Windows.FirstOrDefault(
            each => each.Sum == state && each.Elements.Append(state).All(element => Initial(element) == 0));
        added = window is null ? added : added.Plus(window.Gain, LinearForm.Of(window.Leaving));
        if (added is not { Constant: 0, Terms.Length: 1 } || added.Terms[0] is not ({ Op: Op.Multiply } product, var gain))
        {
            return null;
        }

        var position = window is null ? null : valuation.Arrays.ReadAt(window.Leaving)?.Subscript;
        return new(product, gain, Initial(state) / gain, (next.FactorOf(state), window?.Elements.Count ?? 0, position));
    }

    /// <summary>
    /// <paramref name="Gain"/> times a weighted sum of a product's past values, which starts at <paramref name="Start"/>.
    /// </summary>
    /// <param name="Product">What is summed.</param>
    /// <param name="Gain">The factor on the sum.</param>
    /// <param name="Start">The sum before the first step.</param>
    /// <param name="Weights">What a step keeps of the sum; and of a window, its length and the index of its ring.</param>
    sealed record Sum(Node Product, double Gain, double Start, (double Kept, int Length, Node? Position) Weights);
}
