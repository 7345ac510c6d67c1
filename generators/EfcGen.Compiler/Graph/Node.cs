using EfcGen.Compiler.Diagnostics;

namespace EfcGen.Compiler.Graph;

/// <summary>
/// The expression that a node came from. Inside a shipped block, <paramref name="Place"/> is the user's call into it.
/// </summary>
internal sealed record Origin(Place? Place, string Text)
{
    /// <summary>Of an <see cref="Op.Overflow"/> or an <see cref="Op.Saturate"/>.</summary>
    public Intent Intent { get; init; }

    /// <summary>
    /// Whether it is a construct for which the first pass of range analysis has no rule, so that it decides no port after it.
    /// </summary>
    public bool IsBeyondFirstPass { get; init; }
}

/// <summary>What the source says about an integer that does not fit its type.</summary>
internal enum Intent
{
    Unstated,

    /// <summary>It is <c>unchecked</c>, unsigned, narrow, cast or shifted.</summary>
    Wraps,

    /// <summary>C# throws.</summary>
    Checked,
}

/// <summary>One value of the real graph. Equal expressions are one node, so nodes compare by reference.</summary>
internal sealed class Node(int id, Op op, Kind kind, IReadOnlyList<Node> operands, Origin origin)
{
    /// <summary>The position in <see cref="Design.Nodes"/>, which is greater than that of every operand.</summary>
    public int Id { get; } = id;

    public Op Op { get; } = op;

    public Kind Kind { get; } = kind;

    public IReadOnlyList<Node> Operands { get; } = operands;

    public Origin Origin { get; } = origin;

    public double Value { get; init; }

    public int Index { get; init; }

    public IReadOnlyList<double> Table { get; init; } = [];

    /// <summary>Of an <see cref="Op.Overflow"/> or an <see cref="Op.Saturate"/>.</summary>
    public WholeType WholeType => new(Value, Index);

    public bool IsSquare => Op == Op.Multiply && Operands[0] == Operands[1];

    /// <summary>The function of its first operand that it is, if it is one.</summary>
    public RealFunction? Function => RealFunction.Of(Op, Operands.Count == 2 ? Operands[1].Value : 0);

    public Node this[int operand] => Operands[operand];

    public override int GetHashCode() => Id;
}
