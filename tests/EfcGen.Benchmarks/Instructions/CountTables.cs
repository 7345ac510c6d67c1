using System.Text.RegularExpressions;
using EfcGen.Testing;
using EfcGen.Tooling.Shell;

namespace EfcGen.Benchmarks.Instructions;

/// <summary>The counts as the manual shows them.</summary>
sealed partial class CountTables(IReadOnlyList<Count> counts, string compiler)
{
    /// <summary>The design that the README shows.</summary>
    public const string Featured = "Pump";

    public string All()
    {
        var designs = counts.Where(IsCortex).GroupBy(count => count.Design).ToList();
        var table = Table(
            ["Design", .. designs[0].Select(Case), $"Flash, {Case(designs[0].First())}"],
            designs.Select(row => (string[])[row.Key, .. row.Select(Cycles), $"{row.First().Flash} B"]));
        var small = counts.Where(count => !IsCortex(count)).Select(count =>
            $"`{count.Design}` takes {count.Mean:0} {(count.Cycles is null ? "instructions" : "cycles")} in {Case(count)}.\n");
        return $"{table}\nMean cycles per sample / the bound, with {compiler}.\n{string.Concat(small)}";
    }

    public void WriteIntoManual()
    {
        Replace(Repository.PathOf("docs", "benchmarks.md"), All());
        var featured = counts.Where(count => count.Design == Featured && IsCortex(count) && count.Format != "float32").ToList();
        Replace(Repository.PathOf("README.md"), Table(
            [$"`{Featured}`", .. featured.Select(Case)],
            [
                ["Mean cycles per step", .. featured.Select(count => $"{count.Cycles:0}")],
                ["Cycles on the longest path", .. featured.Select(count => $"{count.Bound}")],
                ["Flash, tables included", .. featured.Select(count => $"{count.Flash} B")],
            ]));
    }

    static bool IsCortex(Count count) => count.Target.StartsWith("cortex-", StringComparison.Ordinal);

    static string Case(Count count) => $"{char.ToUpperInvariant(count.Format[0])}{count.Format[1..]} on "
        + (IsCortex(count) ? count.Target["cortex-".Length..].ToUpperInvariant() : count.Target);

    static string Cycles(Count count) => count.Bound is null ? $"{count.Cycles:0} / none" : $"{count.Cycles:0} / {count.Bound}";

    static string Table(string[] header, IEnumerable<string[]> rows)
    {
        using var text = new StringWriter { NewLine = "\n" };
        new Terminal(text, text).WriteTable(header, rows);
        return text.ToString();
    }

    static void Replace(string page, string text) => File.WriteAllText(page, Marked().Replace(File.ReadAllText(page), _ => text));

    [GeneratedRegex(@"(?<=<!-- counts -->\n).*?(?=<!-- /counts -->)", RegexOptions.Singleline)]
    private static partial Regex Marked();
}
