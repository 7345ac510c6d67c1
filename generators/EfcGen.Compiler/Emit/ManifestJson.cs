using System.Globalization;
using EfcGen.Compiler.Emit.Text;

namespace EfcGen.Compiler.Emit;

/// <summary>The manifest, in ASCII, with a line for each port so that a diff is short.</summary>
internal static class ManifestJson
{
    public static string Print(Interface face)
    {
        string[] members =
        [
            Member("schema", face.Ports.Any(port => port.Counts is not null) ? 2 : 1),
            Member("design", face.Design.Name),
            Member("format", face.FormatName),
            Member("sampleRate", face.Design.SampleRate),
            .. face.Design.Block > 0 ? [Member("block", face.Design.Block)] : Array.Empty<string>(),
            List("inputs", face.Inputs, Port),
            List("outputs", face.Outputs, Output),
            List("tunables", face.Tunables, field => [.. Port(field), Member("initial", field.Initial)]),
            List("states", face.Slots, field => [.. Port(field), Member("role", field.RoleName)]),
            face.Entries.Count == 0 ? "\"entries\": []" : $"\"entries\": [\n{string.Join(",\n", face.Entries.Select(Entry))}\n  ]",
        ];
        return $"{{\n  {string.Join(",\n  ", members)}\n}}\n";
    }

    static string Entry(Method entry)
    {
        string[] members = [Member("name", entry.Name), List("inputs", entry.Inputs, Port), List("outputs", entry.Outputs, Output)];
        return "    " + $"{{\n  {string.Join(",\n  ", members)}\n}}".Replace("\n", "\n    ");
    }

    static string[] Output(Field field) =>
        [.. Port(field), Member("errorBound", field.ErrorBound), Member("runningErrorBound", field.RunningErrorBound),
            Member("tolerance", field.Tolerance)];

    static string[] Port(Field field) => [.. Scale(field), .. Counts(field), Member("unit", field.Unit), .. Range(field)];

    static string[] Counts(Field field) => field.Counts is { } counts
        ? [Member("offset", counts.Offset), Member("rawMin", counts.AtMin), Member("rawMax", counts.AtMax)]
        : [];

    static string[] Scale(Field field) => [Member("name", field.Path), Member("type", field.CType), Member("lsb", field.Lsb)];

    static string[] Range(Field field) =>
        [Member("min", field.Range.Lo), Member("max", field.Range.Hi), $"\"wraps\": {(field.Wraps ? "true" : "false")}"];

    static string List(string key, IReadOnlyList<Field> fields, Func<Field, string[]> members) => fields.Count == 0
        ? $"\"{key}\": []"
        : $"\"{key}\": [\n{string.Join(",\n", fields.Select(field => $"    {{ {string.Join(", ", members(field))} }}"))}\n  ]";

    static string Member(string key, double? value) =>
        $"\"{key}\": {(value is { } number && !double.IsInfinity(number) ? Numbers.Exact(number) : "null")}";

    static string Member(string key, string? text) =>
        $"\"{key}\": {(text is null ? "null" : $"\"{string.Concat(text.Select(Escape))}\"")}";

    static string Escape(char c) => c switch
    {
        '"' or '\\' => "\\" + c,
        < ' ' or > '~' => "\\u" + ((int)c).ToString("x4", CultureInfo.InvariantCulture),
        _ => c.ToString(),
    };
}
