using EfcGen.Compiler.Integer;
using EfcGen.Compiler.Proof;

namespace EfcGen.Compiler.Peepholes;

/// <summary>
/// Lets one test skip a group of limits. In <c>Min(Max(x, Min(a, lo)), Max(b, hi))</c>, as anti-windup has it, none of the four
/// acts while lo ≤ x ≤ hi. Where lo and hi are constants less one value d, that is a test of x + d against constants, and
/// the limits themselves need be worked out only when it fails.
/// </summary>
internal sealed class LimitGroups(Editor editor)
{
    /// <summary>A test against constants may give up this share of the room between lo and hi to their rounding.</summary>
    const int Lost = 16;

    const int WindowBits = 8;

    static readonly bool[] Directions = [true, false];

    Knowledge Known => editor.Known;

    public static Routine Apply(IntegerProgram program, Routine routine)
    {
        var editor = new Editor(program, routine);
        return editor.Apply(new LimitGroups(editor).Skipping);
    }

    static Opcode Opposite(Opcode limit) => limit == Opcode.Min ? Opcode.Max : Opcode.Min;

    /// <summary>Each operand of a limit, with the other.</summary>
    static (Instruction One, Instruction Other)[] Sides(Instruction limit) => [(limit[0], limit[1]), (limit[1], limit[0])];

    bool IsPart(Instruction value, Opcode opcode) =>
        value.Opcode == opcode && value.Operands.All(operand => operand.Type == Word.I32) && editor.Users[value].Count() == 1;

    Instruction? Skipping(Instruction outer)
    {
        if (outer is not { Opcode: Opcode.Min or Opcode.Max, Type: Word.I32 })
        {
            return null;
        }

        var groups =
            from first in Sides(outer)
            where IsPart(first.One, Opposite(outer.Opcode)) && IsPart(first.Other, Opposite(outer.Opcode))
            from second in Sides(first.One)
            where IsPart(second.Other, outer.Opcode)
            let lower = outer.Opcode == Opcode.Min ? second.Other : first.Other
            let upper = outer.Opcode == Opcode.Min ? first.Other : second.Other
            from lo in lower.Operands
            from hi in upper.Operands
            let room = Known.Range(Known.FormOf(hi) - Known.FormOf(lo))
            where room.Lo >= 0 && room.Hi > 0
            orderby room.Lo descending
            select new Group(second.One, lo, hi, lower, upper);
        if (groups.FirstOrDefault() is not { } limits)
        {
            return null;
        }

        var (limited, x) = (editor.Copy(outer), editor.Copy(limits.X));
        var isFree = AgainstConstants(limits) ?? Between(editor.Copy(limits.Lo), x, Opcode.LessOrEqual, editor.Copy(limits.Hi));
        var result = editor.Make(Opcode.Select, Word.I32, isFree, x, limited);
        editor.Name(isFree, new("unlimited", ["One test tells that none of the limits below can act."]));
        editor.Hint(result, outer);
        return result;
    }

    /// <summary>With t = x ± d: x ≥ lo wherever t is at least the most that lo ± d can be, and likewise for hi.</summary>
    Instruction? AgainstConstants(Group limits)
    {
        var (lo, hi) = (Known.FormOf(limits.Lo), Known.FormOf(limits.Hi));
        var room = Known.Range(hi - lo).Hi;
        var tests =
            from d in Known.Body
            where d.Type == Word.I32 && d.Opcode != Opcode.Constant && Known.FormOf(d).Atoms.Any(lo.Atoms.Contains)
            from adds in Directions
            let offset = adds ? Known.FormOf(d) : -Known.FormOf(d)
            let window = new Bounds(Known.Range(lo + offset).Hi, Known.Range(hi + offset).Lo)
            where window.Hi - window.Lo >= room - room / Lost && window.IsInside(Bounds.Of(Word.I32)) && IsAtHand(d)
            where (Known.BoundsOf(limits.X) + (adds ? Known.BoundsOf(d) : -Known.BoundsOf(d))).IsInside(Bounds.Of(Word.I32))
            orderby IsOnlyFor(limits, d)
            select (Offset: d, Opcode: adds ? Opcode.Add : Opcode.Subtract, Window: window);
        if (tests.FirstOrDefault() is not { Offset: not null } test)
        {
            return null;
        }

        // Ends with few significant bits fit into the instructions that test them.
        var grain = 1L << Math.Max(0, Interpreter.BitLength((long)(test.Window.Hi - test.Window.Lo)) - WindowBits);
        var (least, beyond) = (-(-(long)test.Window.Lo & -grain), (long)test.Window.Hi & -grain);
        var sum = editor.Make(test.Opcode, Word.I32, editor.Copy(limits.X), editor.Copy(test.Offset));
        return Between(editor.Constant(least), sum, Opcode.Less, editor.Constant(beyond));
    }

    /// <summary>Whether a value is worked out already, or can be now in a few steps.</summary>
    bool IsAtHand(Instruction value, int depth = 4) =>
        editor.IsCopied(value)
            || (depth >= 0 && !value.IsLoad && !value.IsWrite && value.Operands.All(operand => IsAtHand(operand, depth - 1)));

    /// <summary>Whether the test would be paying for a value that only the skipped limits need.</summary>
    bool IsOnlyFor(Group limits, Instruction value, int depth = 8) => value == limits.Lower || value == limits.Upper
        || (depth > 0 && !value.IsWrite && editor.Users[value].All(user => IsOnlyFor(limits, user, depth - 1)));

    Instruction Between(Instruction lo, Instruction x, Opcode below, Instruction hi) => editor.Make(
        Opcode.And, Word.Flag, editor.Make(Opcode.LessOrEqual, Word.Flag, lo, x), editor.Make(below, Word.Flag, x, hi));

    /// <param name="X">The value that is limited.</param>
    /// <param name="Lo">An operand of <paramref name="Lower"/>, and so no less than it.</param>
    /// <param name="Hi">An operand of <paramref name="Upper"/>, and so no greater than it.</param>
    /// <param name="Lower">The lower limit, a minimum.</param>
    /// <param name="Upper">The upper limit, a maximum.</param>
    sealed record Group(Instruction X, Instruction Lo, Instruction Hi, Instruction Lower, Instruction Upper);
}
