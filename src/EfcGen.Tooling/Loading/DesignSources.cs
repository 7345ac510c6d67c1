using System.Text;
using EfcGen.Compiler.Frontend;
using EfcGen.Compiler.Graph;
using EfcGen.Tooling.Shell;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.Text;

namespace EfcGen.Tooling.Loading;

/// <summary>The C# that a command's DESIGN stands for.</summary>
/// <param name="AssemblyName">The name that the build would give it.</param>
/// <param name="Trees">Its files, and one for its global usings.</param>
/// <param name="Options">How the build would compile them.</param>
/// <param name="FindLibraries">
/// Where a project refers to more than .NET and EfcGen: restores it and gives those assemblies' paths, which takes seconds.
/// </param>
internal sealed record DesignSources(
    string AssemblyName,
    IReadOnlyList<SyntaxTree> Trees,
    CSharpCompilationOptions Options,
    Func<IReadOnlyList<string>>? FindLibraries = null)
{
    const int LargestFile = 16 << 20;

    static readonly string[] SdkUsings =
    [
        "System", "System.Collections.Generic", "System.IO", "System.Linq", "System.Net.Http", "System.Threading", "System.Threading.Tasks",
    ];

    /// <summary>Formats to compile every design to, beside those that it asks for.</summary>
    public IReadOnlyList<NumberFormat> ExtraFormats { get; init; } = [];

    /// <summary>Where one file of a project was named: its path, since only its designs are meant.</summary>
    public string? OnlyFile { get; init; }

    /// <summary>Whether the link for <c>efcgen live</c> is to be generated too.</summary>
    public bool WantsLiveLink { get; init; }

    /// <summary>The version of the package EfcGen that a project asks for.</summary>
    public string? PackageVersion { get; init; }

    /// <summary>Why these sources may not be the build's.</summary>
    public IReadOnlyList<string> Warnings { get; init; } = [];

    public static CSharpCompilationOptions Library { get; } = new(
        OutputKind.DynamicallyLinkedLibrary,
        optimizationLevel: OptimizationLevel.Release,
        nullableContextOptions: NullableContextOptions.Annotations,
        allowUnsafe: true);

    /// <summary>Reads a .cs file, a project, or the one project in a folder.</summary>
    public static DesignSources Open(string path)
    {
        Rehearsal.Begin();
        if (Directory.Exists(path))
        {
            return ProjectReader.Read(ProjectIn(path));
        }

        return (File.Exists(path) ? Path.GetExtension(path).ToUpperInvariant() : null) switch
        {
            null => throw new UsageException($"There is no file or folder '{path}'."),
            ".CS" => AsItsProjectReads(FromText(ReadText(path), path), path),
            ".CSPROJ" => ProjectReader.Read(path),
            _ => throw new UsageException($"'{path}' is not a design. Give a .cs file, a .csproj file or a project's folder."),
        };
    }

    /// <summary>One file on its own, with the SDK's implicit usings.</summary>
    public static DesignSources FromText(SourceText text, string path)
    {
        var language = new CSharpParseOptions(LanguageVersion.Latest);
        return new("Design", [Parse(text, language, path), GlobalUsings(SdkUsings, language)], Library);
    }

    /// <exception cref="DesignException">It is nested too deeply to parse.</exception>
    public static SyntaxTree Parse(SourceText text, CSharpParseOptions language, string path) =>
        Brackets.TooDeep(SyntaxFactory.ParseTokens(text.ToString(), options: language), text, path) is { } problem
            ? throw new DesignException(Errors.Of([], [problem]))
            : CSharpSyntaxTree.ParseText(text, language, path);

    public static SyntaxTree GlobalUsings(IEnumerable<string> usings, CSharpParseOptions language) =>
        CSharpSyntaxTree.ParseText(string.Concat(usings.Select(each => $"global using {each};\n")), language, "GlobalUsings.g.cs");

    /// <summary>Decodes a file as the C# compiler does: by its mark, else as UTF-8, else as Latin-1.</summary>
    public static SourceText ReadText(string path)
    {
        using var stream = File.OpenRead(path);
        if (stream.Length > LargestFile)
        {
            throw new UsageException($"'{path}' is larger than {LargestFile >> 20} MB, the limit for a source file.");
        }

        try
        {
            return SourceText.From(stream, new UTF8Encoding(false, throwOnInvalidBytes: true), throwIfBinaryDetected: true);
        }
        catch (DecoderFallbackException)
        {
            return SourceText.From(stream, Encoding.Latin1);
        }
        catch (InvalidDataException)
        {
            throw new UsageException($"'{path}' is a binary file, not C#.");
        }
    }

    // A project's constants, usings and other files can all change what one of its files means.
    static DesignSources AsItsProjectReads(DesignSources alone, string path)
    {
        try
        {
            return ProjectsAbove(path).Select(project => ProjectReader.ReadFor(path, project)).FirstOrDefault(each => each is not null)
                ?? alone;
        }
        catch (UsageException failure)
        {
            return alone with
            {
                Warnings = [$"{path}(1,1): warning EFC0541: This file was read without its project, whose build may give other C. {failure.Message}"],
            };
        }
    }

    // Anyone may put a project in the temporary folder, and reading a project can run code.
    static IEnumerable<string> ProjectsAbove(string path)
    {
        var temporary = Path.TrimEndingDirectorySeparator(Path.GetTempPath());
        for (var folder = Directory.GetParent(path); folder?.Parent is not null && folder.FullName != temporary; folder = folder.Parent)
        {
            if (folder.GetFiles("*.csproj", new EnumerationOptions()) is [_, ..] projects)
            {
                return projects.Select(project => project.FullName).Order(StringComparer.Ordinal);
            }
        }

        return [];
    }

    static string ProjectIn(string folder) => Directory.GetFiles(folder, "*.csproj") switch
    {
        [var only] => only,
        [] => throw new UsageException($"The folder '{folder}' holds no .csproj file. Give a project's folder, or a .cs file."),
        var several => throw new UsageException(
            $"The folder '{folder}' holds several projects. Name one: {string.Join(", ", several.Select(Path.GetFileName).Order())}."),
    };
}
