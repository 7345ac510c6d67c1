using EfcGen.Compiler.Graph;

namespace EfcGen.Compiler.Integer;

/// <summary>Why an instruction saturates or wraps. The proof holds each claim against the design.</summary>
internal enum Cause
{
    /// <summary>
    /// Range analysis says that it never acts in a step where its value matters. One that the proof cannot show to be idle
    /// is listed in the header and counted in the twin.
    /// </summary>
    Guard,

    /// <summary>The node is a limit that the design sets.</summary>
    Limit,

    /// <summary>The end of an input's range, or of the output that the node goes to.</summary>
    Port,

    /// <summary>The node only goes to limits, comparisons or ports, which cannot tell this value from a larger one.</summary>
    Unseen,

    /// <summary>A step in the method for a function: a curve's flat end, a shift count or a field of bits.</summary>
    Function,

    /// <summary>A run-time exponent, a shift count that comes from one, or the sign of a mantissa.</summary>
    Exponent,

    /// <summary>The node is an angle or a periodic function, and only whole turns are dropped.</summary>
    Angle,

    /// <summary>The node is an integer that wraps in C# too.</summary>
    Integer,
}

/// <param name="Cause">What is claimed.</param>
/// <param name="Node">What the instruction helps to work out, if it is part of a step.</param>
/// <param name="Lsb">The value of one count of the instruction, where the claim rests on that.</param>
internal sealed record Reason(Cause Cause, Node? Node, double Lsb = 0)
{
    /// <summary>Of a guard that stands on the very end of a range: how many counts past it rounding may take a value.</summary>
    public long Slack { get; init; }

    /// <summary>Whether lowering needs a method of its own for a node, beyond sums, products and choices.</summary>
    public static bool IsFunction(Node? node) => node is
    {
        Operands.Count: > 0, Kind: not Kind.Boolean, Op: not (
        Op.Add or Op.Subtract or Op.Negate or Op.Multiply or Op.Abs or Op.Min or Op.Max or Op.Wrap or Op.Subscript or Op.Element or Op.Select)
    };

    /// <summary>Whether whole turns make no difference to a node.</summary>
    public static bool IsPeriodic(Node? node) => node?.Op is Op.Wrap or Op.Sin or Op.Cos or Op.Tan or Op.Sinc;
}
