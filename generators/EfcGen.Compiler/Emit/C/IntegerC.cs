using EfcGen.Compiler.Emit.Text;
using EfcGen.Compiler.Integer;

namespace EfcGen.Compiler.Emit.C;

/// <summary>An integer program as C.</summary>
internal sealed class IntegerC
{
    readonly Interface face;
    readonly TableNames tables;

    IntegerC(Interface face)
    {
        this.face = face;
        tables = new(name => $"{face.Prefix}_{name}_table");
    }

    public static CProgram Print(IntegerProgram program, Interface face)
    {
        var printer = new IntegerC(face);
        var init = new CFunction("self");
        foreach (var (slot, field) in program.Slots.Zip(face.Slots, (slot, field) => (slot, field)))
        {
            init.Add($"self->{field.Name} = {CExpression.Literal(slot.Initial, CType.Of(slot.Type).Stored).Text}");
        }

        var step = printer.Function(program.Step, new("self", "in", "out"), face.Inputs, input => $"in->{input.Name}");
        var setters = program.Tunables
            .Select((tunable, k) => printer.Function(tunable.Setter, new("self", "raw"), [.. face.Tunables.Select(_ => face.Tunables[k])], _ => "raw"))
            .ToList();
        return new(face, init, step, setters, [.. printer.tables.Used.Select(printer.Listing)]);
    }

    CFunction Function(Routine routine, CFunction function, IReadOnlyList<Field> inputs, Func<Field, string> read)
    {
        var values = new Dictionary<Instruction, CExpression>();
        var instructions = new CInstructions(tables, operand => values[operand]);
        var locals = CFiles.Locals(face, routine.Body.Where(it => it.Table is not null).Select(it => tables[it.Table!]));
        foreach (var placement in Layout.Arrange(Operation.Of(routine, inputs, face.Slots), locals))
        {
            var it = routine.Body[placement.Index];
            var type = CType.Of(it.Type);
            var value = it.Opcode switch
            {
                Opcode.Input => new(read(inputs[(int)it.Value]), CType.Of(inputs[(int)it.Value].Type)),
                Opcode.Load => new($"self->{face.Slots[(int)it.Value].Name}", type.Stored),
                _ => instructions.Express(it),
            };
            var target = it.Opcode switch
            {
                Opcode.Store => $"self->{face.Slots[(int)it.Value].Name}",
                Opcode.Output => $"out->{face.Outputs[(int)it.Value].Name}",
                _ => null,
            };
            values[it] = function.Add(placement, value.To(type), target);
        }

        return function;
    }

    TableListing Listing(Table table)
    {
        var type = CType.Of(table.Type).Stored;
        var entries = table.Values.Select(value => CExpression.Literal(value, type).Text).ToList();
        var width = entries.Max(entry => entry.Length);
        var rows = Enumerable.Range(0, table.Rows).Select(row => entries.GetRange(row * table.Columns, table.Columns));
        if (table.FitsOneWord)
        {
            var lines = rows.Select(row => $"EFC_LINE({row[0].PadLeft(width)}, {row[1],5})");
            return new(tables[table], Lines.OfComment(table.Description), CType.U32.Name, $"[{Numbers.Whole(table.Rows)}]", TableListing.Align(lines));
        }

        return new(
            tables[table],
            Lines.OfComment(table.Description),
            type.Name,
            $"[{Numbers.Whole(table.Rows)}]" + (table.Columns == 1 ? "" : $"[{Numbers.Whole(table.Columns)}]"),
            TableListing.Align(table.Columns == 1 ? entries : rows.Select(row => $"{{ {string.Join(", ", row.Select(entry => entry.PadLeft(width)))} }}")));
    }
}
