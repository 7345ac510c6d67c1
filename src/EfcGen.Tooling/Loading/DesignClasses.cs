using EfcGen.Tooling.Shell;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace EfcGen.Tooling.Loading;

/// <summary>Finds designs by their spelling alone, so that a missing 'using EfcGen;' is reported as the C# error that it is.</summary>
internal static class DesignClasses
{
    /// <summary>All of them in the order of their names, or those that <paramref name="name"/> fits. It is never empty.</summary>
    public static List<TypeDeclarationSyntax> In(DesignSources sources, string? name)
    {
        var all = In(sources.Trees)
            .Where(type => sources.OnlyFile is null || type.SyntaxTree.FilePath == sources.OnlyFile)
            .OrderBy(NameOf, StringComparer.Ordinal)
            .ToList();
        if (all.Count == 0)
        {
            Errors.ThrowAny(sources.Trees.SelectMany(tree => tree.GetDiagnostics()));
            throw None();
        }

        var chosen = all.FindAll(each => name is null || NameOf(each) == name);
        chosen = chosen.Count > 0
            ? chosen
            : all.FindAll(each => $".{NameOf(each)}".EndsWith($".{name}", StringComparison.OrdinalIgnoreCase));
        return chosen.Count > 0 ? chosen : throw new UsageException(
            $"There is no design '{name}' among {string.Join(", ", all.Select(NameOf))}."
            + Spelling.Suggest(name!, all.Select(each => each.Identifier.ValueText)));
    }

    /// <summary>For a command that works on one design at a time.</summary>
    public static TypeDeclarationSyntax One(DesignSources sources, string? name) => In(sources, name) switch
    {
        [var only] => only,
        var several => throw new UsageException(
            $"There are several designs. Choose one with --design: {string.Join(", ", several.Select(NameOf))}."),
    };

    public static IEnumerable<TypeDeclarationSyntax> In(IReadOnlyList<SyntaxTree> trees)
    {
        var globals = trees.SelectMany(tree => UsingsOf(tree.GetRoot()))
            .Where(each => each.GlobalKeyword.IsKind(SyntaxKind.GlobalKeyword)).ToList();
        return trees
            .SelectMany(tree => tree.GetRoot()
                .DescendantNodes(node => node is CompilationUnitSyntax or BaseNamespaceDeclarationSyntax or TypeDeclarationSyntax))
            .OfType<TypeDeclarationSyntax>()
            .Where(type => IsMarked(type, globals.Concat(type.Ancestors().Reverse().SelectMany(UsingsOf))))
            .DistinctBy(NameOf);
    }

    /// <summary>With its namespace and the types around it, joined by dots.</summary>
    public static string NameOf(TypeDeclarationSyntax type) =>
        string.Join('.', type.AncestorsAndSelf().Reverse().SelectMany(NamesOf).Select(token => token.ValueText));

    public static UsageException None() => new("There is no design here: no class has the attribute [FixedPoint].");

    // The outermost usings come first, since an inner alias may stand for an outer one.
    static bool IsMarked(TypeDeclarationSyntax type, IEnumerable<UsingDirectiveSyntax> usings)
    {
        HashSet<string> names = [nameof(FixedPointAttribute)];
        foreach (var each in usings)
        {
            if (each.Alias is { } alias && names.Contains(each.NamespaceOrType.GetLastToken().ValueText))
            {
                names.Add(alias.Name.Identifier.ValueText);
            }
        }

        return type.AttributeLists.SelectMany(list => list.Attributes).Select(attribute => attribute.Name.GetLastToken().ValueText)
            .Any(name => names.Contains(name) || names.Contains(name + nameof(Attribute)));
    }

    static IEnumerable<UsingDirectiveSyntax> UsingsOf(SyntaxNode scope) => scope.ChildNodes().OfType<UsingDirectiveSyntax>();

    static IEnumerable<SyntaxToken> NamesOf(SyntaxNode node) => node switch
    {
        BaseNamespaceDeclarationSyntax space => space.Name.DescendantTokens().Where(token => token.IsKind(SyntaxKind.IdentifierToken)),
        TypeDeclarationSyntax outer => [outer.Identifier],
        _ => [],
    };
}
