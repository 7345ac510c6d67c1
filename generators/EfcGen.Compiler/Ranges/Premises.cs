using EfcGen.Compiler.Graph;

namespace EfcGen.Compiler.Ranges;

/// <summary>That a condition holds, or that it does not.</summary>
internal readonly record struct Literal(Node Condition, bool Holds);

/// <summary>Literals that all hold, outermost first. Equal scopes from one root are one object.</summary>
internal sealed class Premises
{
    /// <summary>A deeper scope forgets its inner half, so that a long chain of else-ifs costs no more than its length.</summary>
    const int MaxDepth = 24;

    Dictionary<Literal, Premises>? children;

    public Premises? Parent { get; private init; }

    public Literal[] Literals { get; private init; } = [];

    public Literal Last => Literals[Literals.Length - 1];

    /// <summary>An and's or an or's operands: the one that is always read, and the one that it may cut short.</summary>
    public static (Node First, Node Second) InOrder(Node node) => node[0].Id < node[1].Id ? (node[0], node[1]) : (node[1], node[0]);

    /// <summary>Where an operand matters, given that its user matters here.</summary>
    public Premises Of(Node user, int operand) => user.Op switch
    {
        Op.Select when operand > 0 => With(user[0], operand == 1),
        Op.And or Op.Or when user[operand] != InOrder(user).First => With(InOrder(user).First, user.Op == Op.And),
        _ => this,
    };

    public Premises With(Node condition, bool holds, int depth = 4) =>
        condition.Op == Op.Not ? With(condition[0], !holds, depth)
        : depth > 0 && condition.Op == (holds ? Op.And : Op.Or)
            ? With(InOrder(condition).First, holds, depth - 1).With(InOrder(condition).Second, holds, depth - 1)
        : With(new Literal(condition, holds));

    public bool Implies(Premises other) => other == this || other.Literals.All(Has);

    /// <summary>What holds in both.</summary>
    public Premises Common(Premises other) =>
        other.Implies(this) ? this : other.Has(Last) ? Parent!.Common(other).With(Last) : Parent!.Common(other);

    bool Has(Literal literal) => Array.IndexOf(Literals, literal) >= 0;

    Premises With(Literal literal)
    {
        if (Has(literal))
        {
            return this;
        }

        var parent = this;
        while (Literals.Length == MaxDepth && parent.Literals.Length > MaxDepth / 2)
        {
            parent = parent.Parent!;
        }

        parent.children ??= [];
        return parent.children.TryGetValue(literal, out var child)
            ? child
            : parent.children[literal] = new() { Parent = parent, Literals = [.. parent.Literals, literal] };
    }
}
