using EfcGen.Compiler.Integer;
using EfcGen.Compiler.Selection;

namespace EfcGen.Compiler.Emit.Listings;

/// <summary>The Machine program as text: the lines of <see cref="FixedText"/> under <c>if</c> and <c>else</c>.</summary>
internal static class MachineText
{
    public static string Of(MachineProgram program)
    {
        var text = new FixedText();
        return text.Around(program.Fixed, routine => Lines(program.Code[routine], routine, text));
    }

    public static IEnumerable<string> Lines(IReadOnlyList<Command> block, Routine routine, FixedText text)
    {
        IEnumerable<string> Inner(IReadOnlyList<Command> arm) => Lines(arm, routine, text).Select(line => "  " + line);
        string NameOf(Instruction value) => value.Opcode == Opcode.Input ? "input@" + Text.Numbers.Whole(value.Value) : text.NameOf(value);

        return block.SelectMany(command => command switch
        {
            Compute { Pattern: Pattern.Plain } compute => [text.Line(compute.It, routine, compute.Operands, NameOf)],
            Compute { Dot: { } dot } compute =>
                [$"{NameOf(compute.It)} = {NameOf(compute.Operands[0])}", .. Loop(dot, NameOf(compute.It), NameOf(compute.Operands[1]))],
            Compute compute => [$"{text.Line(compute.It, routine, compute.Operands, NameOf)} by {RealText.Word(compute.Pattern)}"],
            Merge merge => [$"{NameOf(merge.Select)} := {NameOf(merge.Value)}"],
            Reread reread => [$"{NameOf(reread.Select)} := slot@{Text.Numbers.Whole(reread.Store.Value)}"],
            Branch { Else.Count: 0 } branch => [$"if {NameOf(branch.Flag)}", .. Inner(branch.Then)],
            Branch branch => [$"if {NameOf(branch.Flag)}", .. Inner(branch.Then), "else", .. Inner(branch.Else)],
            _ => Array.Empty<string>(),
        });
    }

    static string[] Loop(Dot dot, string sum, string position)
    {
        var coefficients = string.Join(" ", dot.Table.Values.Skip(dot.Row).Take(dot.Count).Select(Text.Numbers.Whole));
        var mirror = dot.Sign == 0
            ? ""
            : FormattableString.Invariant($" {(dot.Sign > 0 ? '+' : '-')} slot@{dot.Array}[{position} + {dot.Mirror} - k]");
        return
        [
            FormattableString.Invariant($"for k below {dot.Count}{(dot.IsUnrolled ? ", unrolled" : "")}, with h = {coefficients}"),
            FormattableString.Invariant($"  {sum} += h[k] * (slot@{dot.Array}[{position} + {dot.First} + k]{mirror})"),
        ];
    }
}
