using EfcGen.Compiler.Emit.Bodies;
using EfcGen.Compiler.Emit.Text;
using EfcGen.Compiler.Graph;
using EfcGen.Compiler.Integer;
using EfcGen.Compiler.Selection;

namespace EfcGen.Compiler.Emit.C;

/// <summary>An integer program as C.</summary>
internal sealed class IntegerC
{
    readonly MachineProgram machine;
    readonly Interface face;
    readonly TableNames tables;

    IntegerC(MachineProgram machine, Interface face)
    {
        (this.machine, this.face) = (machine, face);
        tables = new(name => $"{face.Prefix}_{name}_table");
    }

    public static CProgram Print(MachineProgram machine, Interface face)
    {
        var (program, printer) = (machine.Fixed, new IntegerC(machine, face));
        var methods = program.Procedures.Zip(face.Methods, (procedure, method) =>
            printer.Function(procedure.Routine, CFunction.Of(method), method.Inputs, method.Outputs, input => $"in->{input.Name}"))
                .ToList();
        var prepare = program.Prepare is { } routine
            ? printer.Function(routine, new("self", "in"), face.Tunables, [], input => $"in->{input.Name}")
            : null;
        var setters = program.Tunables
            .Select((tunable, k) => printer.Function(tunable.Setter, new("self", "raw"),
                [.. face.Tunables.Select(_ => face.Tunables[k])], [], _ => "raw"))
            .ToList();
        var lines = program.Routines.SelectMany(each => each.Body)
            .Where(it => it.Opcode == Opcode.Line).ToLookup(it => it.Table!, it => (int)it.Value);
        var listings = printer.tables.Used.Select(
            table => lines.Contains(table) ? printer.LineListing(table, lines[table].First()) : printer.Listing(table));
        return new(face, methods, setters, prepare, [.. listings]) { Options = [.. OptionsFor(program.Step)] };
    }

    /// <summary>Which of GCC's reorderings would do the step harm. A loop over an array is spelt for the usual ones.</summary>
    static IEnumerable<string> OptionsFor(Routine step)
    {
        var products = step.Body.Any(it => it.Position is not null)
            ? 0
            : step.Body.Count(it => it is { Opcode: Opcode.Multiply, Type: Word.I32 });
        yield return "EFC_RAISED";
        yield return 4 * products > step.Body.Count(it => Costs.Of(it) > 0 && !it.IsWrite) ? "EFC_MANY_PRODUCTS" : "EFC_AS_WRITTEN";
        if (products > 2)
        {
            yield return "EFC_TERM_BY_TERM";
        }
    }

    CFunction Function(
        Routine routine, CFunction function, IReadOnlyList<Field> inputs, IReadOnlyList<Field> outputs, Func<Field, string> read)
    {
        var reserved = CFiles.Reserved(face).Concat(routine.Body.Where(it => it.Table is not null).Select(it => tables[it.Table!]));
        var members = new Members(inputs, outputs, face.Slots) { Input = read };

        // Only the smallest cores are short of registers, and they run Q15.
        var setAside = face.Format == NumberFormat.Q15 ? "EFC_SET_ASIDE" : null;
        function.Add(new CBody(routine, machine.Code[routine], members, tables, reserved) { SetAside = setAside }.Print());
        return function;
    }

    /// <summary>C keeps each line's intercept at 0, modulo 2³², so that it need not take the row out of the position.</summary>
    TableListing LineListing(Table table, int bits)
    {
        var rows = Enumerable.Range((int)table.FirstRow, table.Rows).Select(row =>
        {
            var intercept = Word.I32.Wrap(table[row, 0] - (table[row, 1] * row << bits));
            return $"EFC_LINE({CExpression.Literal(intercept, CType.I32).Text,11}, {Numbers.Whole(table[row, 1]),5})";
        });
        return new(tables[table], Lines.OfComment(table.Description), CType.U32.Name, $"[{Numbers.Whole(table.Rows)}]",
            TableListing.Align(rows));
    }

    TableListing Listing(Table table)
    {
        var type = CType.Of(table.Type).Stored;
        var entries = table.Values.Select(value => CExpression.Literal(value, type).Text).ToList();
        var width = entries.Max(entry => entry.Length);
        var rows = Enumerable.Range(0, table.Rows).Select(row => entries.GetRange(row * table.Columns, table.Columns));
        return new(
            tables[table],
            Lines.OfComment(table.Description),
            type.Name,
            $"[{Numbers.Whole(table.Rows)}]" + (table.Columns == 1 ? "" : $"[{Numbers.Whole(table.Columns)}]"),
            TableListing.Align(table.Columns == 1
                ? entries
                : rows.Select(row => $"{{ {string.Join(", ", row.Select(entry => entry.PadLeft(width)))} }}")));
    }
}
