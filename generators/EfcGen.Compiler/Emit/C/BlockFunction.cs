using EfcGen.Compiler.Emit.Text;

namespace EfcGen.Compiler.Emit.C;

/// <summary>The function that takes a block of samples. It calls the step in a loop, so it has the step's bits and the step's proof.</summary>
internal sealed record BlockFunction(string Signature, string Length, bool IsUnrolled)
{
    /// <summary>Of a step with more statements, the loop's own cost is too small a share to be worth more flash.</summary>
    const int LongestUnrolled = 40;

    /// <summary>Null if the design asks for none.</summary>
    public static BlockFunction? Of(Interface face, CFunction? step = null)
    {
        var (prefix, length) = (face.Prefix, Numbers.Whole(face.Design.Block));
        var isShort = step?.Statements.Count <= LongestUnrolled && face.Slots.All(slot => slot.Element is null);
        return face.Design.Block == 0
            ? null
            : new($"void {prefix}_block({prefix}_t *self, const {prefix}_in_t in[{length}], {prefix}_out_t out[{length}])", length, isShort);
    }
}
