using System.Xml;
using System.Xml.Linq;
using EfcGen.Tooling.Shell;

namespace EfcGen.Tooling.Scaffolding;

/// <summary>
/// How a new project gets the EfcGen package. NuGet does not record where a tool was installed from, so the tool's package
/// carries the EfcGen package of its own version, and a project that no nuget.config leads to one is given a copy.
/// </summary>
internal static class PackageSource
{
    public static string FileName { get; } = $"EfcGen.{Product.Version}.nupkg";

    /// <summary>The copy that came with the tool. A tool that was built but not packed has none.</summary>
    public static string? Carried => Path.Combine(AppContext.BaseDirectory, FileName) is var path && File.Exists(path) ? path : null;

    /// <summary>The nuget.config above <paramref name="folder"/> that names a local folder with the package, if any.</summary>
    public static string? ConfigAbove(string folder)
    {
        var anyCase = new EnumerationOptions { MatchCasing = MatchCasing.CaseInsensitive };
        for (var above = Directory.GetParent(folder); above is not null; above = above.Parent)
        {
            foreach (var config in above.Exists ? above.GetFiles("nuget.config", anyCase) : [])
            {
                var sources = SourcesIn(config.FullName);
                if (sources.Elements("add").Any(source => Holds(Path.Combine(above.FullName, (string?)source.Attribute("value") ?? ""))))
                {
                    return config.FullName;
                }

                if (sources.Elements("clear").Any())
                {
                    return null;
                }
            }
        }

        return null;
    }

    static bool Holds(string feed) =>
        File.Exists(Path.Combine(feed, FileName)) || Directory.Exists(Path.Combine(feed, "efcgen", Product.Version));

    static List<XElement> SourcesIn(string config)
    {
        try
        {
            return [.. XDocument.Load(config).Descendants("packageSources")];
        }
        catch (XmlException error)
        {
            throw new UsageException($"{config} would stop the new project from restoring: {error.Message}");
        }
    }
}
