namespace EfcGen.Compiler.Graph;

internal sealed partial class GraphBuilder
{
    /// <summary>A whole number as a type of at most 32 bits holds it.</summary>
    public Node Overflow(Node a, WholeType type, Func<Intent> intent)
    {
        if (type.Holds(Bounds(a)))
        {
            return a;
        }

        return IsConstant(a) ? Constant(type.Wrap((long)a.Value), Kind.Integer) : Narrowed(Op.Overflow, a, type, intent());
    }

    /// <summary>A number that is about to be converted to an integer type, held within that type.</summary>
    public Node Saturate(Node a, WholeType type, Func<Intent> intent) =>
        type.Holds(Bounds(a).Map(Math.Truncate)) ? a : Narrowed(Op.Saturate, a, type, intent());

    /// <summary>An operation on bits, with the same value in plain arithmetic if there is one.</summary>
    public Node Bitwise(Op op, Node a, Node b, Node? spelt)
    {
        (a, b) = op == Op.ShiftRight ? (a, b) : Ordered(a, b);
        return spelt is null ? Make(op, Kind.Integer, a, b) : Make(op, Kind.Integer, a, b, spelt);
    }

    Node Narrowed(Op op, Node a, WholeType type, Intent intent) => Intern(op, a.Kind, [a], type.Least, type.Bits, intent);
}
