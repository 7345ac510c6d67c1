using EfcGen.Compiler.Emit.Bodies;
using EfcGen.Compiler.Integer;
using EfcGen.Compiler.Selection;

namespace EfcGen.Compiler.Emit.C;

/// <summary>A routine as the body of a C function.</summary>
internal sealed class CBody(Routine routine, IReadOnlyList<Command> code, Members members, TableNames tables, IEnumerable<string> reserved)
    : BodyPrinter(routine, code, members.NameOf, reserved)
{
    protected override string Declaration(Instruction variable, bool isConstant) =>
        $"{(isConstant ? "const " : "")}{TypeOf(variable).Name} {Names[variable]}";

    protected override string Zero(Instruction variable) => CExpression.Literal(0, TypeOf(variable)).Text;

    protected override (string Target, string Value) Assignment(Command command)
    {
        var target = Locals.TargetOf(command)!;
        var value = command is Compute compute ? Express(compute) : ValueOf(command.Reads[0]).To(CType.Of(target.Type));
        return (target.IsWrite ? Place((Compute)command) : Names[target], value.To(TypeOf(target)).Text);
    }

    protected override string Condition(Instruction flag, bool holds) => (holds ? ValueOf(flag).To(CType.Truth) : ValueOf(flag).Not()).Text;

    static CType TypeOf(Instruction variable) => CType.Of(variable.Type).Stored;

    string Place(Compute access) => members.PathOf(access.It)
        + (access.It.Position is null ? "" : $"[{ValueOf(access.Operands[access.Operands.Count - 1]).To(CType.I32).Text}]");

    CExpression ValueOf(Instruction value)
    {
        var expression = Locals.SourceOf(value) switch
        {
            _ when Locals.Has(value) => new(Names[value], TypeOf(value)),
            Compute compute => Express(compute),
            Reread reread => new(members.PathOf(reread.Store), TypeOf(reread.Store)),
            _ => value.Opcode == Opcode.Input
                ? new(members.PathOf(value), CType.Of(members.Inputs[(int)value.Value].Type))
                : Express(new(value, [])),
        };
        return expression.To(CType.Of(value.Type));
    }

    CExpression Express(Compute compute)
    {
        var it = compute.It;
        CExpression Operand(Instruction meant) => ValueOf(compute.OperandFor(meant)).To(CType.Of(meant.Type));
        var value = it.IsLoad ? new(Place(compute), TypeOf(it))
            : compute.Pattern == Pattern.Plain ? new CInstructions(tables, Operand).Express(it)
            : compute.Dot is { } dot ? CPatterns.Loop(dot, ValueOf(compute.Operands[0]), ValueOf(compute.Operands[1]),
                members.Slot(members.Slots[(int)dot.Array]), tables)
            : CPatterns.Express(compute, [.. compute.Operands.Select(ValueOf)]);
        return value.To(CType.Of(it.Type));
    }
}
