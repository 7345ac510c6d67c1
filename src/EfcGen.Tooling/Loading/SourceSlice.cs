using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Text;

namespace EfcGen.Tooling.Loading;

/// <summary>
/// Cuts a project down to the types that its designs name, directly or not. The rest (a program, tests, whatever needs other
/// packages or generators) then need not compile here. What is cut turns into spaces, so that every position stays true.
/// </summary>
internal static class SourceSlice
{
    public static IReadOnlyList<SyntaxTree> Reaching(IEnumerable<SyntaxNode> designs, IReadOnlyList<SyntaxTree> trees)
    {
        var members = trees.SelectMany(TopLevel).ToList();
        var byName = members.SelectMany(member => NamesOf(member).Select(name => (name, member)))
            .ToLookup(each => each.name, each => each.member);
        var usings = members.OfType<UsingDirectiveSyntax>().ToList();
        HashSet<SyntaxNode> kept = [.. usings, .. designs.Select(design => design.AncestorsAndSelf().Last(IsType))];
        var pending = new Queue<SyntaxNode>(kept);
        while (pending.TryDequeue(out var member))
        {
            var words = member.DescendantTokens().Where(token => token.IsKind(SyntaxKind.IdentifierToken))
                .Select(token => token.ValueText);
            foreach (var named in words.Distinct().SelectMany(word => byName[word].Concat(byName[word + "Attribute"])).Where(kept.Add))
            {
                pending.Enqueue(named);
            }
        }

        return Without(members.Where(member => !kept.Contains(member)), trees);
    }

    /// <summary>Cuts the usings of namespaces that only the project's other libraries declare.</summary>
    public static IReadOnlyList<SyntaxTree> WithoutUnknownUsings(Compilation compilation)
    {
        var unknown = compilation.SyntaxTrees.SelectMany(TopLevel).OfType<UsingDirectiveSyntax>()
            .Where(each => compilation.GetSemanticModel(each.SyntaxTree).GetSymbolInfo(each.NamespaceOrType).Symbol is null);
        return Without(unknown, [.. compilation.SyntaxTrees]);
    }

    static bool IsType(SyntaxNode node) => node is BaseTypeDeclarationSyntax or DelegateDeclarationSyntax;

    static IEnumerable<SyntaxNode> TopLevel(SyntaxTree tree) => tree.GetRoot()
        .DescendantNodes(node => node is CompilationUnitSyntax or BaseNamespaceDeclarationSyntax)
        .Where(node => IsType(node) || node is GlobalStatementSyntax or UsingDirectiveSyntax or AttributeListSyntax);

    // A class of extension members is used without its name, so the names of its members stand for it too.
    static IEnumerable<string> NamesOf(SyntaxNode member) => member switch
    {
        ClassDeclarationSyntax type when type.Modifiers.Any(SyntaxKind.StaticKeyword) =>
            [type.Identifier.ValueText, .. ExtensionNames(type)],
        BaseTypeDeclarationSyntax type => [type.Identifier.ValueText],
        DelegateDeclarationSyntax type => [type.Identifier.ValueText],
        _ => [],
    };

    static IEnumerable<string> ExtensionNames(ClassDeclarationSyntax type) => type.Members.SelectMany(member => member switch
    {
        // Deconstruct, GetEnumerator and operators are called without a name, so every design keeps them: each has a Step.
        MethodDeclarationSyntax { ParameterList.Parameters: [var first, ..] } method when first.Modifiers.Any(SyntaxKind.ThisKeyword) =>
            method.Identifier.ValueText is "Deconstruct" or "GetEnumerator" ? ["Step"] : [method.Identifier.ValueText],
        ExtensionBlockDeclarationSyntax => ["Step"],
        _ => Array.Empty<string>(),
    });

    static SyntaxTree[] Without(IEnumerable<SyntaxNode> nodes, IReadOnlyList<SyntaxTree> trees)
    {
        var cuts = nodes.ToLookup(node => node.SyntaxTree);
        return [.. trees.Select(tree => cuts.Contains(tree) ? Blank(tree, cuts[tree]) : tree)];
    }

    // Only tokens go: comments and #if lines stay where they are.
    static SyntaxTree Blank(SyntaxTree tree, IEnumerable<SyntaxNode> nodes)
    {
        var text = tree.GetText().ToString().ToCharArray();
        foreach (var span in nodes.SelectMany(node => node.DescendantTokens()).Select(token => token.Span))
        {
            for (var i = span.Start; i < span.End; i++)
            {
                text[i] = SyntaxFacts.IsNewLine(text[i]) ? text[i] : ' ';
            }
        }

        return CSharpSyntaxTree.ParseText(
            SourceText.From(new string(text), tree.Encoding), (CSharpParseOptions)tree.Options, tree.FilePath);
    }
}
