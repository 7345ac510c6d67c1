using EfcGen.Compiler.Graph;

namespace EfcGen.Compiler.Ranges;

/// <summary>
/// Bounds a sum over its count. The invariant |sum| ≤ m·count holds by induction if no step adds more than m to the sum for
/// each 1 that it adds to the count, unless the count is by then so large that the sum's own range suffices.
/// </summary>
internal sealed class Means
{
    const int MaxCases = 4;
    const int MaxTerms = 8;
    const double None = double.PositiveInfinity;

    readonly Valuation valuation;
    readonly Node sum;
    readonly Node count;

    Means(Valuation valuation, Node sum, Node count) => (this.valuation, this.sum, this.count) = (valuation, sum, count);

    /// <summary>A k for which |x| is at most k·divisor, where those are a sum and its count, as stored or as updated.</summary>
    public static double Share(Node x, Node divisor, Situation here)
    {
        var valuation = here.Valuation;
        if (StatesIn(divisor, valuation).Distinct().ToList() is not { Count: 1 } counts || valuation[counts[0]].Lo < 0)
        {
            return None;
        }

        var sums = StatesIn(x, valuation).Distinct().Where(state => state != counts[0]).Take(MaxTerms);
        return sums.Select(sum => new Means(valuation, sum, counts[0]).Share(x, divisor)).DefaultIfEmpty(None).Min();
    }

    /// <summary>The states whose ranges are final that a value is made from, by sums, limits and selects.</summary>
    static IEnumerable<Node> StatesIn(Node node, Valuation valuation, int depth = MaxCases) =>
        valuation.Forms[node].Terms is { Length: <= MaxTerms } terms
            ? terms.Select(term => term.Atom).SelectMany(atom => atom.Op switch
            {
                Op.State when valuation.Filters.IsSettled(atom) => [atom],
                Op.Select when depth > 0 => atom.Operands.Skip(1).SelectMany(arm => StatesIn(arm, valuation, depth - 1)),
                Op.Min or Op.Max when depth > 0 => StatesIn(atom[0], valuation, depth - 1),
                _ => [],
            })
            : [];

    static LinearForm Replace(LinearForm form, Node atom, LinearForm by) => form.Substitute(each => each == atom ? by : null, rounds: 1);

    double Share(Node x, Node divisor)
    {
        var (sums, counts) = (valuation.Design.States[sum.Index], valuation.Design.States[count.Index]);
        var (forms, always) = (valuation.Forms, valuation.Guards.Home(sum));
        var atStart = sums.Initial == 0 ? 0 : Math.Abs(sums.Initial) / counts.Initial;
        var m = Math.Max(atStart, Share(forms[sums.Next], forms[counts.Next], always, weight => weight <= 1 ? 0 : None, MaxCases));
        return m < None ? Share(forms[x], forms[divisor], always, weight => weight * m, MaxCases) : None;
    }

    /// <summary>The least k found for which |top| ≤ k·bottom on the steps of a scope.</summary>
    /// <param name="top">A form of the sum.</param>
    /// <param name="bottom">A form of the count.</param>
    /// <param name="scope">The steps.</param>
    /// <param name="carried">What the invariant makes k at least, given the weight of the sum in one over that of the count in the
    /// other.</param>
    /// <param name="cases">How many more selects and limits may be taken apart.</param>
    double Share(LinearForm top, LinearForm bottom, Premises scope, Func<double, double> carried, int cases)
    {
        if (valuation.SituationsOf(scope).Count == 0)
        {
            return 0;
        }

        var forms = valuation.Forms;
        double With(LinearForm otherTop, LinearForm otherBottom, Premises inner) => Share(otherTop, otherBottom, inner, carried, cases - 1);
        bool IsOwn(LinearTerm term) =>
            term.Atom.Op != Op.State && StatesIn(term.Atom, valuation).Any(state => state == sum || state == count);
        var (atom, _) = cases > 0 ? bottom.Terms.Concat(top.Terms).FirstOrDefault(IsOwn) : default;
        if (atom?.Op == Op.Select)
        {
            LinearForm Taken(LinearForm form, bool holds) =>
                form.Substitute(each => each.Op == Op.Select && each[0] == atom[0] ? forms.Branch(each, holds) : null);
            double When(bool holds) => With(Taken(top, holds), Taken(bottom, holds), scope.With(atom[0], holds));
            return Math.Max(When(true), When(false));
        }

        // A limit is one of its operands. One that can only raise the count, or bring the sum nearer 0, may be left out.
        if (atom is not null)
        {
            double As(Node operand) => With(Replace(top, atom, forms[operand]), Replace(bottom, atom, forms[operand]), scope);
            var raisesCount = atom.Op == Op.Max && bottom.FactorOf(atom) > 0 && top.FactorOf(atom) == 0;
            var shrinksSum = top is { Constant: 0, Terms.Length: 1 } && bottom.FactorOf(atom) == 0
                && (atom.Op == Op.Min ? valuation[atom[1]].Lo >= 0 : valuation[atom[1]].Hi <= 0);
            return raisesCount || shrinksSum ? As(atom[0]) : Math.Max(As(atom[0]), As(atom[1]));
        }

        return Math.Min(Ratio(top, bottom, scope), ByInvariant(top, bottom, scope, carried));
    }

    double ByInvariant(LinearForm top, LinearForm bottom, Premises scope, Func<double, double> carried)
    {
        var (ofSum, ofCount) = (top.FactorOf(sum), bottom.FactorOf(count));
        var added = Ratio(top.Plus(-ofSum, LinearForm.Of(sum)), bottom.Plus(-ofCount, LinearForm.Of(count)), scope);
        return ofCount > 0 ? Math.Max(carried(Math.Abs(ofSum) / ofCount), added) : None;
    }

    double Ratio(LinearForm top, LinearForm bottom, Premises scope)
    {
        Interval Range(LinearForm form) => form.Terms.Aggregate(Interval.Point(form.Constant), (total, term) =>
            valuation.View(term.Atom, scope) is { IsEmpty: false } range ? total + term.Factor * range.Span : Interval.Entire);
        var (most, least) = (Range(top).Magnitude, Range(bottom).Lo);
        return (most, least) switch
        {
            (0, >= 0) => 0,
            (_, > 0) => most / least,
            _ => None,
        };
    }
}
