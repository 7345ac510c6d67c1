using System.Text.RegularExpressions;
using EfcGen.Tooling.Shell;

namespace EfcGen.Tooling.Scaffolding;

/// <summary>The class's name in a new project.</summary>
internal static partial class DesignName
{
    /// <summary>Stands for the name while a template is rendered.</summary>
    public const string Placeholder = "NewDesign";

    const int Longest = 60;

    /// <summary>The folder's name in Pascal case: "ceiling fan" gives CeilingFan.</summary>
    public static string Of(string folder)
    {
        var name = string.Concat(
            Word().Matches(Path.GetFileName(folder)).Select(word => char.ToUpperInvariant(word.Value[0]) + word.Value[1..]));
        return name is [var first, ..] && char.IsLetter(first) && name.Length <= Longest
            ? name
            : throw new UsageException(
                $"'{Path.GetFileName(folder)}' cannot name a class: a name starts with a letter and has at most {Longest} characters.");
    }

    /// <summary>Puts the name into the source. A design may be called Motor: the type that it hides is then written in full.</summary>
    public static string Apply(string name, string source)
    {
        var hidden = typeof(Angle).Assembly.GetExportedTypes().Append(typeof(Math)).FirstOrDefault(type => type.Name == name);
        var isReserved = name is "Q15" or "Q31" or "System" || name.Equals("EfcGen", StringComparison.OrdinalIgnoreCase);

        // Skips comments, strings, members after a dot and the names of arguments.
        var use = new Regex($"""//.*|"[^"]*"|(?<use>(?<![.\w]){name}(?![\w:]))""");
        var isMember = hidden is null
            && Regex.IsMatch(source, $@"^ {{4}}(const|static|public)\b.* {name}( =|\()", RegexOptions.Multiline);
        return isReserved || isMember
            ? throw new UsageException($"A design cannot be called {name}, which its code already uses. Choose another name.")
            : use.Replace(source, match => match.Groups["use"].Success ? hidden?.FullName ?? name : match.Value)
                .Replace(Placeholder, name, StringComparison.Ordinal);
    }

    [GeneratedRegex(@"[\p{L}\p{Nd}]+")]
    private static partial Regex Word();
}
