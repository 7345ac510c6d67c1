using System.Reflection;
using System.Runtime.InteropServices;
using System.Runtime.Loader;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;

namespace EfcGen.Tooling.Loading;

/// <summary>Compiles a design against the .NET and the EfcGen that this process runs on, so that the result loads into it.</summary>
internal static class Libraries
{
    static readonly Lazy<MetadataReference[]> Own = new(() =>
    [
        .. ((string)AppContext.GetData("TRUSTED_PLATFORM_ASSEMBLIES")!).Split(Path.PathSeparator)
            .Where(path => path.StartsWith(RuntimeEnvironment.GetRuntimeDirectory(), StringComparison.Ordinal))
            .Append(typeof(FixedPointAttribute).Assembly.Location)
            .Select(path => MetadataReference.CreateFromFile(path)),
    ]);

    public static CSharpCompilation Compile(DesignSources sources, IEnumerable<SyntaxTree> trees, IEnumerable<string> libraries) =>
        CSharpCompilation.Create(
            sources.AssemblyName,
            trees,
            [.. Own.Value, .. libraries.Select(path => MetadataReference.CreateFromFile(path))],
            sources.Options);

    public static Assembly Load(CSharpCompilation compilation, IReadOnlyList<string> libraries)
    {
        using var image = new MemoryStream();
        Errors.ThrowAny(compilation.Emit(image).Diagnostics);
        image.Position = 0;
        var context = new AssemblyLoadContext(compilation.AssemblyName);
        context.Resolving += (_, name) => libraries.FirstOrDefault(path => Path.GetFileNameWithoutExtension(path) == name.Name) is { } found
            ? context.LoadFromAssemblyPath(found)
            : null;
        return context.LoadFromStream(image);
    }
}
