namespace EfcGen.Compiler.Graph;

// Where both arms of a branch write an array at one index, that is one write of either value.
internal sealed partial class GraphBuilder
{
    const int DeepestWrite = 8;

    Node? AsOneWrite(Node condition, Node whenTrue, Node whenFalse) =>
        WriteIn(whenTrue, DeepestWrite) is var (a, whenA) && WriteIn(whenFalse, DeepestWrite) is var (b, whenB)
            && a[0] == b[0] && a[2] == b[2]
            ? Select(Select(condition, whenA(), whenB()), Select(a[0], Select(condition, a[1], b[1]), a[2]), a[2])
            : null;

    /// <summary>The select by which an element takes a new value, and how to make the condition under which it is reached.</summary>
    (Node Write, Func<Node> When)? WriteIn(Node element, int depth) =>
        element.Op != Op.Select || depth == 0 ? null
        : StateArrays.Picks(element[0]) is not null ? (element, () => Boolean(true))
        : WriteIn(element[1], depth - 1) is var (inTrue, whenTrue) && inTrue[2] == element[2]
            ? (inTrue, () => And(element[0], whenTrue()))
        : WriteIn(element[2], depth - 1) is var (inFalse, whenFalse) && inFalse[2] == element[1]
            ? (inFalse, () => And(Not(element[0]), whenFalse()))
        : null;
}
