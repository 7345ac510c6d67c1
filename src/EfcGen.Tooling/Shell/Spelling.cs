namespace EfcGen.Tooling.Shell;

/// <summary>Suggestions for a mistyped name.</summary>
internal static class Spelling
{
    const int LongestName = 100;

    /// <summary>" Did you mean 'x'?" for the nearest name, or nothing where none is near.</summary>
    public static string Suggest(string typed, IEnumerable<string> names)
    {
        var word = typed.TrimStart('-').ToUpperInvariant();
        if (word.Length is 0 or > LongestName)
        {
            return "";
        }

        var nearest = names
            .Select(name => (Name: name, Word: name.TrimStart('-').ToUpperInvariant()))
            .Select(each => (each.Name, each.Word, Distance: Distance(word, each.Word)))
            .Where(each => each.Distance <= word.Length / 3 || (word.Length > 1 && each.Word.Contains(word, StringComparison.Ordinal))
                || (each.Word.Length > 2 && word.StartsWith(each.Word, StringComparison.Ordinal)))
            .OrderBy(each => each.Distance)
            .ThenByDescending(each => each.Word.StartsWith(word, StringComparison.Ordinal))
            .Select(each => each.Name)
            .FirstOrDefault();
        return nearest is null ? "" : $" Did you mean '{nearest}'?";
    }

    // The fewest insertions, deletions, replacements and swaps of neighbours that turn one word into the other.
    static int Distance(string a, string b)
    {
        var d = new int[a.Length + 1, b.Length + 1];
        for (var i = 0; i <= a.Length; i++)
        {
            for (var j = 0; j <= b.Length; j++)
            {
                d[i, j] = i == 0 || j == 0
                    ? i + j
                    : Math.Min(Math.Min(d[i - 1, j], d[i, j - 1]) + 1, d[i - 1, j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1));
                if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
                {
                    d[i, j] = Math.Min(d[i, j], d[i - 2, j - 2] + 1);
                }
            }
        }

        return d[a.Length, b.Length];
    }
}
