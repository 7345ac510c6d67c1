using EfcGen.Compiler.Integer;
using EfcGen.Compiler.Proof;

namespace EfcGen.Compiler.Peepholes;

/// <summary>
/// Where a value has a constant of its own, and each sum that uses it adds the same half for rounding, adds that half to the constant.
/// </summary>
internal static class SharedOffsets
{
    public static Routine Apply(IntegerProgram program, Routine routine)
    {
        var editor = new Editor(program, routine);
        HashSet<Instruction> hinted = [.. routine.Hints.Select(hint => hint.Value)], done = [];
        bool IsPlain(Instruction it) =>
            it is { Opcode: Opcode.Add or Opcode.Subtract, Wraps: false } && it.Operands.Append(it).All(each => each.Type == Word.I32)
                && !hinted.Contains(it);
        Instruction? OffsetAfter(Instruction value, Instruction sum) =>
            IsPlain(sum) && sum[0] != sum[1] && (sum.Opcode == Opcode.Add || sum[0] == value) && !routine.Labels.ContainsKey(sum)
            && editor.Users[sum].ToList() is { Count: 1 } next && next[0] is { Opcode: Opcode.Add } offset && IsPlain(offset)
            && offset[1].Opcode == Opcode.Constant && !done.Contains(offset) ? offset : null;

        return editor.Apply(value =>
        {
            if (done.Contains(value))
            {
                return editor.Copy(value[0]);
            }

            var at = value.Opcode == Opcode.Add ? 1 : 0;
            if (!IsPlain(value) || value[at].Opcode != Opcode.Constant || editor.Users[value].Count() < 2)
            {
                return null;
            }

            var offsets = editor.Users[value].Select(sum => OffsetAfter(value, sum)).ToList();
            if (offsets[0]?[1].Value is not { } half || !offsets.TrueForAll(offset => offset?[1].Value == half)
                || !(editor.Known.BoundsOf(value).Hull(Bounds.Point(value[at].Value)) + Bounds.Point(half)).IsInside(Bounds.Of(Word.I32)))
            {
                return null;
            }

            done.UnionWith(offsets!);
            var (constant, other) = (editor.Constant(value[at].Value + half), editor.Copy(value[1 - at]));
            return editor.Make(value.Opcode, Word.I32, at == 1 ? [other, constant] : [constant, other]);
        });
    }
}
