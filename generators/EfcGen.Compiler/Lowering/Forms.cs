using EfcGen.Compiler.Graph;
using EfcGen.Compiler.Ranges;

namespace EfcGen.Compiler.Lowering;

/// <summary>The value of a node plus an offset, and the range of that where it is used.</summary>
internal sealed record Factor(Node Node, Interval Range, double Offset = 0);

/// <summary>A coefficient times one factor or two.</summary>
internal sealed record Addend(double Coefficient, Factor A, Factor? B = null)
{
    public IEnumerable<Factor> Factors => B is null ? [A] : [A, B];

    public double Magnitude => Math.Abs(Coefficient) * A.Range.Magnitude * (B?.Range.Magnitude ?? 1);
}

/// <summary>A node as a constant plus addends.</summary>
/// <param name="Constant">The constant.</param>
/// <param name="Addends">The addends.</param>
/// <param name="Absorbed">The nodes inside it that get no value of their own.</param>
internal sealed record Form(double Constant, IReadOnlyList<Addend> Addends, IReadOnlyList<Node> Absorbed)
{
    /// <summary>The room that it needs, however its terms cancel.</summary>
    public double Reach => Addends.Sum(addend => addend.Magnitude) + Math.Abs(Constant);
}

/// <summary>Collects sums, so that constant factors multiply out at build time and the terms share one rounding.</summary>
internal sealed class Forms
{
    /// <summary>A sum whose terms are this much larger than it is worth rearranging, if that shrinks them by the second factor.</summary>
    const double LeastCancellation = 64, LeastGain = 8;

    readonly RangedDesign ranged;
    readonly int[] uses;
    readonly Form?[] forms;

    public Forms(RangedDesign ranged)
    {
        (this.ranged, uses, forms) = (ranged, ranged.Design.CountUses(), new Form[ranged.Design.Nodes.Count]);
    }

    public static bool IsSum(Node node) => node is { Kind: Kind.Real, Op: Op.Add or Op.Subtract or Op.Negate or Op.Multiply or Op.Wrap };

    public int UsesOf(Node node) => uses[node.Id];

    /// <summary>The form of a node for which <see cref="IsSum"/> holds. That of a wrapped angle is right up to whole turns.</summary>
    public Form Of(Node node) => forms[node.Id] ??= StackGuard.Run(() =>
        node.Op == Op.Wrap ? OfAngle(node[0], ranged[node].Operands[0]) : Cancelled(node, Collect(node, null)));

    /// <summary>The same with every product in one piece, for arithmetic in which no part of it has fewer bits than another.</summary>
    public Form Whole(Node node)
    {
        static IEnumerable<Addend> Joined(Addend addend) => addend.A.Offset == 0
            ? [addend]
            : [addend with { A = addend.A with { Offset = 0 } }, new(addend.Coefficient * addend.A.Offset, addend.B!)];
        return Of(node) with { Addends = Merged(Of(node).Addends.SelectMany(Joined)) };
    }

    /// <summary>The form of any node, up to whole turns.</summary>
    public Form OfAngle(Node node, Interval range) => Collect(node, range);

    static Addend[] Merged(IEnumerable<Addend> addends) =>
    [
        .. addends
            .GroupBy(addend => (addend.A.Node, addend.A.Offset, addend.B?.Node))
            .Select(like => like.First() with { Coefficient = like.Sum(addend => addend.Coefficient) })
            .Where(addend => addend.Coefficient != 0),
    ];

    /// <summary>
    /// A small difference of large values has little but their rounding in its last bits, as the output of a filter in
    /// direct form II does. Where one of them is a sum of the others, they cancel at build time instead.
    /// </summary>
    Form Cancelled(Node node, Form form)
    {
        if (form.Reach < LeastCancellation * ranged[node].Value.Magnitude)
        {
            return form;
        }

        var opened =
            from addend in form.Addends
            where addend.B is null && IsSum(addend.A.Node) && addend.A.Node.Op != Op.Wrap
            let inner = Of(addend.A.Node)
            let parts = inner.Addends.Select(part => part with { Coefficient = addend.Coefficient * part.Coefficient })
            select form with
            {
                Constant = form.Constant + addend.Coefficient * inner.Constant,
                Addends = Merged(form.Addends.Where(other => other != addend).Concat(parts)),
            };
        return opened.FirstOrDefault(other => other.Reach < form.Reach / LeastGain) is { } better ? Cancelled(node, better) : form;
    }

    Form Collect(Node root, Interval? angleRange)
    {
        double constant = 0;
        List<Addend> addends = [];
        List<Node> absorbed = [];
        if (angleRange is { } range)
        {
            Visit(root, range, 1);
        }
        else
        {
            Open(root, 1);
        }

        return new(constant, Merged(addends), absorbed);

        void Visit(Node node, Interval seen, double coefficient)
        {
            var dropsTurns = angleRange is not null && coefficient == Math.Round(coefficient);
            if (node.Op == Op.Constant)
            {
                constant += coefficient * node.Value;
            }
            else if (node.Op == Op.Wrap ? dropsTurns && uses[node.Id] == 1 : Opens(node, Math.Abs(coefficient) == 1))
            {
                absorbed.Add(node);
                StackGuard.Run(() => Open(node, coefficient));
            }
            else
            {
                addends.Add(new(coefficient, new(node, seen)));
            }
        }

        void Open(Node node, double coefficient)
        {
            var seen = ranged[node].Operands;
            if (node.Op != Op.Multiply)
            {
                Visit(node[0], seen[0], node.Op == Op.Negate ? -coefficient : coefficient);
                if (node.Operands.Count == 2)
                {
                    Visit(node[1], seen[1], node.Op == Op.Subtract ? -coefficient : coefficient);
                }
            }
            else if (node[0].Op == Op.Constant)
            {
                Visit(node[1], seen[1], coefficient * node[0].Value);
            }
            else
            {
                var (a, b) = (Peeled(node[0], seen[0]), Peeled(node[1], seen[1]));
                addends.AddRange(Product(coefficient * a.Coefficient * b.Coefficient, a.A, b.A));
            }
        }

        Addend Peeled(Node node, Interval seen)
        {
            if (node is not { Kind: Kind.Real, Op: Op.Multiply } || node[0].Op != Op.Constant)
            {
                return new(1, new(node, seen));
            }

            absorbed.Add(node);
            return new(node[0].Value, new(node[1], 1 / node[0].Value * seen));
        }
    }

    /// <summary>
    /// A gain near 1 on a state, as in a·y + (1 − a)·u, is applied as y + (a − 1)·y. Only the small part then meets
    /// a multiplier, which has fewer bits than the state.
    /// </summary>
    static IEnumerable<Addend> Product(double coefficient, Factor a, Factor b)
    {
        static bool IsNearOne(Factor factor) => factor.Range is { Lo: >= 0, Hi: >= 0.9 and <= 1.25 } && factor.Node.Op != Op.State;
        var (gain, state) = a.Node.Op == Op.State ? (b, a) : (a, b);
        return Math.Abs(coefficient) == 1 && state.Node.Op == Op.State && IsNearOne(gain)
            ? [new(coefficient, state), new(coefficient, new(gain.Node, new(gain.Range.Lo - 1, gain.Range.Hi - 1), -1), state)]
            : [new(coefficient, a, b)];
    }

    /// <summary>
    /// A constant factor is always taken in. Any other part of a sum is taken in if nothing else uses it, except that
    /// k·(a ± b) keeps its brackets: it takes one multiplication, and the rounding of k cannot unbalance a and b.
    /// </summary>
    bool Opens(Node node, bool isUnscaled) => IsSum(node) && node.Op switch
    {
        Op.Negate => true,
        Op.Multiply => uses[node.Id] == 1 || (node[0].Op == Op.Constant && !StackGuard.Run(() => Opens(node[1], false))),
        _ => uses[node.Id] == 1 && (isUnscaled || !IsPlainSum(node)),
    };

    bool IsPlainSum(Node node) => Of(node).Addends.All(addend => addend.B is null && Math.Abs(addend.Coefficient) == 1);
}
