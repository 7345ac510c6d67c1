using EfcGen.Compiler.Graph;

namespace EfcGen.Compiler.Lowering;

/// <summary>The feedback loops of a design.</summary>
internal sealed class Cycles(Design design)
{
    readonly Components components = Components.Of(design, node => node.Operands);

    public int ComponentOf(Node node) => components[node.Id];

    /// <summary>Whether each depends on the other, over any number of steps.</summary>
    public bool Connect(Node a, Node b) => components[a.Id] == components[b.Id];
}
