using EfcGen.Compiler.Emit.Text;

namespace EfcGen.Compiler.Emit.C;

/// <summary>The functions and tables of a design in one format.</summary>
/// <param name="Interface">Its interface.</param>
/// <param name="Methods">The step, and then the entries.</param>
/// <param name="Setters">By tunable.</param>
/// <param name="Prepare">Sets all tunables from <c>in</c> into <c>self</c>. Null if there is none.</param>
/// <param name="Tables">The tables that these read.</param>
internal sealed record CProgram(
    Interface Interface,
    IReadOnlyList<CFunction> Methods,
    IReadOnlyList<CFunction> Setters,
    CFunction? Prepare,
    IReadOnlyList<TableListing> Tables)
{
    /// <summary>The macros that each set options of GCC for the file, which its end has to undo.</summary>
    public IReadOnlyList<string> Options { get; init; } = [];
}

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

    /// <summary>What the file declares, which a function's variables must not hide.</summary>
    public static IEnumerable<string> Reserved(Interface face) =>
        ["self", "in", "out", "raw", $"{face.Prefix}_t", $"{face.Prefix}_in_t", $"{face.Prefix}_out_t", .. CHelpers.Names];

    static string Header(Interface face) => Templates.Render("c/header.h", new
    {
        Design = Ascii.Comment(face.Design.Name),
        Format = face.Format.ToString(),
        face.Prefix,
        Macro = face.Prefix.ToUpperInvariant(),
        SampleRate = face.Design.SampleRate is { } rate ? Numbers.Real(rate) : null,
        WholeRate = face.Design.SampleRate is <= int.MaxValue and { } hertz && hertz % 1 == 0 ? Numbers.Whole((long)hertz) : null,
        Step = Declarations(face, face.Methods[0]),
        Block = BlockFunction.Of(face),
        Entries = face.Entries.Select(entry => Declarations(face, entry)).ToList(),
        Slots = Members([.. face.Slots.Where(field => field.IsDeclared)], Role),
        Staged = Members([.. face.Slots.Where(field => field.IsDeclared && field.IsTuned)], Role),
        Tunables = Members(face.Tunables, field => $"{field.Description}; starts at {Numbers.Brief(field.Start * field.Lsb)}"),
        Guards = face.Guards.Select(Ascii.Comment).ToList(),
        Conversions = ConversionMacros.Of(face),
    });

    static string Role(Field slot) => (slot.RoleName == "state" ? "" : $"{slot.RoleName}: ") + slot.Description;

    static object Declarations(Interface face, Method method) => new
    {
        method.Name,
        Signature = Signature(face, method),
        Inputs = Members(method.Inputs, field => field.Description),
        Outputs = Members(method.Outputs, field => field.Description + Bound(face, field)),
    };

    static string Signature(Interface face, Method method)
    {
        var stem = method.IsStep ? face.Prefix : $"{face.Prefix}_{method.Name}";
        var input = method.HasInputs ? $", const {stem}_in_t *in" : "";
        var output = method.Outputs.Count > 0 ? $", {stem}_out_t *out" : "";
        return $"void {face.Prefix}_{method.Name}({face.Prefix}_t *self{input}{output})";
    }

    static string Source(CProgram program)
    {
        var face = program.Interface;
        var code = program.Methods.Concat(program.Setters).Append(program.Prepare).Append(Housekeeping.Init(face))
            .SelectMany(function => function?.Statements ?? []).Select(statement => statement.Code);
        var block = BlockFunction.Of(face, program.Methods[0]);
        string[] macros = ["EFC_PLACE", .. program.Options, program.Tables.Count > 0 ? "EFC_ROM" : "", block is null ? "" : "EFC_FLATTEN",
            block is { Copied.Count: > 0 } ? "EFC_BY_FOURS" : ""];
        return Templates.Render("c/source.c", new
        {
            Design = Ascii.Comment(face.Design.Name),
            Format = face.Format.ToString(),
            face.Prefix,
            Helpers = CHelpers.UsedBy([.. code, .. program.Tables.SelectMany(table => table.Rows), .. macros]),
            program.Tables,
            Init = Housekeeping.Init(face),
            Reset = Housekeeping.Reset(face),
            Step = program.Methods[0],
            Block = block,
            program.Options,
            Entries = face.Entries.Zip(program.Methods.Skip(1), (entry, body) => new { Signature = Signature(face, entry), Body = body })
                .ToList(),
            Setters = face.Tunables.Zip(program.Setters, (tunable, body) => new { tunable.Name, Type = tunable.CType, Body = body })
                .ToList(),
            Defaults = Housekeeping.Defaults(face),
            program.Prepare,
            Commit = Housekeeping.Commit(face),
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

    static string RunningBound(Field output) =>
        output.RunningErrorBound is { } bound ? $", runningErrorBound = {Numbers.Exact(bound)}" : "";

    static string Bound(Interface face, Field output) =>
        output.ErrorBound is { } bound ? $"; errorBound = {Numbers.Exact(bound)}{RunningBound(output)}"
        : face.Format == Graph.NumberFormat.Float32 ? ""
        : "; no errorBound";
}
