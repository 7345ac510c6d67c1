using System.Collections.Immutable;
using System.Composition;
using EfcGen.Compiler;
using EfcGen.Compiler.Diagnostics;
using EfcGen.Compiler.Frontend.Editing;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CodeActions;
using Microsoft.CodeAnalysis.CodeFixes;

namespace EfcGen.CodeFixes;

/// <summary>Offers the <c>[Limit]</c> or the <c>[Output]</c> range that a diagnostic asks for.</summary>
[ExportCodeFixProvider(LanguageNames.CSharp, Name = nameof(RangeFixProvider)), Shared]
public sealed class RangeFixProvider : CodeFixProvider
{
    public override ImmutableArray<string> FixableDiagnosticIds { get; } = ImmutableArray.Create(
        Rules.UnboundedState.Id, Rules.UnstableFilter.Id, Rules.ZeroDivisor.Id, Rules.OutsideDomain.Id, Rules.ValueNotFinite.Id,
        Rules.PortWastesBits.Id);

    /// <summary>Each range needs a look from its author, so none is inserted in bulk. That is what <c>efcgen fit</c> is for.</summary>
    public override FixAllProvider? GetFixAllProvider() => null;

    public override async Task RegisterCodeFixesAsync(CodeFixContext context)
    {
        var solution = context.Document.Project.Solution;
        foreach (var diagnostic in context.Diagnostics)
        {
            if (RoslynDiagnostics.FixIn(diagnostic) is not { } fix
                || await SiteOf(fix, context.Document.Project, context.CancellationToken).ConfigureAwait(false) is not { } site
                || solution.GetDocument(site.Node.SyntaxTree) is not { } document)
            {
                continue;
            }

            var edit = new RangeEdit(site, new(fix.Min, fix.Max));
            var what = site.IsOutput ? "the output range" : "a limit of";
            var title = $"Give {(site.Name.Length == 0 ? "the result" : $"'{site.Name}'")} {what} {RangeEdit.Literal(fix.Min)} to {RangeEdit.Literal(fix.Max)}";
            context.RegisterCodeFix(CodeAction.Create(title, cancellation => Apply(edit, document, cancellation), title), diagnostic);
        }
    }

    /// <summary>The declaration may be in another file than the diagnostic.</summary>
    static async Task<RangeSite?> SiteOf(Fix fix, Project project, CancellationToken cancellation)
    {
        var document = project.Documents.FirstOrDefault(each => (each.FilePath ?? each.Name) == fix.Declaration.Path);
        if (document is null || await document.GetSemanticModelAsync(cancellation).ConfigureAwait(false) is not { } model)
        {
            return null;
        }

        var root = await model.SyntaxTree.GetRootAsync(cancellation).ConfigureAwait(false);
        var name = root.FindToken(Math.Min(fix.Declaration.Start, root.FullSpan.End));
        if (fix.Output is null)
        {
            return RangeSite.OfState(name);
        }

        return name.Parent is { } node && model.GetDeclaredSymbol(node, cancellation) is IMethodSymbol method
            ? RangeSite.OfOutput(method, fix.Output)
            : null;
    }

    static async Task<Solution> Apply(RangeEdit edit, Document document, CancellationToken cancellation)
    {
        var model = await document.GetSemanticModelAsync(cancellation).ConfigureAwait(false);
        var text = await document.GetTextAsync(cancellation).ConfigureAwait(false);
        return document.WithText(text.WithChanges(RangeEdit.Changes([edit], model!))).Project.Solution;
    }
}
