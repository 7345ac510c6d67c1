using EfcGen.Compiler.Frontend.Interface;
using EfcGen.Compiler.Frontend.Symbols;
using EfcGen.Compiler.Graph;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace EfcGen.Compiler.Frontend.Editing;

/// <summary>Where in a design's source the range of a state or of an output belongs.</summary>
/// <param name="Name">As the source spells it. It is empty for a method's whole result.</param>
/// <param name="Node">The variable or property that gets a <c>[Limit]</c>; or the <c>[Output]</c> to add to, or else the method.</param>
internal sealed record RangeSite(string Name, SyntaxNode Node)
{
    public bool IsOutput => Node is AttributeSyntax or MethodDeclarationSyntax;

    /// <summary>Null where no attribute can go, as on a captured parameter.</summary>
    /// <param name="name">The name in a state's declaration.</param>
    public static RangeSite? OfState(SyntaxToken name) =>
        name.Parent is VariableDeclaratorSyntax { Parent.Parent: FieldDeclarationSyntax } or PropertyDeclarationSyntax
            or ParameterSyntax { Parent.Parent: RecordDeclarationSyntax }
            ? new(name.ValueText, name.Parent)
            : null;

    /// <summary>The elements of an array share one.</summary>
    public static RangeSite OfOutput(IMethodSymbol method, string output)
    {
        static bool Same(string? one, string? other) => string.Equals(one, other, StringComparison.OrdinalIgnoreCase);

        var name = Signal.StemOf(output);
        var members = method.ReturnType.GetMembers()
            .SelectMany(member => member is IMethodSymbol { Parameters: var parameters } ? parameters : (IEnumerable<ISymbol>)[member])
            .ToList();
        var onResult = method.GetReturnTypeAttributes().Named("Output").ToList();
        var named = onResult.FindAll(attribute => OutputPorts.NameIn(attribute) is not null);
        var own = named.Concat(members.SelectMany(member => member.GetAttributes()).Named("Output"))
            .FirstOrDefault(attribute => Same(name, OutputPorts.NameIn(attribute)));
        bool IsMember(string? candidate) =>
            members.Exists(member => member is IFieldSymbol or IPropertySymbol && Same(member.Name, candidate));

        if (own is null && named.Count == 0 && name == "result" && !IsMember(name))
        {
            (name, own) = ("", onResult.FirstOrDefault());
        }
        else if (own is null && named.Count == 1 && OutputPorts.NameIn(named[0]) is { } whole
            && name.StartsWith($"{whole}.", StringComparison.Ordinal) && !IsMember(whole))
        {
            // Beside a second name, one that stands for the whole result would be taken for a member's.
            (name, own) = (whole, named[0]);
        }

        return new(name, (own?.ApplicationSyntaxReference ?? method.DeclaringSyntaxReferences[0]).GetSyntax());
    }
}
