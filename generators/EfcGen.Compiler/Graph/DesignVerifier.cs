namespace EfcGen.Compiler.Graph;

/// <summary>The rules that every Real program keeps, whichever pass made it.</summary>
internal static class DesignVerifier
{
    /// <summary>An operation that is not listed takes one operand or two, of any kind, and gives a number.</summary>
    static readonly Dictionary<Op, Func<Node, bool>> Forms = new()
    {
        [Op.Constant] = node => node.Operands.Count == 0 && !double.IsNaN(node.Value),
        [Op.Input] = IsLeaf,
        [Op.Tunable] = IsLeaf,
        [Op.State] = IsLeaf,
        [Op.Add] = IsBinary,
        [Op.Subtract] = IsBinary,
        [Op.Multiply] = IsBinary,
        [Op.Divide] = IsBinary,
        [Op.Min] = IsBinary,
        [Op.Max] = IsBinary,
        [Op.Quotient] = node => IsBinary(node) && node[1] is { Op: Op.Constant, Value: > 0 },
        [Op.Remainder] = node => IsBinary(node) && node[1] is { Op: Op.Constant, Value: > 0 },
        [Op.BitAnd] = IsOnBits,
        [Op.BitOr] = IsOnBits,
        [Op.BitXor] = IsOnBits,
        [Op.ShiftRight] = IsOnBits,
        [Op.Subscript] = node => IsBinary(node) && node[1].Op == Op.Constant,
        [Op.Element] = node => node.Operands.Count == 1 && node.Table.Count > 0,
        [Op.Less] = IsComparison,
        [Op.LessOrEqual] = IsComparison,
        [Op.Equal] = IsComparison,
        [Op.And] = node => IsLogic(node, 2),
        [Op.Or] = node => IsLogic(node, 2),
        [Op.Not] = node => IsLogic(node, 1),
        [Op.Select] = node => node.Operands.Count == 3 && node[0].Kind == Kind.Boolean,
    };

    /// <summary>Whether a node is one of this design's, and not of a copy of it.</summary>
    public static bool Has(this Design design, Node node) => node.Id >= 0 && node.Id < design.Nodes.Count && design.Nodes[node.Id] == node;

    /// <summary>The first rule that a design breaks, or null.</summary>
    public static string? FaultOf(Design design)
    {
        for (var id = 0; id < design.Nodes.Count; id++)
        {
            if (FaultOf(design, design.Nodes[id], id) is { } fault)
            {
                return FormattableString.Invariant($"node {id} ({design.Nodes[id].Op}) {fault}");
            }
        }

        var results = design.States.Select(state => (state.Signal.Name, Value: state.Next))
            .Concat(design.Outputs.Select(output => (output.Signal.Name, output.Value)))
            .Concat(design.Equations.Select(equation => (equation.Name, equation.Value)));
        return results.Where(result => !design.Has(result.Value)).Select(result => $"'{result.Name}' has no node of the design")
            .FirstOrDefault();
    }

    static string? FaultOf(Design design, Node node, int id)
    {
        if (node.Id != id || node.Operands.Any(operand => operand.Id >= id || !design.Has(operand)))
        {
            return "is out of order";
        }

        if (!(Forms.TryGetValue(node.Op, out var isWellFormed) ? isWellFormed(node) : node.Operands.Count is 1 or 2))
        {
            return "has the wrong operands";
        }

        var signals = node.Op switch
        {
            Op.Input => design.Inputs.Count,
            Op.Tunable => design.Tunables.Count,
            Op.State => design.States.Count,
            _ => int.MaxValue,
        };
        return node.Index < signals ? null : "reads a signal that does not exist";
    }

    static bool IsLeaf(Node node) => node.Operands.Count == 0 && node.Index >= 0;

    static bool IsBinary(Node node) => node.Operands.Count == 2;

    static bool IsOnBits(Node node) => node is { Kind: Kind.Integer, Operands.Count: 2 or 3 };

    static bool IsComparison(Node node) => IsBinary(node) && node.Kind == Kind.Boolean;

    static bool IsLogic(Node node, int operands) =>
        node.Operands.Count == operands && node.Operands.Append(node).All(flag => flag.Kind == Kind.Boolean);
}
