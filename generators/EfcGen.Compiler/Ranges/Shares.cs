using EfcGen.Compiler.Graph;

namespace EfcGen.Compiler.Ranges;

/// <summary>Finds a k for which |x|, or x², is at most k·|divisor|. It is infinite where none is found.</summary>
internal sealed class Shares(Situation here, int reach)
{
    const int MaxDepth = 4;
    const int MaxGuesses = 4;
    const double None = double.PositiveInfinity;

    LinearForms Forms => here.Valuation.Forms;

    public double Of(Node x, Node divisor) => here.Valuation.IsSharp
        ? new[] { Of(x, divisor, squared: false, MaxDepth), Means.Share(x, divisor, here), new Correlations(here.Valuation).Share(x, divisor) }.Min()
        : Of(x, divisor, squared: false, MaxDepth);

    double Of(Node x, Node divisor, bool squared, int depth)
    {
        var share = ByStructure(x, divisor, squared, depth);
        if (!here.Valuation.IsSharp)
        {
            return share;
        }

        var related = squared ? OfSquare(x, divisor) : Math.Min(Proportion(x, divisor), ByDifference(x, divisor));
        return Math.Min(Math.Min(share, related), depth > 0 ? OfSum(x, divisor, squared, depth) : None);
    }

    /// <summary>The divisor is made from x by operations that can only make it larger.</summary>
    double ByStructure(Node x, Node divisor, bool squared, int depth)
    {
        double In(int operand) => Of(x, divisor[operand], squared, depth - 1);
        bool IsPositive(int operand) => View(divisor[operand]).Lo >= 0;
        double IfPositive(int operand) => IsPositive(operand) ? In(operand) : None;

        var isSame = squared
            ? divisor.Op == Op.Multiply && divisor[0] == x && divisor[1] == x
            : divisor == x || (x.Op == Op.Abs && x[0] == divisor)
                || (x.Op is Op.Min or Op.Max && new LinearBounds(here, reach).IsWithin(x, divisor));
        return divisor.Op switch
        {
            _ when isSame => 1,
            _ when depth == 0 => None,
            Op.Abs or Op.Negate => In(0),
            Op.Hypot => Math.Min(In(0), In(1)),
            Op.Sqrt when !squared => Math.Sqrt(Of(x, divisor[0], squared: true, depth)),
            Op.Multiply => Math.Min(In(0) / View(divisor[1]).Gap, In(1) / View(divisor[0]).Gap),
            Op.Max => Math.Min(IfPositive(0), IfPositive(1)),
            Op.Add when !here.Valuation.IsSharp && IsPositive(0) && IsPositive(1) => Math.Min(In(0), In(1)),
            _ => None,
        };
    }

    /// <summary>A sum of terms that are not negative is at least each of them, however many there are.</summary>
    double OfSum(Node x, Node divisor, bool squared, int depth)
    {
        if (divisor.Op != Op.Add)
        {
            return None;
        }

        var form = Forms[divisor];
        if (form.Constant >= 0 && form.Terms.All(term => View(term.Atom) is { IsEmpty: false } range && (term.Factor * range.Span).Lo >= 0))
        {
            return form.Terms.Select(term => Of(x, term.Atom, squared, depth - 1) / Math.Abs(term.Factor)).DefaultIfEmpty(None).Min();
        }

        var arePositive = divisor.Operands.All(operand => View(operand).Lo >= 0);
        return arePositive ? divisor.Operands.Min(operand => Of(x, operand, squared, depth - 1)) : None;
    }

    double OfSquare(Node x, Node divisor) =>
        divisor.Op == Op.Multiply ? Proportion(x, divisor[0]) * Proportion(x, divisor[1]) : None;

    /// <summary>|λ|, if x is λ times the other.</summary>
    double Proportion(Node x, Node other)
    {
        var (form, unit) = (Forms[x], Forms[other]);
        var factor = unit.Terms.Length == 0 ? 0 : form.FactorOf(unit.Terms[0].Atom) / unit.Terms[0].Factor;
        var rest = form.Plus(-factor, unit);
        return factor != 0 && rest.Terms.Length == 0 && Math.Abs(rest.Constant) <= 1e-15 * Math.Abs(form.Constant)
            ? Math.Abs(factor)
            : None;
    }

    /// <summary>Tries each k for which k·divisor − x loses an atom, or is one side of a condition that holds here.</summary>
    double ByDifference(Node x, Node divisor)
    {
        if (View(divisor) is not { IsEmpty: false } range || (range.Lo < 0 && range.Hi > 0))
        {
            return None;
        }

        var (top, bottom) = (here.Settled(Forms[x]), LinearForm.Zero.Plus(range.Lo < 0 ? -1 : 1, here.Settled(Forms[divisor])));
        double Weight(LinearForm form, Relation relation) =>
            relation.Form.Terms.Select(term => form.FactorOf(term.Atom) / term.Factor).FirstOrDefault(weight => weight != 0);
        var guesses = bottom.Terms.Select(term => top.FactorOf(term.Atom) / term.Factor)
            .Concat(here.Relations.Select(relation => Weight(top, relation) / Weight(bottom, relation)))
            .Select(Math.Abs)
            .Where(k => k is > 0 and < None)
            .Distinct();

        var linear = new LinearBounds(here, reach);
        bool Covers(double k, int sign) => linear.Of(LinearForm.Zero.Plus(k, bottom).Plus(sign, top)).Lo >= 0;
        bool Holds(double k) => (View(x).Hi <= 0 || Covers(k, -1)) && (View(x).Lo >= 0 || Covers(k, 1));
        return guesses.Take(MaxGuesses).Where(Holds).DefaultIfEmpty(None).Min();
    }

    Extent View(Node node) => here.View(node, reach);
}
