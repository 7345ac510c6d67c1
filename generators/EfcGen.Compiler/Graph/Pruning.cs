namespace EfcGen.Compiler.Graph;

/// <summary>Drops the nodes, states and equations that reach no output and no watch, and numbers the rest afresh.</summary>
internal static class Pruning
{
    public static Design Prune(Design draft)
    {
        var live = LiveNodes(draft);
        var states = live.Where(node => node.Op == Op.State).Select(node => node.Index).OrderBy(index => index).ToList();
        var copies = new Dictionary<Node, Node>();
        var nodes = new List<Node>();
        foreach (var node in live.OrderBy(node => node.Id))
        {
            var copy = new Node(nodes.Count, node.Op, node.Kind, [.. node.Operands.Select(operand => copies[operand])], node.Origin)
            {
                Value = node.Value == 0 ? 0 : node.Value, // Exact numbers have no −0.
                Index = node.Op == Op.State ? states.BinarySearch(node.Index) : node.Index,
                Table = node.Table,
            };
            copies.Add(node, copy);
            nodes.Add(copy);
        }

        var equations = draft.Equations.Where(equation => live.Contains(equation.Value));
        return draft with
        {
            Nodes = nodes,
            States = [.. states.Select(index => draft.States[index]).Select(state => state with { Next = copies[state.Next] })],
            Outputs = [.. draft.Outputs.Select(output => output with { Value = copies[output.Value] })],
            Equations = [.. equations.Select(equation => equation with { Value = copies[equation.Value] })],
        };
    }

    static HashSet<Node> LiveNodes(Design draft)
    {
        var live = new HashSet<Node>();
        var watched = draft.Nodes.Where(node => node.Op == Op.State && draft.States[node.Index].IsWatched);
        var pending = new Stack<Node>(draft.Outputs.Select(output => output.Value).Concat(watched));
        while (pending.Count > 0)
        {
            var node = pending.Pop();
            if (live.Add(node))
            {
                foreach (var source in node.Op == Op.State ? [draft.States[node.Index].Next] : node.Operands)
                {
                    pending.Push(source);
                }
            }
        }

        return live;
    }
}
