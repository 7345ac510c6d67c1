using EfcGen.Compiler.Graph;

namespace EfcGen.Compiler.Lowering;

/// <summary>The feedback loops of a design: the strongly connected components of its graph, by Tarjan's method.</summary>
internal sealed class Cycles
{
    readonly Design design;
    readonly int[] order;
    readonly int[] component;
    readonly Stack<Node> open = [];
    int visited;

    public Cycles(Design design)
    {
        this.design = design;
        (order, component) = (new int[design.Nodes.Count], new int[design.Nodes.Count]);
        foreach (var node in design.Nodes.Where(node => order[node.Id] == 0))
        {
            Visit(node);
        }
    }

    public int ComponentOf(Node node) => component[node.Id];

    /// <summary>Whether each depends on the other, over any number of steps.</summary>
    public bool Connect(Node a, Node b) => component[a.Id] == component[b.Id];

    /// <summary>Returns the earliest open node that this one reaches.</summary>
    int Visit(Node node)
    {
        var earliest = order[node.Id] = ++visited;
        open.Push(node);
        foreach (var source in node.Op == Op.State ? [design.States[node.Index].Next] : node.Operands)
        {
            if (component[source.Id] == 0)
            {
                earliest = Math.Min(earliest, order[source.Id] == 0 ? Visit(source) : order[source.Id]);
            }
        }

        while (earliest == order[node.Id] && component[node.Id] == 0)
        {
            component[open.Pop().Id] = earliest;
        }

        return earliest;
    }
}
