using System.Globalization;
using System.Text.RegularExpressions;
using CsvHelper;
using CsvHelper.Configuration;

namespace EfcGen.Verification.Logs;

/// <summary>Splits lines into trimmed cells. A space as the separator means any run of blanks.</summary>
internal sealed partial class Cells(char separator)
{
    public const int MaxColumns = 4096;
    public const string Separators = "\t;|, ";

    static readonly char[] Blanks = [' ', '\t'];

    readonly CsvConfiguration quoting = new(CultureInfo.InvariantCulture)
    {
        Delimiter = separator.ToString(),
        BadDataFound = null,
        TrimOptions = TrimOptions.Trim,
        WhiteSpaceChars = separator == ' ' ? [] : [' '],
        BufferSize = 256,
        ProcessFieldBufferSize = 64,
    };

    public char Separator => separator;

    /// <summary>The separator in a message.</summary>
    public string Name => separator switch { '\t' => "tabs", ' ' => "blanks", ',' => "commas", ';' => "semicolons", _ => $"'{separator}'" };

    /// <summary>The text behind a comment mark, or null where the line is no comment. A spreadsheet's #N/A is none.</summary>
    public static string? Comment(string line) =>
        line.AsSpan().TrimStart() is ['#' or '%' or '/' or '`', ..] && CommentMark().Match(line) is { Success: true } mark
            ? line[mark.Length..]
            : null;

    /// <summary>The number of cells up to the last that holds anything.</summary>
    public static int Width(string[] cells)
    {
        var width = cells.Length;
        while (width > 0 && cells[width - 1].Length == 0)
        {
            width--;
        }

        return width;
    }

    public string[] Split(string line)
    {
        var cells = separator == ' '
            ? line.Split(Blanks, StringSplitOptions.RemoveEmptyEntries)
            : line.Split(separator, StringSplitOptions.TrimEntries);
        if (!line.Contains('"'))
        {
            return cells;
        }

        // A parser for each line is slow, and is needed only where quotes hide a separator or another quote.
        cells = Array.ConvertAll(cells, cell => cell is ['"', .. var inner, '"'] ? inner.Trim() : cell);
        if (!Array.Exists(cells, cell => cell.Contains('"')))
        {
            return cells;
        }

        using var parser = new CsvParser(new StringReader(separator == ' ' ? BlankRun().Replace(line.Trim(), " ") : line), quoting);
        return parser.Read() ? Array.ConvertAll(parser.Record!, cell => cell.Trim()) : [];
    }

    [GeneratedRegex(@"^\s*(#(?!N/?A\b|NV\b|[A-Z/0]+[!?]|#{3,}\s*[,;\t]\s*[-+\d])#*|%+|//+|```)")]
    private static partial Regex CommentMark();

    [GeneratedRegex(@"[ \t]+")]
    private static partial Regex BlankRun();
}
