using System.Text.RegularExpressions;

namespace EfcGen.Verification.Logs;

/// <summary>Takes from each line what a serial terminal added to it: NUL bytes, colours, its own banner and its time stamps.</summary>
internal sealed partial class Capture
{
    readonly List<string> warnings;
    readonly bool hasStamps;
    bool sawNul;

    /// <param name="head">The first lines.</param>
    /// <param name="warnings">Is told of NUL bytes.</param>
    public Capture(IReadOnlyList<Line> head, List<string> warnings)
    {
        this.warnings = warnings;
        var lines = head.Where(line => line.Text.Any(char.IsDigit)).TakeLast(50).Select(line => Printable(line.Text)).ToList();
        hasStamps = lines.Count(Prefix().IsMatch) * 2 > lines.Count;
        IsLikely = hasStamps || head.Any(line => Banner().IsMatch(line.Text) || line.Text.AsSpan().ContainsAny('\0', '\u001B'));
    }

    /// <summary>Whether the file bears a terminal's marks, so that messages and broken lines are to be expected among its rows.</summary>
    public bool IsLikely { get; }

    public Line Clean(Line line)
    {
        if (line.Text.Contains('\0') && !sawNul)
        {
            sawNul = true;
            warnings.Add($"NUL bytes were passed over, the first on line {line.Number}.");
        }

        var text = IsLikely && Banner().IsMatch(line.Text) ? "" : Printable(line.Text);
        if (hasStamps && Prefix().Match(text) is { Success: true } prefix)
        {
            var (clock, count) = (prefix.Groups["clock"], prefix.Groups["seconds"]);
            var stamp = clock.Success ? Numbers.Clock(clock.Value) : Numbers.Plain(count.Value);
            return line with { Text = text[prefix.Length..], Stamp = stamp ?? Numbers.Plain(prefix.Groups["ms"].Value) / 1e3 };
        }

        return line with { Text = text };
    }

    // A reset in the middle of a number joins it to the next line's first. The mark keeps the two from reading as one.
    static string Printable(string text) => text.AsSpan().ContainsAny('\0', '\u001B')
        ? BreakInNumber().Replace(Colour().Replace(text, ""), "\uFFFD").Replace("\0", "")
        : text;

    [GeneratedRegex(@"=~=~=~=|^Script (started|done) on ")]
    private static partial Regex Banner();

    [GeneratedRegex(@"\e\[[0-9;?]*[A-Za-z]")]
    private static partial Regex Colour();

    [GeneratedRegex(@"(?<=[0-9.])\0+(?=[0-9.])")]
    private static partial Regex BreakInNumber();

    // In turn: Tera Term, minicom, tio and Zephyr; the Arduino IDE and PlatformIO; seconds since boot; ESP-IDF.
    [GeneratedRegex("""
        ^\s*(
            \[(\w{3}\ \w{3}\ +\d+\ |[0-9./-]{8,10}[T\ ])?(?<clock>\d+:\d\d:\d\d(\.\d+)?)(,\d+|\ \d{4})?\](\s*<\w+>\s*[\w.]+:)?
          | ([0-9./-]{8,10}[T\ ])?(?<clock>\d+:\d\d:\d\d(\.\d+)?)\s*-?>
          | \[\s*(?<seconds>\d+\.\d+)\]
          | [IWED]\ \((?<ms>\d+)\)\ [\w.-]+:
        )\ ?
        """, RegexOptions.IgnorePatternWhitespace | RegexOptions.ExplicitCapture)]
    private static partial Regex Prefix();
}
