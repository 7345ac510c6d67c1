using EfcGen.Compiler.Diagnostics;
using EfcGen.Compiler.Emit.Bodies;
using EfcGen.Compiler.Emit.Text;
using EfcGen.Compiler.Integer;
using EfcGen.Compiler.Selection;

namespace EfcGen.Compiler.Emit.CSharp;

/// <summary>
/// A routine of the Fixed program as the statements of an <c>unchecked</c> block. It has no branches, so that comparing it with the
/// C tests theirs. C# defines signed overflow and shifts, so each operation is simply carried out in the type of its result.
/// </summary>
internal sealed class CSharpRoutine(Routine routine, Members members, Func<Table, string> tableOf)
    : BodyPrinter(routine, Selector.InLine(routine), members.NameOf, ["inputs", "outputs", "raw", "self"])
{
    const int MostVariables = 65_000;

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

    public static IReadOnlyList<Statement> Print(Interface face, Routine routine, Members members, Func<Table, string> tableOf)
    {
        static Func<Field, string> Of(string owner) => field => $"{owner}.{Identifiers.ForCSharp(field.Name)}";
        var printer = new CSharpRoutine(routine, members with { Output = Of("outputs"), Slot = Of("self") }, tableOf);
        return printer.VariableCount <= MostVariables
            ? printer.Print()
            : throw new RefusalException(Rules.TooLarge, face.Design.Place,
                $"In {face.Format} the step needs more than {Numbers.Whole(MostVariables)} variables, which is about all that a C# method "
                + "can have. Shorten its loops, or split the design in two.");
    }

    protected override string Declaration(Instruction variable, bool isConstant) => $"{NameOf(variable.Type)} {Place(variable)}";

    protected override string Zero(Instruction variable) => Literal(0, variable.Type);

    protected override (string Target, string Value) Assignment(Command command)
    {
        var target = Locals.TargetOf(command)!;
        return (Place(target), Computed(target).Text);
    }

    protected override string Condition(Instruction flag, bool holds) => (holds ? "" : "!") + As(flag, Word.Flag);

    string Place(Instruction it) => it.IsWrite ? Member(it) : Identifiers.ForCSharp(Names[it]);

    string Member(Instruction it) => members.PathOf(it) + (it.Position is { } position ? $"[{ValueOf(position).To(Word.I32).Text}]" : "");

    Value ValueOf(Instruction it) => Locals.Has(it) ? new(Place(it), it.Type) : Computed(it);

    Value Computed(Instruction it) => (it.Opcode switch
    {
        Opcode.Input => new(Member(it), members.Inputs[(int)it.Value].Type!.Value),
        _ when it.IsLoad => new(Member(it), it.Type),
        _ => Express(it),
    }).To(it.Type);

    Value Express(Instruction it)
    {
        var wide = it.Type.Promoted();
        var logical = it.Operands.All(operand => operand.Type == Word.Flag) ? Word.Flag : wide;
        return it.Opcode switch
        {
            Opcode.Constant => new(Literal(it.Value, it.Type), it.Type) { Constant = it.Value },
            Opcode.Convert or Opcode.Store or Opcode.StoreAt or Opcode.Output => ValueOf(it[0]),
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

    string As(Instruction operand, Word type) => ValueOf(operand).To(type).Bracketed;

    Value Infix(Instruction it, string symbol, Word type) =>
        new($"{As(it[0], type)} {symbol} {As(it[1], type)}", type, IsComposite: true);

    Value Shift(Instruction it, string symbol, Word type) =>
        new($"{As(it[0], type)} {symbol} {As(it[1], Word.I32)}", type, IsComposite: true);

    Value Comparison(Instruction it, string symbol) => Infix(it, symbol, OperandTypes.Common(it.Operands)) with { Type = Word.Flag };

    Value Extreme(Instruction it, Word type) =>
        new($"global::System.Math.{it.Opcode}({ValueOf(it[0]).To(type).Text}, {ValueOf(it[1]).To(type).Text})", type);

    Value Select(Instruction it, Word type) =>
        new($"{As(it[0], Word.Flag)} ? {As(it[1], type)} : {As(it[2], type)}", type, IsComposite: true);

    Value Clamp(Instruction it)
    {
        var (type, lo, hi) = OperandTypes.Limits(it);
        return new($"global::System.Math.Clamp({ValueOf(it[0]).To(type).Text}, {Literal(lo, type)}, {Literal(hi, type)})", type);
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
