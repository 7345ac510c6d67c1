using System.Globalization;
using EfcGen.Compiler.Graph;

namespace EfcGen.Compiler.Ranges;

/// <summary>
/// Tells whether two expressions are one function, however their sums and products are ordered and bracketed. Each becomes a
/// polynomial in atoms, and any other operation is an atom that is numbered by the polynomials of its operands.
/// </summary>
internal sealed class NormalForms
{
    /// <summary>A longer polynomial becomes an atom, which keeps the work per node bounded.</summary>
    const int MaxTerms = 48;

    /// <summary>Constants that were multiplied in another order differ by no more than this share.</summary>
    const double Rounding = 1e-13;

    static readonly IReadOnlyDictionary<Node, Node> Unchanged = new Dictionary<Node, Node>();

    readonly Dictionary<string, int> atoms = [];
    readonly Dictionary<Node, Polynomial> plain = [];

    /// <summary>Whether <paramref name="form"/> equals <paramref name="other"/> once some nodes in that are replaced.</summary>
    public bool AreEqual(LinearForm form, LinearForm other, IReadOnlyDictionary<Node, Node> replaced) =>
        Of(form, Unchanged, plain).Plus(-1, Of(other, replaced, [])).Count == 0;

    Polynomial Of(LinearForm form, IReadOnlyDictionary<Node, Node> replaced, Dictionary<Node, Polynomial> known) =>
        form.Terms.Aggregate(Polynomial.Constant(form.Constant), (sum, term) => sum.Plus(term.Factor, Of(term.Atom, replaced, known)));

    Polynomial Of(Node node, IReadOnlyDictionary<Node, Node> replaced, Dictionary<Node, Polynomial> known)
    {
        if (replaced.TryGetValue(node, out var other))
        {
            return Of(other, Unchanged, plain);
        }

        if (!known.TryGetValue(node, out var form))
        {
            form = Combine(node, StackGuard.Run(() => node.Operands.Select(operand => Of(operand, replaced, known)).ToList()));
            form = known[node] = form.Count > MaxTerms ? Atom(form.ToString()) : form;
        }

        return form;
    }

    Polynomial Combine(Node node, List<Polynomial> operands)
    {
        var spelt = operands.Select(operand => operand.ToString());
        return node.Op switch
        {
            Op.Constant => Polynomial.Constant(node.Value),
            Op.Add => operands[0].Plus(1, operands[1]),
            Op.Subtract => operands[0].Plus(-1, operands[1]),
            Op.Negate => new Polynomial().Plus(-1, operands[0]),
            Op.Multiply => operands[0].Times(operands[1]),
            Op.Min or Op.Max or Op.Hypot or Op.Equal or Op.And or Op.Or => Applied(spelt.OrderBy(text => text, StringComparer.Ordinal)),
            _ => Applied(spelt),
        };

        Polynomial Applied(IEnumerable<string> arguments) => Atom(FormattableString.Invariant(
            $"{node.Op} {node.Index} {node.Value:R} {string.Join(" ", node.Table.Select(Polynomial.Spell))} ({string.Join(", ", arguments)})"));
    }

    Polynomial Atom(string meaning)
    {
        var number = atoms.TryGetValue(meaning, out var known) ? known : atoms[meaning] = atoms.Count;
        return new() { [number.ToString(CultureInfo.InvariantCulture)] = 1 };
    }

    /// <summary>The coefficient of each product of atoms, which is spelt as their numbers in order.</summary>
    sealed class Polynomial() : SortedDictionary<string, double>(StringComparer.Ordinal)
    {
        public static Polynomial Constant(double value) => value == 0 ? [] : new() { [""] = value };

        public static string Spell(double value) => value.ToString("E12", CultureInfo.InvariantCulture);

        public Polynomial Plus(double factor, Polynomial other)
        {
            var sum = new Polynomial();
            foreach (var term in this.Select(term =>
                (term.Key, term.Value)).Concat(other.Select(term => (term.Key, Value: factor * term.Value))))
            {
                sum.Include(term.Key, term.Value);
            }

            return sum;
        }

        public Polynomial Times(Polynomial other)
        {
            var product = new Polynomial();
            foreach (var (a, b) in this.SelectMany(a => other.Select(b => (a, b))))
            {
                var factors = $"{a.Key}*{b.Key}".Split(['*'], StringSplitOptions.RemoveEmptyEntries)
                    .OrderBy(atom => atom, StringComparer.Ordinal);
                product.Include(string.Join("*", factors), a.Value * b.Value);
            }

            return product;
        }

        public override string ToString() => string.Join(" + ", this.Select(term => $"{Spell(term.Value)} {term.Key}"));

        void Include(string atoms, double added)
        {
            var sum = added + (TryGetValue(atoms, out var own) ? own : 0);
            Remove(atoms);
            if (!(Math.Abs(sum) <= Rounding * Math.Abs(added)))
            {
                Add(atoms, sum);
            }
        }
    }
}
