namespace EfcGen.Compiler.Graph;

/// <summary>Facts about every node of a design, by <see cref="Node.Id"/>.</summary>
internal static class Dependence
{
    /// <summary>Whether each node is computed, within one step, from a leaf of this kind.</summary>
    public static bool[] Depending(this Design design, Op leaf)
    {
        var depends = new bool[design.Nodes.Count];
        foreach (var node in design.Nodes)
        {
            depends[node.Id] = node.Op == leaf || node.Operands.Any(operand => depends[operand.Id]);
        }

        return depends;
    }

    /// <summary>How many nodes, outputs and states use each node.</summary>
    public static int[] CountUses(this Design design)
    {
        var uses = new int[design.Nodes.Count];
        var results = design.Outputs.Select(output => output.Value).Concat(design.States.Select(state => state.Next));
        foreach (var used in design.Nodes.SelectMany(node => node.Operands.Distinct()).Concat(results))
        {
            uses[used.Id]++;
        }

        return uses;
    }
}
