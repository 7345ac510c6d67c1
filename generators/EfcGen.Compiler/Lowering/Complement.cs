using EfcGen.Compiler.Graph;

namespace EfcGen.Compiler.Lowering;

/// <summary>
/// Two terms of a sum that make w·(1 − m / (m + r)), as p − k·h·p does in a Kalman filter, where k = p·h / (h·p·h + r). Where m dwarfs r
/// their difference has nothing but rounding in it, so it is worked out as w·r / (m + r).
/// </summary>
/// <param name="Whole">The term w, or null if that is the sum's constant.</param>
/// <param name="Share">The term with the quotient in it.</param>
/// <param name="Quotient">The node that divides by m + r.</param>
/// <param name="Rest">r.</param>
internal sealed record Complement(Addend? Whole, Addend Share, Node Quotient, Form Rest)
{
    /// <summary>Products are opened up to this depth.</summary>
    const int Deepest = 4;

    public static Complement? In(Form sum, Forms forms)
    {
        var found =
            from share in sum.Addends
            let outer = Monomial.Of(share)
            from quotient in outer.Factors.Where(factor => factor.Op == Op.Divide && factor[1].Op == Op.Add)
            let top = outer.Over(new(1, [quotient]))!.Times(Monomial.Of(quotient[0], Deepest))
            let divisor = forms.Whole(quotient[1])
            from part in divisor.Addends
            let left = top.Over(Monomial.Of(part))
            where left is not null
            from whole in sum.Addends.Where(other => other != share).Append<Addend?>(null)
            where left.Cancels(whole is null ? new(sum.Constant, []) : Monomial.Of(whole))
            select new Complement(whole, share, quotient, divisor with { Addends = [.. divisor.Addends.Where(other => other != part)] });
        return found.FirstOrDefault();
    }

    /// <summary>What is left of the sum without the two terms.</summary>
    public Form TakenFrom(Form sum) =>
        sum with { Constant = Whole is null ? 0 : sum.Constant, Addends = [.. sum.Addends.Where(addend => addend != Whole && addend != Share)] };

    sealed record Monomial(double Coefficient, List<Node> Factors)
    {
        public static Monomial Of(Addend addend) =>
            addend.Factors.Aggregate(new Monomial(addend.Coefficient, []), (product, factor) => product.Times(Of(factor.Node, Deepest)));

        public static Monomial Of(Node node, int depth) => node.Op switch
        {
            Op.Constant => new(node.Value, []),
            Op.Multiply when depth > 0 => Of(node[0], depth - 1).Times(Of(node[1], depth - 1)),
            _ => new(1, [node]),
        };

        public Monomial Times(Monomial other) => new(Coefficient * other.Coefficient, [.. Factors, .. other.Factors]);

        /// <summary>Null unless it has every factor of the other.</summary>
        public Monomial? Over(Monomial other)
        {
            var left = Factors.ToList();
            return other.Factors.TrueForAll(left.Remove) ? new(Coefficient / other.Coefficient, left) : null;
        }

        public bool Cancels(Monomial other) => Over(other) is { Factors.Count: 0 } ratio && Math.Abs(ratio.Coefficient + 1) < 1e-14;
    }
}
