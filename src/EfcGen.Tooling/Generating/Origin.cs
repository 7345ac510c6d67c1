using System.Security.Cryptography;
using System.Text;
using EfcGen.Compiler.Emit.Text;
using EfcGen.Tooling.Loading;
using EfcGen.Tooling.Shell;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace EfcGen.Tooling.Generating;

/// <summary>
/// Which class a folder's generated files came from, so that another class of the same name does not replace them.
/// Generated files hold no path, and their folder holds nothing else, so this is noted in the user's application data.
/// Without that note, the files are replaced as any of ours are.
/// </summary>
/// <param name="Folder">The full path of the output folder.</param>
/// <param name="Prefix">The name that the files start with.</param>
/// <param name="Source">The full path of the file that declares the class.</param>
/// <param name="Class">Its name, with its namespace.</param>
internal sealed record Origin(string Folder, string Prefix, string Source, string Class)
{
    static readonly string Notes = Path.Combine(
        Environment.GetFolderPath(Environment.SpecialFolder.LocalApplicationData, Environment.SpecialFolderOption.DoNotVerify),
        "efcgen",
        "origins");

    string Note => Path.Combine(Notes, Convert.ToHexString(SHA256.HashData(Encoding.UTF8.GetBytes(Path.Combine(Folder, Prefix)))));

    bool HasFiles => Build.OutputFile.Of(Prefix, Folder).Any();

    /// <summary>Refuses a class whose files would replace those of another that still exists.</summary>
    public static List<Origin> Claim(IEnumerable<TypeDeclarationSyntax> classes, string folder, bool force)
    {
        var origins = classes.Select(type => new Origin(
            OutputFile.Resolve(folder),
            Identifiers.Snake(type.Identifier.ValueText),
            OutputFile.Resolve(type.SyntaxTree.FilePath),
            DesignClasses.NameOf(type))).ToList();
        foreach (var origin in origins.Where(origin => !force && origin.HasFiles))
        {
            if (Read(origin.Note) is { } earlier && !origins.Contains(earlier) && earlier.IsStillDeclared())
            {
                throw new UsageException(
                    $"{Build.OutputFile.Of(origin.Prefix, folder).First()} was generated from {earlier.Class} in {earlier.Source}, and "
                    + $"{origin.Class} in {origin.Source} has the same C name. Rename one, use another folder, or replace it with --force.");
            }
        }

        return origins;
    }

    /// <summary>Notes it, and drops the notes on files that are gone.</summary>
    public void Record()
    {
        try
        {
            if (!Path.IsPathRooted(Notes) || !Build.OutputFile.Write(Note, $"{Folder}\n{Prefix}\n{Source}\n{Class}\n"))
            {
                return;
            }

            Directory.GetFiles(Notes).Where(note => Read(note) is { HasFiles: false }).ToList().ForEach(File.Delete);
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            // A read-only home must not stop a build.
        }
    }

    static Origin? Read(string note)
    {
        try
        {
            return File.Exists(note) && File.ReadAllLines(note) is [var folder, var prefix, var source, var name]
                ? new(folder, prefix, source, name)
                : null;
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            return null;
        }
    }

    bool IsStillDeclared() => File.Exists(Source)
        && DesignClasses.In(DesignSources.FromText(DesignSources.ReadText(Source), Source).Trees)
            .Any(type => DesignClasses.NameOf(type) == Class);
}
