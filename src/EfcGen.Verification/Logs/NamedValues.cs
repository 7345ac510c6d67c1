using System.Text.RegularExpressions;

namespace EfcGen.Verification.Logs;

/// <summary>
/// Turns a log in which each value follows its name, as in <c>ia:1.5,vbus:24</c>, into a header and rows between tabs.
/// A row may also be a JSON object, or take a line for each value.
/// </summary>
internal sealed partial class NamedValues
{
    const string Punctuation = " \t,;|{}\">";

    readonly List<Pair> columns;
    readonly bool spansLines;

    NamedValues(List<List<Pair>> lines)
    {
        // A name that comes only now and then belongs to a message, or is what is left of a cut one.
        var counts = lines.SelectMany(pairs => pairs).GroupBy(pair => pair.Name).ToDictionary(name => name.Key, name => name.Count());
        var often = counts.Values.Max() / 2;
        var usual = lines.Select(pairs => pairs.FindAll(pair => counts[pair.Name] > often)).ToList();
        var longest = usual.Max(pairs => pairs.Count);
        var whole = usual.Where(pairs => pairs.Count == longest).Concat(usual);
        columns = [.. whole.SelectMany(pairs => pairs).DistinctBy(pair => pair.Name)];
        spansLines = longest < columns.Count;
    }

    /// <summary>Null where most of the first lines are of another kind.</summary>
    public static NamedValues? In(IReadOnlyList<Line> head)
    {
        var lines = head.Where(line => Cells.Comment(line.Text) is null && line.Text.Any(char.IsDigit)).TakeLast(200).ToList();
        var last = lines.TakeLast(3).Select(line => PairsIn(line.Text));
        var parsed = lines.Select(line => PairsIn(line.Text)).OfType<List<Pair>>().ToList();
        return parsed.Count * 2 > lines.Count && last.Count(pairs => pairs is null) < Math.Min(lines.Count, 3)
            && !lines.TakeLast(2).All(line => Cells.Separators.Any(each => new Cells(each).Split(line.Text).All(Numbers.IsNumber)))
            ? new(parsed)
            : null;
    }

    public IEnumerable<Line> AsTable(IEnumerable<Line> lines)
    {
        var cells = new string?[columns.Count];
        Line? row = null;
        foreach (var line in lines)
        {
            var values = ValuesIn(line);
            if (values.Count == 0)
            {
                continue;
            }

            if (row is not { } earlier)
            {
                var titles = columns.Select(column => column.Unit is null ? column.Name : $"{column.Name} [{column.Unit}]");
                yield return new(line.Number - 1, string.Join('\t', titles));
            }
            else if (!spansLines || values.Exists(value => cells[value.Column] is not null))
            {
                yield return earlier with { Text = string.Join('\t', cells) };
                Array.Clear(cells);
            }

            values.ForEach(value => cells[value.Column] = value.Text);
            row = line;
        }

        if (row is { } last)
        {
            yield return last with { Text = string.Join('\t', cells) };
        }
    }

    static List<Pair>? PairsIn(string line)
    {
        List<Pair> pairs = [];
        var end = 0;
        foreach (var match in Value().Matches(line).Cast<Match>())
        {
            var before = line[end..match.Index];
            var name = before[(before.AsSpan().LastIndexOfAny(":,;|\t") + 1)..].AsSpan().Trim(Punctuation).ToString();
            if (name.Length == 0 || !(char.IsLetter(name[0]) || name[0] == '_'))
            {
                return null;
            }

            var word = match.Groups["unit"];
            var hasUnit = word.Success && Units.Find(word.Value) is not null;
            pairs.Add(new(name, match.Groups["value"].Value, hasUnit ? word.Value : null));
            end = hasUnit ? word.Index + word.Length : match.Index + match.Length;
        }

        // More numbers without names, or the rest of one with a decimal comma, would be lost.
        return pairs.Count > 0 && line.AsSpan(end).TrimStart(Punctuation) is not [>= '0' and <= '9' or '-' or '.' or ':', ..]
            ? pairs
            : null;
    }

    List<(int Column, string Text)> ValuesIn(Line line)
    {
        List<(int, string)> values = [];
        foreach (var pair in PairsIn(line.Text) ?? [])
        {
            var column = columns.FindIndex(each => each.Name == pair.Name);
            if (column >= 0 && pair.Unit != columns[column].Unit && line.IsEnded)
            {
                throw new LogFault($"{LogFault.Quote(pair.Name)} is in another unit than on the other lines.", line.Number);
            }

            if (column >= 0)
            {
                values.Add((column, pair.Text));
            }
        }

        return values;
    }

    [GeneratedRegex(
        """[:=]\s*"?(?<value>[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?|-?(nan|inf|true|false)\b)"""
        + """(?=(\ ?(?<unit>(?>[\p{L}°%][\p{L}/²]*))(?!\w|\s*[:=]))?)""",
        RegexOptions.IgnoreCase | RegexOptions.ExplicitCapture)]
    private static partial Regex Value();

    sealed record Pair(string Name, string Text, string? Unit);
}
