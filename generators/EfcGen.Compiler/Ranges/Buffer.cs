using EfcGen.Compiler.Graph;

namespace EfcGen.Compiler.Ranges;

/// <summary>States that take in one value and give up another on the same steps as some update: a ring, or a delay line.</summary>
/// <param name="Elements">The states. In a delay line the first is the newest.</param>
/// <param name="Entering">The value that it takes in.</param>
/// <param name="Leaving">The element that it drops.</param>
internal sealed record Buffer(IReadOnlyList<Node> Elements, Node Entering, Node Leaving)
{
    public static IEnumerable<Buffer> Rings(Node leaving, GatedUpdate update, StateArrays arrays, IReadOnlyDictionary<int, Node> states) =>
        arrays.ReadAt(leaving) is var (ring, subscript) && ring.Earlier is null && subscript == ring.Subscript
            && ring.Update.Gates.SequenceEqual(update.Gates)
            ? [new([.. ring.Array.States.Select(index => states[index])], ring.Update.Value, leaving)]
            : [];

    /// <summary>Each stretch of a delay line that ends in an element, from the shortest.</summary>
    public static IEnumerable<Buffer> Lines(Node leaving, GatedUpdate update, Design design)
    {
        List<Node> line = [];
        for (var element = leaving; element.Op == Op.State && !line.Contains(element);)
        {
            var source = GatedUpdate.Of(design, element);
            if (!source.Gates.SequenceEqual(update.Gates))
            {
                break;
            }

            line.Insert(0, element);
            element = source.Value;
            yield return new([.. line], element, leaving);
        }
    }
}
