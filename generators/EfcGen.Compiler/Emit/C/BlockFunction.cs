using EfcGen.Compiler.Emit.Text;

namespace EfcGen.Compiler.Emit.C;

/// <summary>
/// The function that takes a block of samples. It calls the step in a loop, so it has the step's bits and the step's proof.
/// </summary>
/// <param name="Signature">Its declaration.</param>
/// <param name="Length">The samples in a block.</param>
/// <param name="Copied">The members of a small instance, which the loop keeps in a local copy and so in registers. Otherwise none.</param>
internal sealed record BlockFunction(string Signature, string Length, IReadOnlyList<string> Copied)
{
    /// <summary>About as many as a core has registers.</summary>
    const int MostCopied = 14;

    /// <summary>Of a step with more lines, the loop's own cost is too small a share to be worth four times the flash.</summary>
    const int LongestUnrolled = 60;

    /// <summary>Null if the design asks for none.</summary>
    public static BlockFunction? Of(Interface face, CFunction? step = null)
    {
        if (face.Design.Block == 0)
        {
            return null;
        }

        var (prefix, length) = (face.Prefix, Numbers.Whole(face.Design.Block));
        var isSmall = step?.Statements.Count <= LongestUnrolled && face.Slots.Count <= MostCopied
            && face.Slots.All(slot => slot.Element is null);
        return new(
            $"void {prefix}_block({prefix}_t *self, const {prefix}_in_t in[{length}], {prefix}_out_t out[{length}])",
            length,
            isSmall ? [.. face.Slots.Select(slot => slot.Name)] : []);
    }
}
