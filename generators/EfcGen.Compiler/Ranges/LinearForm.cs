using EfcGen.Compiler.Graph;

namespace EfcGen.Compiler.Ranges;

internal readonly record struct LinearTerm(Node Atom, double Factor);

/// <summary>A constant plus multiples of atoms: nodes that are not taken apart. The terms are in the order of the nodes.</summary>
internal sealed record LinearForm(double Constant, LinearTerm[] Terms)
{
    public static LinearForm Zero { get; } = new(0, []);

    public static LinearForm Of(Node atom) => atom.Op == Op.Constant ? new(atom.Value, []) : new(0, [new(atom, 1)]);

    /// <summary>Whether an operation is a sum or a constant multiple of its operands.</summary>
    public static bool IsLinear(Node node) =>
        node.Op is Op.Add or Op.Subtract or Op.Negate || (node.Op == Op.Multiply && node[0].Op == Op.Constant);

    /// <summary>The form of an operation that <see cref="IsLinear"/>, from those of its operands.</summary>
    public static LinearForm Combine(Node node, Func<Node, LinearForm> formOf) => node.Op switch
    {
        Op.Add => formOf(node[0]).Plus(1, formOf(node[1])),
        Op.Subtract => formOf(node[0]).Plus(-1, formOf(node[1])),
        Op.Negate => Zero.Plus(-1, formOf(node[0])),
        _ => Zero.Plus(node[0].Value, formOf(node[1])),
    };

    public double FactorOf(Node atom) => Array.Find(Terms, term => term.Atom == atom).Factor;

    /// <summary>This form plus a multiple of another. A term that cancels to within rounding is gone.</summary>
    public LinearForm Plus(double factor, LinearForm other)
    {
        var sum = new List<LinearTerm>(Terms.Length + other.Terms.Length);
        var next = 0;
        foreach (var (atom, added) in other.Terms)
        {
            while (next < Terms.Length && Terms[next].Atom.Id < atom.Id)
            {
                sum.Add(Terms[next++]);
            }

            var own = next < Terms.Length && Terms[next].Atom == atom ? Terms[next++].Factor : 0;
            if (!(Math.Abs(own + factor * added) <= 4e-16 * Math.Abs(own)))
            {
                sum.Add(new(atom, own + factor * added));
            }
        }

        while (next < Terms.Length)
        {
            sum.Add(Terms[next++]);
        }

        return new(Constant + factor * other.Constant, [.. sum]);
    }

    /// <summary>Replaces each atom for which a form is given, and so again in what results, a bounded number of times.</summary>
    public LinearForm Substitute(Func<Node, LinearForm?> replacement, int rounds = 8)
    {
        var result = this;
        foreach (var (atom, factor) in Terms)
        {
            if (replacement(atom) is { } form)
            {
                result = result.Plus(-factor, Of(atom)).Plus(factor, form);
            }
        }

        return rounds == 1 || ReferenceEquals(result, this) ? result : result.Substitute(replacement, rounds - 1);
    }

    public bool Equals(LinearForm? other) => Constant == other?.Constant && Terms.SequenceEqual(other.Terms);

    public override int GetHashCode() => Terms.Aggregate(0, (hash, term) => unchecked(hash * 31 + term.GetHashCode()));
}
