using System.IO.Compression;
using System.Reflection;
using System.Reflection.Metadata;
using System.Reflection.PortableExecutable;
using System.Xml.Linq;

namespace EfcGen.Package.Tests;

/// <summary>.NET Framework loads an assembly only at the version asked for, or at the one to which the host redirects it.</summary>
[Collection(nameof(Feed))]
public class VisualStudioTests(Feed feed)
{
    // From .NET Framework itself, from MSBuild, and from the editor, which alone loads a code fix.
    static readonly Dictionary<string, Version> Elsewhere = new()
    {
        ["netstandard"] = new(2, 0, 0, 0),
        ["Microsoft.CSharp"] = new(4, 0, 65535, 0),
        ["Microsoft.Build.Framework"] = new(15, 1, 0, 0),
        ["Microsoft.Build.Utilities.Core"] = new(15, 1, 0, 0),
        ["Microsoft.CodeAnalysis.Workspaces"] = new(4, 14, 0, 0),
        ["Microsoft.CodeAnalysis.CSharp.Workspaces"] = new(4, 14, 0, 0),
        ["System.Composition.AttributedModel"] = new(9, 0, 0, 0),
    };

    [Fact]
    public void Every_assembly_that_a_build_loads_needs_only_what_visual_studio_2022_has()
    {
        XNamespace binding = "urn:schemas-microsoft-com:asm.v1";
        var host = XDocument.Load(Path.Combine(Feed.Property("VisualStudio"), "VBCSCompiler.exe.config"))
            .Descendants(binding + "dependentAssembly")
            .Select(each => KeyValuePair.Create(
                (string)each.Element(binding + "assemblyIdentity")!.Attribute("name")!,
                Version.Parse((string)each.Element(binding + "bindingRedirect")!.Attribute("newVersion")!)))
            .Concat(Elsewhere)
            .DistinctBy(each => each.Key)
            .ToDictionary();
        using var package = ZipFile.OpenRead(feed.Folder.PathOf($"feed/EfcGen.{Feed.Version}.nupkg"));
        var packed = package.Entries
            .Where(entry => entry.Name.EndsWith(".dll", StringComparison.Ordinal)
                && !entry.FullName.StartsWith("lib/", StringComparison.Ordinal))
            .Select(Read)
            .ToList();

        var unmet =
            from assembly in packed
            from wanted in assembly.References
            where host.TryGetValue(wanted.Name!, out var newest)
                ? wanted.Version > newest
                : !packed.Exists(each => each.Name.FullName == wanted.FullName)
            select $"{assembly.Name.Name} needs {wanted.Name} {wanted.Version}";

        Assert.Superset(
            new HashSet<string?> { "EfcGen.Generator", "EfcGen.Compiler", "EfcGen.CodeFixes", "EfcGen.Build" },
            packed.Select(each => each.Name.Name).ToHashSet());
        Assert.Empty(unmet);
    }

    static (AssemblyName Name, List<AssemblyName> References) Read(ZipArchiveEntry entry)
    {
        using var bytes = new MemoryStream();
        using (var stream = entry.Open())
        {
            stream.CopyTo(bytes);
        }

        bytes.Position = 0;
        using var image = new PEReader(bytes);
        var metadata = image.GetMetadataReader();
        return (
            metadata.GetAssemblyDefinition().GetAssemblyName(),
            [.. metadata.AssemblyReferences.Select(each => metadata.GetAssemblyReference(each).GetAssemblyName())]);
    }
}
