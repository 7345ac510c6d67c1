using System.Text.RegularExpressions;
using EfcGen.Compiler.Emit.Text;

namespace EfcGen.Compiler.Emit.C;

/// <summary>
/// The helpers in templates/c/helpers, of which a file gets those that it uses. A helper is a paragraph that defines
/// one macro or one function, and that uses only helpers above it.
/// </summary>
internal static class CHelpers
{
    static readonly Regex Definition = new(
        @"^(?:#define (?<name>EFC_\w+)|(?:EFC_INLINE|static) \w+ (?<name>\w+)\()", RegexOptions.Multiline);
    static readonly Regex Use = new(@"\bEFC_\w+|\b\w+(?=\()");
    static readonly string[] Files = ["platform", "small", "convert", "multiply", "limit", "bits", "table", "array", "float"];

    static readonly (string Name, string Text)[] All =
    [
        .. Files
            .SelectMany(file => Regex.Split(Templates.Render($"c/helpers/{file}.c", new object()).Trim(), "\n\n+"))
            .Select(text => (Definition.Match(text).Groups["name"].Value, text)),
    ];

    public static IEnumerable<string> Names => All.Select(helper => helper.Name);

    /// <summary>The definitions that the lines of code need, directly or not.</summary>
    public static IReadOnlyList<string> UsedBy(IEnumerable<string> code)
    {
        var wanted = new HashSet<string>(code.SelectMany(Uses));
        var used = new List<string>();
        foreach (var (name, text) in Enumerable.Reverse(All).Where(helper => wanted.Contains(helper.Name)))
        {
            used.Insert(0, name.StartsWith("efc_", StringComparison.Ordinal) ? Once(name, text) : text);
            wanted.UnionWith(Uses(text));
        }

        return used;
    }

    /// <summary>A macro may be defined again as it was, but a function may not, and a unity build has many designs in one unit.</summary>
    static string Once(string name, string text) =>
        $"#ifndef {name.ToUpperInvariant()}_DEFINED\n#define {name.ToUpperInvariant()}_DEFINED\n{text}\n#endif";

    static IEnumerable<string> Uses(string code) => Use.Matches(code).Cast<Match>().Select(match => match.Value);
}
