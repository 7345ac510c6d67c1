using EfcGen.Compiler.Graph;
using EfcGen.Compiler.Integer;

namespace EfcGen.Compiler.Lowering;

/// <summary>What a reviewer is told about a node's value: its name, and the equations that lead to it.</summary>
internal sealed class Labels(Analysis analysis)
{
    readonly ILookup<Node, Equation> equations = analysis.Design.Equations.ToLookup(equation => equation.Value);

    /// <summary>The label of a node that the source names or that is a function's result. Any other has none.</summary>
    /// <param name="node">The node.</param>
    /// <param name="lsb">The scale of its value.</param>
    /// <param name="port">The name of the output, for a value that has been brought to that output's scale.</param>
    public Label? Of(Node node, double lsb, string? port)
    {
        if (node.Operands.Count == 0 || (port is null && !IsNamed(node)))
        {
            // A flag keeps its meaning even with no name, for the comment on a branch.
            return node is { Kind: Kind.Boolean, Op: not Op.Constant } ? new("", [], node, lsb, analysis.RangeOf(node)) : null;
        }

        // One value often has several names, as it is handed out of a block. The first says how it is made.
        var own = equations[node].FirstOrDefault();
        var inner = Unnamed(node).OrderBy(part => part.Id).SelectMany(part => equations[part].Take(1)).Select(equation => equation.Text);
        string[] comments = [.. (port is null ? inner : []).Append(own?.Text ?? node.Origin.Text).Distinct()];
        return new(port ?? own?.Name ?? node.Op.ToString(), comments, node, lsb, analysis.RangeOf(node)) { Owner = own?.Owner ?? "" };
    }

    bool IsNamed(Node node) => equations.Contains(node) || node.Op == Op.Atan2 || Curve.IsFunction(node.Op);

    /// <summary>The nodes on the way to this one that no label of their own stands for.</summary>
    List<Node> Unnamed(Node node)
    {
        List<Node> parts = [];
        var open = new Stack<Node>([node]);
        while (open.Count > 0)
        {
            var next = open.Pop();
            var form = Forms.IsSum(next) ? analysis.Forms.Of(next) : null;
            var isHalfOfClamp = next.Op == Op.Min && Ports.ClampOf(next).Inner != next[0] && next[1].Op == Op.Constant;
            parts.AddRange(form?.Absorbed ?? (isHalfOfClamp ? [next[0]] : []));
            var sources = form?.Addends.SelectMany(addend => addend.Factors).Select(factor => factor.Node)
                ?? (isHalfOfClamp ? next[0] : next).Operands;
            foreach (var source in sources.Distinct().Where(source => !IsNamed(source) && analysis.Forms.UsesOf(source) == 1))
            {
                open.Push(source);
            }
        }

        return parts;
    }
}
