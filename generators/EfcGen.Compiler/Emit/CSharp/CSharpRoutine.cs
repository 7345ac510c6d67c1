using EfcGen.Compiler.Diagnostics;
using EfcGen.Compiler.Emit.Text;
using EfcGen.Compiler.Integer;

namespace EfcGen.Compiler.Emit.CSharp;

/// <summary>
/// A routine as the statements of an <c>unchecked</c> block, with the C's variables. C# defines signed overflow and
/// shifts, so each operation is simply carried out in the type of its result.
/// </summary>
internal sealed class CSharpRoutine(Interface face, Func<Table, string> tableOf)
{
    const int MostVariables = 65_000;

    readonly Dictionary<Instruction, Value> values = [];

    public static string NameOf(Word type) => type switch
    {
        Word.Flag => "bool",
        Word.I16 => "short",
        Word.U16 => "ushort",
        Word.I32 => "int",
        Word.U32 => "uint",
        _ => "long",
    };

    public static string Literal(long value, Word type) => type switch
    {
        Word.Flag => value != 0 ? "true" : "false",
        Word.U32 => Numbers.Whole(type.Wrap(value)) + "u",
        Word.I64 => Numbers.Whole(value) + "L",
        _ => Numbers.Whole(type.Wrap(value)),
    };

    public IReadOnlyList<Statement> Print(Routine routine, IReadOnlyList<Field> inputs, IReadOnlyList<Field> outputs, Func<Field, string> read)
    {
        static string Member(string owner, Field field) => $"{owner}.{Identifiers.ForCSharp(field.Name)}";
        string SlotOf(Instruction it) =>
            Member("self", face.Slots[(int)it.Value]) + (it.Position is { } position ? $"[{values[position].To(Word.I32).Text}]" : "");

        var statements = new List<Statement>();
        var placements = Layout.Arrange(Operation.Of(routine, inputs, face.Slots), new(["inputs", "outputs", "raw", "self"]));
        if (placements.Count(placement => placement.Variable is not null) > MostVariables)
        {
            throw new RefusalException(Rules.TooLarge, face.Design.Place,
                $"In {face.Format} the step needs more than {Numbers.Whole(MostVariables)} variables, which is about all that a C# method "
                + "can have. Shorten its loops, or split the design in two.");
        }

        foreach (var placement in placements)
        {
            var it = routine.Body[placement.Index];
            var value = values[it] = (it.Opcode switch
            {
                Opcode.Input => new(read(inputs[(int)it.Value]), inputs[(int)it.Value].Type!.Value),
                _ when it.IsLoad => new(SlotOf(it), it.Type),
                _ => Express(it),
            }).To(it.Type);
            if (it.IsWrite)
            {
                var target = it.IsStore ? SlotOf(it) : Member("outputs", outputs[(int)it.Value]);
                statements.Add(new(placement.Comments, $"{target} = {value.Text}"));
            }
            else if (placement.Variable is { } variable)
            {
                values[it] = new(Identifiers.ForCSharp(variable), it.Type);
                statements.Add(new(placement.Comments, $"{NameOf(it.Type)} {values[it].Text} = {value.Text}"));
            }
        }

        return statements;
    }

    Value Express(Instruction it)
    {
        var wide = it.Type.Promoted();
        var logical = it.Operands.All(operand => operand.Type == Word.Flag) ? Word.Flag : wide;
        return it.Opcode switch
        {
            Opcode.Constant => new(Literal(it.Value, it.Type), it.Type) { Constant = it.Value },
            Opcode.Convert or Opcode.Store or Opcode.StoreAt or Opcode.Output => values[it[0]],
            Opcode.Add => Infix(it, "+", wide),
            Opcode.Subtract => Infix(it, "-", wide),
            Opcode.Multiply => Infix(it, "*", wide),
            Opcode.MultiplyAddHigh => new(
                $"{As(it[0], Word.I64)} + (({As(it[1], Word.I64)} * {As(it[2], Word.I64)} + {As(it[2], Word.U32)}) >> 32)", Word.I64,
                IsComposite: true),
            Opcode.Negate => new($"{Literal(0, wide)} - {As(it[0], wide)}", wide, IsComposite: true),
            Opcode.ShiftLeft => Shift(it, "<<", wide),
            Opcode.ShiftRight => Shift(it, ">>", it[0].Type.Promoted()),
            Opcode.And => Infix(it, "&", logical),
            Opcode.Or => Infix(it, "|", logical),
            Opcode.Xor => Infix(it, "^", logical),
            Opcode.LeadingZeros =>
                new($"global::System.Numerics.BitOperations.LeadingZeroCount({As(it[0], Word.U32)} | 1u)", Word.I32),
            Opcode.Abs => new($"global::System.Math.Abs({As(it[0], Word.I64)})", Word.I64),
            Opcode.Min or Opcode.Max => Extreme(it, OperandTypes.Common(it.Operands)),
            Opcode.Clamp => Clamp(it),
            Opcode.Less => Comparison(it, "<"),
            Opcode.LessOrEqual => Comparison(it, "<="),
            Opcode.Equal => Comparison(it, "=="),
            Opcode.Not => new($"!{As(it[0], Word.Flag)}", Word.Flag),
            Opcode.Select => Select(it, it.Type == Word.Flag ? Word.Flag : wide),
            Opcode.Element => Element(it.Table!, As(it[0], Word.I32), it.Value),
            Opcode.Line => Line(it.Table!, As(it[0], Word.I32), it.Value),
            _ => throw new ArgumentException($"{it.Opcode} computes nothing.", nameof(it)),
        };
    }

    string As(Instruction operand, Word type) => values[operand].To(type).Bracketed;

    Value Infix(Instruction it, string symbol, Word type) =>
        new($"{As(it[0], type)} {symbol} {As(it[1], type)}", type, IsComposite: true);

    Value Shift(Instruction it, string symbol, Word type) =>
        new($"{As(it[0], type)} {symbol} {As(it[1], Word.I32)}", type, IsComposite: true);

    Value Comparison(Instruction it, string symbol) => Infix(it, symbol, OperandTypes.Common(it.Operands)) with { Type = Word.Flag };

    Value Extreme(Instruction it, Word type) =>
        new($"global::System.Math.{it.Opcode}({values[it[0]].To(type).Text}, {values[it[1]].To(type).Text})", type);

    Value Select(Instruction it, Word type) =>
        new($"{As(it[0], Word.Flag)} ? {As(it[1], type)} : {As(it[2], type)}", type, IsComposite: true);

    Value Clamp(Instruction it)
    {
        var (type, lo, hi) = OperandTypes.Limits(it);
        return new($"global::System.Math.Clamp({values[it[0]].To(type).Text}, {Literal(lo, type)}, {Literal(hi, type)})", type);
    }

    Value Line(Table table, string x, long bits)
    {
        var (row, position) = ($"({x} >> {Numbers.Whole(bits)})", $"({x} & {Numbers.Whole((1L << (int)bits) - 1)})");
        return new($"{Element(table, row, 0).Text} + {Element(table, row, 1).Text} * {position}", Word.I32, IsComposite: true);
    }

    Value Element(Table table, string row, long column)
    {
        var offset = column - table.FirstRow * table.Columns;
        var stride = table.Columns == 1 ? "" : $" * {Numbers.Whole(table.Columns)}";
        var rest = offset == 0 ? "" : $" {(offset < 0 ? '-' : '+')} {Numbers.Whole(Math.Abs(offset))}";
        return new($"{tableOf(table)}[{row}{stride}{rest}]", table.Type);
    }

    sealed record Value(string Text, Word Type, bool IsComposite = false)
    {
        public long? Constant { get; init; }

        public string Bracketed => IsComposite ? $"({Text})" : Text;

        public Value To(Word type) =>
            type == Type ? this
            : Constant is { } value ? new(Literal(value, type), type) { Constant = type.Wrap(value) }
            : type == Word.Flag ? new($"({Bracketed} & 1) != 0", type, IsComposite: true)
            : Type == Word.Flag ? new Value($"{Bracketed} ? 1 : 0", Word.I32, IsComposite: true).To(type)
            : new($"({NameOf(type)}){Bracketed}", type);
    }
}
