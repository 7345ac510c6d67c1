using EfcGen.Compiler.Emit.Text;
using EfcGen.Compiler.Integer;

namespace EfcGen.Compiler.Emit.C;

/// <summary>The functions and tables of a design in one format.</summary>
internal sealed record CProgram(
    Interface Interface, CFunction Init, CFunction Step, IReadOnlyList<CFunction> Setters, IReadOnlyList<TableListing> Tables);

/// <summary>The header, the source and the manifest.</summary>
internal static class CFiles
{
    public static IReadOnlyList<GeneratedFile> Print(CProgram program)
    {
        var face = program.Interface;
        return
        [
            new(face.Prefix + ".h", Header(face)),
            new(face.Prefix + ".c", Source(program)),
            new(face.Prefix + ".json", ManifestJson.Print(face)),
        ];
    }

    /// <summary>A scope for a function's variables, which must hide nothing that the file declares.</summary>
    public static NameScope Locals(Interface face, IEnumerable<string> others) => new(
        ["self", "in", "out", "raw", $"{face.Prefix}_t", $"{face.Prefix}_in_t", $"{face.Prefix}_out_t", .. others, .. CHelpers.Names]);

    static string Header(Interface face)
    {
        Field[] ports = [.. face.Inputs, .. face.Outputs, .. face.Tunables];
        return Templates.Render("c/header.h", new
        {
            Design = Ascii.Comment(face.Design.Name),
            Format = face.Format.ToString(),
            face.Prefix,
            Macro = face.Prefix.ToUpperInvariant(),
            SampleRate = face.Design.SampleRate is { } rate ? Numbers.Real(rate) : null,
            Inputs = Members(face.Inputs, field => field.Description),
            Outputs = Members(face.Outputs, field => field.Description + Bound(face, field)),
            Slots = Members(
                [.. face.Slots.Where(field => field.IsDeclared)],
                field => (field.RoleName == "state" ? "" : $"{field.RoleName}: ") + field.Description),
            Tunables = Members(face.Tunables, field => $"{field.Description}; starts at {Numbers.Brief(field.Initial)}"),
            Guards = face.Guards.Select(Ascii.Comment).ToList(),
            Roundings = ports.Where(port => port.Type is not null)
                .SelectMany(port => new[] { Rounding(port with { Wraps = false }), Rounding(port) }).Distinct().ToList(),
            StateScales = face.Slots.Where(slot => slot is { Role: SlotRole.State, IsDeclared: true, Type: not null })
                .Select(slot => new { Name = slot.Name.ToUpperInvariant(), Lsb = Numbers.Real(slot.Lsb) }).ToList(),
            Scales = (object[])[.. Scales("IN", face.Inputs), .. Scales("OUT", face.Outputs), .. Scales("SET", face.Tunables)],
        });
    }

    static string Source(CProgram program)
    {
        var face = program.Interface;
        CFunction[] functions = [program.Init, program.Step, .. program.Setters];
        var code = functions.SelectMany(function => function.Statements).Select(statement => statement.Code);
        return Templates.Render("c/source.c", new
        {
            Design = Ascii.Comment(face.Design.Name),
            Format = face.Format.ToString(),
            face.Prefix,
            Helpers = CHelpers.UsedBy(
                [.. code, .. program.Tables.SelectMany(table => table.Rows), "EFC_FAST", program.Tables.Count > 0 ? "EFC_ROM" : ""]),
            program.Tables,
            program.Init,
            program.Step,
            Setters = face.Tunables.Zip(program.Setters, (tunable, body) => new { tunable.Name, Type = tunable.CType, Body = body })
                .ToList(),
        });
    }

    static object[] Members(IReadOnlyList<Field> fields, Func<Field, string> comment)
    {
        static string Declarator(Field field) => field.Element is var (_, length) ? $"{field.Name}[{Numbers.Whole(length)}]" : field.Name;

        var width = fields.Select(field => field.CType.Length + Declarator(field).Length).DefaultIfEmpty().Max();
        return [.. fields.Select(field => new
        {
            Name = Declarator(field),
            Type = field.CType,
            Padding = new string(' ', width - field.CType.Length - Declarator(field).Length),
            Comment = comment(field),
        })];
    }

    static string Bound(Interface face, Field output) =>
        output.ErrorBound is { } bound ? $"; errorBound = {Numbers.Exact(bound)}"
        : face.Format == Graph.NumberFormat.Float32 ? ""
        : "; no errorBound";

    static IEnumerable<object> Scales(string group, IReadOnlyList<Field> ports) =>
        from port in ports
        where port.Type is not null
        select new
        {
            Name = $"{group}_{port.Name.ToUpperInvariant()}",
            Lsb = Numbers.Real(port.Lsb),
            CountsPerUnit = Numbers.Real(1 / port.Lsb),
            Rounding = Rounding(port),
        };

    static string Rounding(Field port) => (port.Wraps ? "WRAP_" : "TO_") + port.Type;
}
