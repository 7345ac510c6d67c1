using EfcGen.Compiler.Emit.Text;
using EfcGen.Compiler.Integer;
using static EfcGen.Compiler.Emit.Listings.RealText;

namespace EfcGen.Compiler.Emit.Listings;

/// <summary>
/// The Fixed program as text. An instruction reads <c>%3 = add i32 %1, 5</c>, with constants in place, then <c>@</c> and the
/// number of its port, slot or column, its table, whether it wraps, and its reason.
/// </summary>
internal sealed class FixedText
{
    readonly Dictionary<Instruction, int> numbers = [];
    readonly List<Table> tables = [];

    public static string Of(IntegerProgram program)
    {
        var text = new FixedText();
        return text.Around(program, routine => text.Body(routine));
    }

    /// <summary>The ports, slots and tables of a program, around whatever lines a caller gives for each routine.</summary>
    public string Around(IntegerProgram program, Func<Routine, IEnumerable<string>> linesOf)
    {
        string TitleOf(Routine routine, int at) => ReferenceEquals(routine, program.Step) ? "step"
            : program.Tunables.FirstOrDefault(tunable => ReferenceEquals(tunable.Setter,
                routine)) is { } tunable ? $"set {tunable.Port.Signal.Name}"
            : $"routine {Numbers.Whole(at)}";

        List<string> lines =
        [
            .. program.Inputs.Select((port, at) => Declared("input", at, port)),
            .. program.Outputs.Select((output, at) => Declared("output", at, output.Port)),
            .. program.Tunables.Select((tunable, at) => Declared("tunable", at, tunable.Port)),
            .. program.Slots.Select(Declared),
        ];
        foreach (var (routine, at) in program.Routines.Select((routine, at) => (routine, at)))
        {
            numbers.Clear();
            lines.Add(TitleOf(routine, at) + ":");
            lines.AddRange(linesOf(routine).Select(line => "  " + line));
        }

        return string.Concat(lines.Concat(tables.Select(Declared)).Select(line => line + "\n"));
    }

    public IEnumerable<string> Body(Routine routine) =>
        routine.Body.Where(instruction => instruction.Opcode != Opcode.Constant).Select(instruction => Line(instruction, routine));

    /// <summary>Values are numbered in the order that they are first named.</summary>
    public string NameOf(Instruction value)
    {
        if (value.Opcode == Opcode.Constant)
        {
            return value.Type == Integer.Word.F32 ? Numbers.Single(value.Type.Decode(value.Value)) : Numbers.Whole(value.Value);
        }

        return "%" + Numbers.Whole(numbers.TryGetValue(value, out var number) ? number : numbers[value] = numbers.Count);
    }

    public string Line(
        Instruction it, Routine routine, IReadOnlyList<Instruction>? operands = null, Func<Instruction, string>? nameOf = null)
    {
        if (it.Table is not null && !tables.Contains(it.Table))
        {
            tables.Add(it.Table);
        }

        var label = routine.Labels.TryGetValue(it, out var known) ? known : null;
        string?[] parts =
        [
            it.Opcode is Opcode.Store or Opcode.Output ? null : NameOf(it) + " =",
            Word(it.Opcode),
            Word(it.Type),
            string.Join(", ", (operands ?? it.Operands).Select(nameOf ?? NameOf)),
            it.Value != 0 || it.IsLoad || it.IsWrite || it.Opcode == Opcode.Input ? "@" + Numbers.Whole(it.Value) : null,
            it.Table is null ? null : "t" + Numbers.Whole(tables.IndexOf(it.Table)),
            it.Wraps ? "wraps" : null,
            it.Reason is null ? null : "because " + Word(it.Reason.Cause),
            it.Reason?.Node is { } subject ? RealText.NameOf(subject) : null,
            it.Reason is { Lsb: not 0 and var lsb } ? "lsb " + Numbers.Exact(lsb) : null,
            label is null ? null : $" // {label.Name}",
            label?.Meaning is { } node ? $"is {RealText.NameOf(node)}, lsb {Numbers.Brief(label.Lsb)}" : null,
        ];
        return string.Join(" ", parts.Where(part => !string.IsNullOrEmpty(part)));
    }

    static string Declared(string role, int at, Port port) =>
        $"{role} @{Numbers.Whole(at)} {port.Signal.Name} {Word(port.Type)} lsb {Numbers.Exact(port.Lsb)} in {RealText.Of(port.Range)}";

    static string Declared(Slot slot, int at) =>
        $"{Word(slot.Role)} slot @{Numbers.Whole(at)} {slot.Name} {Word(slot.Type)} = {Numbers.Whole(slot.Initial)} "
        + $"from {Numbers.Whole(slot.Min)} to {Numbers.Whole(slot.Max)} lsb {Numbers.Exact(slot.Lsb)}";

    static string Declared(Table table, int at) =>
        $"table t{Numbers.Whole(at)} {table.Name} {Word(table.Type)} from row {Numbers.Whole(table.FirstRow)}, "
        + $"{Numbers.Whole(table.Columns)} a row: {string.Join(" ", table.Values.Select(Numbers.Whole))}";
}
