using EfcGen.Compiler.Diagnostics;
using EfcGen.Compiler.Frontend.Editing;
using EfcGen.Compiler.Graph;
using EfcGen.Tooling.Loading;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace EfcGen.Tooling.Fitting;

/// <summary>A design's source, and what it would be with proposals.</summary>
internal sealed class SourceEditor(DesignSources sources, Draft draft)
{
    public Draft Draft => draft;

    public string Name => DesignClasses.NameOf((TypeDeclarationSyntax)draft.Class.DeclaringSyntaxReferences[0].GetSyntax());

    /// <summary>Null where no attribute can go.</summary>
    public RangeSite? SiteOfState(Place? place) => NameAt(place) is { } name ? RangeSite.OfState(name) : null;

    /// <param name="index">Among the design's outputs.</param>
    public RangeSite? SiteOfOutput(int index)
    {
        var signal = draft.Design.Outputs[index].Signal;
        return NameAt(signal.Place)?.Parent is { } node
            && draft.Compilation.GetSemanticModel(node.SyntaxTree).GetDeclaredSymbol(node) is IMethodSymbol method
            ? RangeSite.OfOutput(method, signal.Name)
            : null;
    }

    public Design Read(IReadOnlyList<Proposal> proposals) =>
        proposals.Count == 0 ? draft.Design : Draft.Read(Apply(proposals), Name).Design;

    public DesignSources Apply(IReadOnlyList<Proposal> proposals)
    {
        var edits = Edits(proposals).ToDictionary(edit => edit.Path, edit => edit.After);
        return sources with
        {
            Trees = [.. sources.Trees.Select(tree => edits.TryGetValue(tree.FilePath, out var text) ? tree.WithChangedText(text) : tree)],
        };
    }

    // The draft holds only what the design reaches, with the rest blanked out, so its places are those of the file.
    public IEnumerable<FileEdit> Edits(IReadOnlyList<Proposal> proposals) =>
        from proposal in proposals
        group new RangeEdit(proposal.Site, proposal.Range) by proposal.Site.Node.SyntaxTree into file
        let text = sources.Trees.First(tree => tree.FilePath == file.Key.FilePath).GetText()
        select new FileEdit(file.Key.FilePath, text, text.WithChanges(RangeEdit.Changes(file, draft.Compilation.GetSemanticModel(file.Key))));

    SyntaxToken? NameAt(Place? place) =>
        draft.Compilation.SyntaxTrees.FirstOrDefault(tree => tree.FilePath == place?.Path)?.GetRoot().FindToken(place!.Start);
}
