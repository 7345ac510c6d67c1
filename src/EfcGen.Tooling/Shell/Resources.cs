namespace EfcGen.Tooling.Shell;

/// <summary>The repository's folders that the tool carries inside it, by their paths from the root.</summary>
internal static class Resources
{
    // MSBuild names a resource with the separator of the system that built it.
    static readonly Dictionary<string, string> Names =
        typeof(Resources).Assembly.GetManifestResourceNames().ToDictionary(name => name.Replace('\\', '/'));

    public static IEnumerable<string> Folders(string parent) =>
        Names.Keys.Select(FolderOf).Where(folder => FolderOf(folder) == parent).Distinct().Order(StringComparer.Ordinal);

    /// <summary>The text of each file in a folder, by its name.</summary>
    public static Dictionary<string, string> Files(string folder) =>
        Names.Keys.Where(path => FolderOf(path) == folder).ToDictionary(path => path[(folder.Length + 1)..], Read);

    public static string Read(string path)
    {
        using var reader = new StreamReader(typeof(Resources).Assembly.GetManifestResourceStream(Names[path])!);
        return reader.ReadToEnd();
    }

    static string FolderOf(string path) => path[..Math.Max(path.LastIndexOf('/'), 0)];
}
