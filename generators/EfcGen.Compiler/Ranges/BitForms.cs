using EfcGen.Compiler.Graph;

namespace EfcGen.Compiler.Ranges;

/// <summary>
/// The frontend gives an operation on bits a third operand: the same value in plain arithmetic. The first pass decides the ports
/// from that form, and the code is made from the other, which is one instruction.
/// </summary>
internal static class BitForms
{
    public static bool AreIn(Design design) => design.Nodes.Any(HasBoth);

    public static Design AsArithmetic(Design design) => Replace(design, (graph, node) => graph.Copy(node[2]));

    public static Design AsBits(Design design) =>
        Replace(design, (graph, node) => graph.With(node, graph.Copy(node[0]), graph.Copy(node[1])));

    static bool HasBoth(Node node) => node is { Op: Op.BitAnd or Op.BitOr or Op.BitXor or Op.ShiftRight, Operands.Count: 3 };

    static Design Replace(Design design, Func<Rewrite, Node, Node> replacement) => Rewrite.Apply(
        design, design.Nodes.Where(HasBoth).ToDictionary(node => node, node => (Func<Rewrite, Node>)(graph => replacement(graph, node))));
}
