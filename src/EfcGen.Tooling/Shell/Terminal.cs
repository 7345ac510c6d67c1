using System.Text.Encodings.Web;
using System.Text.Json;
using Spectre.Console;

namespace EfcGen.Tooling.Shell;

/// <summary>Where a command writes.</summary>
/// <param name="Out">For results.</param>
/// <param name="Error">For progress and messages.</param>
/// <param name="IsInteractive">Whether <paramref name="Error"/> is a terminal, on which a line can be rewritten.</param>
internal sealed record Terminal(TextWriter Out, TextWriter Error, bool IsInteractive = false)
{
    static readonly JsonSerializerOptions Json = new()
    {
        PropertyNamingPolicy = JsonNamingPolicy.CamelCase,
        WriteIndented = true,
        Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
    };

    /// <summary>Prints a result as JSON, with its properties' names in camel case.</summary>
    public void WriteJson<T>(T result) => Out.WriteLine(JsonSerializer.Serialize(result, Json));

    /// <summary>Prints a table of plain text. The first <paramref name="labels"/> columns align left, the rest right.</summary>
    public void WriteTable(IReadOnlyList<string> header, IEnumerable<IEnumerable<string>> rows, int labels = 1)
    {
        var table = new Table().Border(TableBorder.Markdown);
        table.AddColumns(
            [.. header.Select((text, i) => new TableColumn(new Text(text)) { Alignment = i < labels ? null : Justify.Right })]);
        foreach (var row in rows)
        {
            table.AddRow(row.Select(cell => new Text(cell)));
        }

        using var text = new StringWriter();
        var console = AnsiConsole.Create(new()
        {
            Out = new AnsiConsoleOutput(text),
            Ansi = AnsiSupport.No,
            ColorSystem = ColorSystemSupport.NoColors,
            Enrichment = new() { UseDefaultEnrichers = false },
        });
        console.Profile.Width = short.MaxValue; // A row is never folded, so that it can be searched and pasted.
        console.Write(table);
        foreach (var line in text.ToString().Split('\n', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries))
        {
            Out.WriteLine(line);
        }
    }
}
