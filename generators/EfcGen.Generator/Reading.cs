using EfcGen.Compiler;
using EfcGen.Compiler.Diagnostics;
using EfcGen.Compiler.Emit;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace EfcGen.Generator;

/// <summary>What the frontend made of one class: a design, or the reasons why it is none.</summary>
internal sealed record Reading(string Name, Shape Shape, IReadOnlyList<Problem> Problems)
{
    public static Reading Of(GeneratorAttributeSyntaxContext context, CancellationToken cancellation)
    {
        var type = (INamedTypeSymbol)context.TargetSymbol;
        var placeholders = Placeholders(type, (TypeDeclarationSyntax)context.TargetNode);
        try
        {
            return new(type.Name, new(Pipeline.Read(context.SemanticModel.Compilation, type, cancellation), placeholders), []);
        }
        catch (RefusalException refusal)
        {
            return new(type.Name, new(null, placeholders), refusal.Problems);
        }
    }

    /// <summary>Unlike its shape, a reading changes when the source moves, since problems must be reported where they now are.</summary>
    public bool Equals(Reading? other) => other is not null && Name == other.Name && Shape.Equals(other.Shape)
        && Shape.Places.SequenceEqual(other.Shape.Places) && Problems.SequenceEqual(other.Problems);

    public override int GetHashCode() => Shape.GetHashCode();

    // Only where they cannot themselves be an error.
    static GeneratedFile? Placeholders(INamedTypeSymbol type, TypeDeclarationSyntax declaration)
    {
        var containers = declaration.AncestorsAndSelf().OfType<TypeDeclarationSyntax>().Reverse().ToList();
        var isOpen = containers.All(
            each => each is ClassDeclarationSyntax { TypeParameterList: null } && each.Modifiers.Any(SyntaxKind.PartialKeyword));
        return isOpen && type.Name is not ("Q15" or "Q31") && type.GetMembers("Q15").IsEmpty && type.GetMembers("Q31").IsEmpty
            ? Emitter.PrintPlaceholders(
                type.ToDisplayString(SymbolDisplayFormat.FullyQualifiedFormat),
                type.ContainingNamespace.IsGlobalNamespace ? null : type.ContainingNamespace.ToDisplayString(),
                [.. containers.Select(each => $"partial class {each.Identifier.Text}")])
            : null;
    }
}
