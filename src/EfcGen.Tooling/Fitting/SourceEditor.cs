using EfcGen.Compiler.Diagnostics;
using EfcGen.Compiler.Graph;
using EfcGen.Tooling.Loading;
using EfcGen.Tooling.Verifying;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Text;

namespace EfcGen.Tooling.Fitting;

/// <summary>Finds where in a design's source each range belongs, and writes proposals there. It keeps every other character.</summary>
internal sealed class SourceEditor(DesignSources sources, Draft draft)
{
    readonly IMethodSymbol step = Lineage(draft.Class).SelectMany(type => type.GetMembers("Step")).OfType<IMethodSymbol>()
        .OrderBy(method => method.DeclaredAccessibility != Accessibility.Public).First();

    public Draft Draft => draft;

    public string Name => DesignClasses.NameOf((TypeDeclarationSyntax)draft.Class.DeclaringSyntaxReferences[0].GetSyntax());

    /// <summary>The variable or property that declares a state. Null where no attribute can go, as on a captured parameter.</summary>
    public (string Name, SyntaxNode Site)? SiteOfState(Place? place)
    {
        var token = draft.Compilation.SyntaxTrees.FirstOrDefault(tree => tree.FilePath == place?.Path)?.GetRoot().FindToken(place!.Start);
        return token?.Parent is VariableDeclaratorSyntax { Parent.Parent: FieldDeclarationSyntax } or PropertyDeclarationSyntax
            or ParameterSyntax { Parent.Parent: RecordDeclarationSyntax }
            ? (token.Value.ValueText, token.Value.Parent)
            : null;
    }

    /// <summary>The [Output] that already describes an output, or else <c>Step</c>. The elements of an array share one.</summary>
    public (string Name, SyntaxNode Site) SiteOfOutput(string output)
    {
        var name = Excursion.StemOf(output);
        var onReturn = step.GetReturnTypeAttributes().Where(IsOutput).ToList();
        var members = step.ReturnType.GetMembers()
            .SelectMany(member => member is IMethodSymbol method ? method.Parameters : (IEnumerable<ISymbol>)[member]);
        var named = onReturn.Where(attribute => NameIn(attribute) is not null).ToList();
        var own = name == "result" && named.Count == 0
            ? onReturn.FirstOrDefault()
            : named.Concat(members.SelectMany(member => member.GetAttributes()).Where(IsOutput))
                .FirstOrDefault(attribute => name.Equals(NameIn(attribute), StringComparison.OrdinalIgnoreCase));

        // Beside a second name, one that stands for the whole result would be taken for a member's.
        if (own is null && named is [var whole] && name.StartsWith($"{NameIn(whole)}.", StringComparison.Ordinal)
            && !members.Any(member => member.Name.Equals(NameIn(whole), StringComparison.OrdinalIgnoreCase)))
        {
            (name, own) = (NameIn(whole)!, whole);
        }

        return (name, (own?.ApplicationSyntaxReference ?? step.DeclaringSyntaxReferences[0]).GetSyntax());
    }

    /// <summary>The design as it would be with the proposals.</summary>
    public Design Read(IReadOnlyList<Proposal> proposals) => proposals.Count == 0 ? draft.Design : Draft.Read(Apply(proposals), Name).Design;

    public DesignSources Apply(IReadOnlyList<Proposal> proposals)
    {
        var edits = Edits(proposals).ToDictionary(edit => edit.Path, edit => edit.After);
        return sources with
        {
            Trees = [.. sources.Trees.Select(tree => edits.TryGetValue(tree.FilePath, out var text) ? tree.WithChangedText(text) : tree)],
        };
    }

    public IEnumerable<FileEdit> Edits(IReadOnlyList<Proposal> proposals) =>
        from proposal in proposals
        group proposal by proposal.Site.SyntaxTree.FilePath into file
        let text = sources.Trees.First(tree => tree.FilePath == file.Key).GetText()
        let changes = file.GroupBy(each => each.Site.Parent?.Parent as FieldDeclarationSyntax ?? each.Site)
            .SelectMany(site => ChangesAt(site.Key, [.. site], text))
        select new FileEdit(file.Key, text, text.WithChanges(changes.OrderBy(change => change.Span.Start)));

    static IEnumerable<INamedTypeSymbol> Lineage(INamedTypeSymbol? type) => type is null ? [] : Lineage(type.BaseType).Prepend(type);

    static bool IsOutput(AttributeData attribute) => attribute.AttributeClass?.ToDisplayString() == typeof(OutputAttribute).FullName;

    static string? NameIn(AttributeData attribute) => attribute.ConstructorArguments.FirstOrDefault().Value as string;

    static TextChange Insert(int position, string text) => new(new(position, 0), text);

    static string RangeOf(Proposal proposal) => $"Min = {proposal.Min}, Max = {proposal.Max}";

    /// <summary>What starts a line below a node's: that line's ending and indentation. On a last line without an ending, a blank.</summary>
    static string BreakAt(SyntaxNode node, SourceText text)
    {
        var line = text.Lines.GetLineFromPosition(node.SpanStart);
        var ending = text.ToString(TextSpan.FromBounds(line.End, line.EndIncludingLineBreak));
        return ending == "" ? " " : ending + string.Concat(line.ToString().TakeWhile(char.IsWhiteSpace));
    }

    IEnumerable<TextChange> ChangesAt(SyntaxNode site, List<Proposal> proposals, SourceText text) => site switch
    {
        FieldDeclarationSyntax field => Split(field, proposals, text),
        ParameterSyntax => [Insert(site.SpanStart, $"[property: {Limit(proposals[0])}] ")],
        PropertyDeclarationSyntax => [Insert(site.SpanStart, $"[{Limit(proposals[0])}] ")],
        AttributeSyntax { ArgumentList: null } => [Insert(site.Span.End, $"({RangeOf(proposals[0])})")],
        AttributeSyntax { ArgumentList: { Arguments: [] } list } => [Insert(list.OpenParenToken.Span.End, RangeOf(proposals[0]))],
        AttributeSyntax { ArgumentList: { } list } => [Insert(list.Arguments.Span.End, $", {RangeOf(proposals[0])}")],
        _ => [Insert(site.SpanStart, string.Concat(proposals.Select(each => $"[return: {Output(each)}]{BreakAt(site, text)}")))],
    };

    // An attribute covers its whole declaration, so "double x, speed;" becomes two. The order of the initialisers is kept.
    IEnumerable<TextChange> Split(FieldDeclarationSyntax field, List<Proposal> proposals, SourceText text)
    {
        var variables = field.Declaration.Variables;
        var marks = variables.Select(variable => proposals.Find(each => each.Site == variable) is { } own ? $"[{Limit(own)}] " : "").ToList();
        var start = string.Join(' ', [.. field.AttributeLists, .. field.Modifiers.Select(word => word.Text), (object)field.Declaration.Type]);
        yield return Insert(field.SpanStart, marks[0]);
        for (var k = 1; k < variables.Count; k++)
        {
            if (marks[k] != marks[k - 1])
            {
                var gap = TextSpan.FromBounds(variables.GetSeparator(k - 1).SpanStart, variables[k].SpanStart);
                var comments = text.ToString(gap)[1..].TrimEnd();
                yield return new(gap, $";{comments}{BreakAt(field, text)}{marks[k]}{start} ");
            }
        }
    }

    string Limit(Proposal proposal) => $"{NameOf(typeof(LimitAttribute), proposal.Site)}({proposal.Min}, {proposal.Max})";

    string Output(Proposal proposal) =>
        $"{NameOf(typeof(OutputAttribute), proposal.Site)}({(proposal.Name == "result" ? "" : $"\"{proposal.Name}\", ")}{RangeOf(proposal)})";

    /// <summary>With its namespace, in a file that does not import that.</summary>
    string NameOf(Type attribute, SyntaxNode site)
    {
        var found = draft.Compilation.GetSemanticModel(site.SyntaxTree).LookupNamespacesAndTypes(site.SpanStart, name: attribute.Name);
        return (found is [var only] && only.ToDisplayString() == attribute.FullName ? attribute.Name : attribute.FullName!)[..^nameof(Attribute).Length];
    }
}
