using System.Globalization;
using System.Text.RegularExpressions;

namespace EfcGen.Verification.Logs;

/// <summary>
/// Reads the numbers of one log. Most spellings have one reading; "1,234" has two, and takes the one that the rest of the
/// file proves, or that the user gave.
/// </summary>
internal sealed partial class Numbers
{
    static readonly NumberFormatInfo Point = NumberFormatInfo.InvariantInfo, Comma = new() { NumberDecimalSeparator = "," };

    readonly char? given;
    char? proven;

    /// <param name="given">The decimal mark, where the user gave it.</param>
    /// <param name="separator">The log's separator.</param>
    /// <param name="sample">Cells from the start of the log.</param>
    public Numbers(char? given, char separator, IEnumerable<string> sample)
    {
        this.given = given;
        var marks = sample.Select(Tidy).Where(cell => !TwoWays().IsMatch(cell) && Parse(cell, MarkOf(cell)) is not null)
            .Select(cell => cell.AsSpan().ContainsAny('.', ',') ? MarkOf(cell) : default).Where(mark => mark != default)
            .Distinct().ToList();

        // Files with semicolons come from where a point may group thousands; elsewhere it never does unless commas say so.
        proven = given ?? (marks.Contains('.') || (marks.Count == 0 && separator != ';') ? '.' : marks.Count == 1 ? ',' : null);
    }

    /// <summary>Whether a cell is a number or a time of day in any spelling, finite or not.</summary>
    public static bool IsNumber(string cell) => cell.Length is > 0 and < 400 && Tidy(cell) is var text
        && (Parse(text, MarkOf(text)) ?? Word(text) ?? Clock(text)) is not null;

    /// <summary>A number as C writes it, or else null.</summary>
    public static double? Plain(string text) => double.TryParse(text, NumberStyles.Float, Point, out var value) ? value : null;

    /// <summary>
    /// The seconds that a time of day stands for. A date counts only where its year comes first, which settles its order.
    /// </summary>
    public static double? Clock(string cell)
    {
        if (!cell.Contains(':') || ClockTime().Match(cell) is not { Success: true } match)
        {
            return null;
        }

        double Part(string name) =>
            match.Groups[name].Success ? Parse(match.Groups[name].Value.Replace(',', '.').Replace(':', '.'), '.')!.Value : 0;
        var days = DateOnly.TryParse(match.Groups["date"].Value, CultureInfo.InvariantCulture, out var date)
            ? date.DayNumber - new DateOnly(2000, 1, 1).DayNumber
            : 0;
        var hours = match.Groups["half"].Value switch { "" => Part("h"), "A" => Part("h") % 12, _ => Part("h") % 12 + 12 };
        return ((days * 24 + hours) * 60 + Part("m")) * 60 + Part("s");
    }

    /// <summary>The finite number in a cell, or else what is wrong with it.</summary>
    public string? TryRead(string cell, out double value)
    {
        if (proven is not null && double.TryParse(cell, NumberStyles.Float, proven == '.' ? Point : Comma, out value)
            && double.IsFinite(value))
        {
            return null;
        }

        var text = Tidy(cell);
        var mark = given ?? MarkOf(text);
        var twoWays = given is null && TwoWays().IsMatch(text);
        var number = Parse(text, mark) ?? Word(text);
        value = number ?? double.NaN;
        if (proven is null && !twoWays && number is not null && text.Contains(mark))
        {
            proven = mark;
        }

        return number switch
        {
            null when cell.Length == 0 => "is empty",
            null => $"holds {LogFault.Quote(cell)}, which is not a number",
            _ when !double.IsFinite(value) => $"holds {LogFault.Quote(cell)}, which is not finite",
            _ when twoWays && mark != proven => $"holds {LogFault.Quote(cell)}, where '{mark}' may mark decimals or thousands. "
                + "Settle it with --decimal comma or --decimal point",
            _ => null,
        };
    }

    /// <summary>Brings full-width characters and the typographic minus to ASCII.</summary>
    public static string Tidy(string text) => System.Text.Ascii.IsValid(text) ? text : string.Concat(text.Select(c => c switch
    {
        >= '\uFF01' and <= '\uFF5E' => (char)(c - 0xFEE0),
        '\u2212' or '\u2013' => '-',
        _ => c,
    }));

    // The last mark is the decimal one, unless it stands more than once.
    static char MarkOf(string text) => text.AsSpan().LastIndexOfAny('.', ',') is >= 0 and var last
        ? text.IndexOf(text[last]) == last ? text[last] : text[last] == '.' ? ',' : '.'
        : '.';

    static double? Parse(string text, char mark)
    {
        // Loggers that align their digits leave the sign at the left.
        if (text is ['+' or '-', ' ', ..])
        {
            text = text[0] + text[1..].TrimStart(' ');
        }

        if (text.AsSpan().ContainsAny(mark == '.' ? ",'\u00A0\u202F" : ".'\u00A0\u202F"))
        {
            if (!(mark == '.' ? GroupedWithPoint() : GroupedWithComma()).IsMatch(text))
            {
                return null;
            }

            text = string.Concat(text.Where(c => char.IsAsciiDigit(c) || c == mark || c == '-'));
        }

        return !text.EndsWith(',')
            && double.TryParse(text.Replace(mark, '.'), NumberStyles.Float, CultureInfo.InvariantCulture, out var value) ? value : null;
    }

    static double? Word(string text) => text.ToUpperInvariant() switch
    {
        "TRUE" or "WAHR" => 1,
        "FALSE" or "FALSCH" => 0,
        var word when NotFinite().IsMatch(word) => double.NaN,
        _ => null,
    };

    [GeneratedRegex(@"^[-+]?[1-9][0-9]{0,2}[.,][0-9]{3}$")]
    private static partial Regex TwoWays();

    [GeneratedRegex(@"^[-+]?[1-9][0-9]{0,2}([,'\u00A0\u202F][0-9]{3})+(\.[0-9]*)?$")]
    private static partial Regex GroupedWithPoint();

    [GeneratedRegex(@"^[-+]?[1-9][0-9]{0,2}([.'\u00A0\u202F][0-9]{3})+(,[0-9]+)?$")]
    private static partial Regex GroupedWithComma();

    [GeneratedRegex(@"^[-+]?(INF(INITY)?|∞|NAN(\(\w*\))?|1[.,]#(INF|IND|QNAN)0*)$")]
    private static partial Regex NotFinite();

    [GeneratedRegex(@"^(((?<date>[0-9]{4}[-/.][0-9]{1,2}[-/.][0-9]{1,2})|[0-9]{1,2}[-/.]([0-9]{1,2}|[A-Za-z]{3})[-/.][0-9]{2,4})[T _]+)?"
        + @"((?<h>[0-9]{1,2}):)?(?<m>[0-9]{1,2}):(?<s>[0-9]{2}([.,][0-9]+|:[0-9]{3})?)(Z|[-+][0-9]{2}:?[0-9]{2}| ?(?<half>[AP])M)?$")]
    private static partial Regex ClockTime();
}
