using System.Runtime.CompilerServices;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.Text;

namespace EfcGen.Compiler.Frontend.Symbols;

/// <summary>The shipped types and blocks as source, which is embedded in the compiler and bound once per framework.</summary>
internal sealed class Library
{
    public const string AssemblyName = "EfcGen";
    const string ResourcePrefix = "Library/";

    static readonly Lazy<SyntaxTree[]> Trees = new(Parse);
    static readonly ConditionalWeakTable<MetadataReference, Library> ByCoreLibrary = new();

    readonly Compilation compilation;
    readonly Dictionary<SyntaxTree, SemanticModel> models;

    Library(IEnumerable<MetadataReference> references)
    {
        compilation = CSharpCompilation.Create(AssemblyName, Trees.Value, references, new(OutputKind.DynamicallyLinkedLibrary));
        models = Trees.Value.ToDictionary(tree => tree, tree => compilation.GetSemanticModel(tree));
    }

    /// <summary>The library on the framework that <paramref name="user"/> targets.</summary>
    public static Library For(Compilation user)
    {
        var framework = user.References.Where(reference =>
            user.GetAssemblyOrModuleSymbol(reference)?.Name.Split('.')[0] is "System" or "netstandard" or "mscorlib");
        return user.GetMetadataReference(user.ObjectType.ContainingAssembly) is { } core
            ? ByCoreLibrary.GetValue(core, _ => new(framework))
            : new(framework);
    }

    public SemanticModel? ModelOf(SyntaxTree tree) => models.TryGetValue(tree, out var model) ? model : null;

    /// <summary>The source of a type or member that the user's project sees in the library's assembly.</summary>
    public ISymbol? Find(ISymbol compiled)
    {
        if (compiled.ContainingType is null)
        {
            return compilation.Assembly.GetTypeByMetadataName($"{compiled.ContainingNamespace}.{compiled.MetadataName}");
        }

        var id = compiled.GetDocumentationCommentId();
        var owner = Find(compiled.ContainingType) as INamedTypeSymbol;
        return owner?.GetMembers(compiled.Name).FirstOrDefault(member => member.GetDocumentationCommentId() == id);
    }

    static SyntaxTree[] Parse()
    {
        var assembly = typeof(Library).Assembly;
        var options = new CSharpParseOptions(LanguageVersion.CSharp12, DocumentationMode.None);
        var usings = "global using System; global using System.Collections.Generic; global using System.Linq;";
        var trees = new List<SyntaxTree> { CSharpSyntaxTree.ParseText(usings, options) };
        foreach (var name in assembly.GetManifestResourceNames()
            .Where(name => name.StartsWith(ResourcePrefix, StringComparison.Ordinal)))
        {
            using var stream = assembly.GetManifestResourceStream(name);
            trees.Add(CSharpSyntaxTree.ParseText(SourceText.From(stream), options, name));
        }

        return [.. trees];
    }
}
