using EfcGen.Compiler;
using EfcGen.Compiler.Diagnostics;
using EfcGen.Compiler.Graph;
using EfcGen.Tooling.Shell;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace EfcGen.Tooling.Loading;

/// <summary>A design that has been read, and that may or may not have the bounds to compile.</summary>
/// <param name="Compilation">The C# around it.</param>
/// <param name="Class">Its class.</param>
/// <param name="Design">Its graph.</param>
internal sealed record Draft(Compilation Compilation, INamedTypeSymbol Class, Design Design)
{
    static readonly string[] RangeSettings =
    [
        nameof(OutputAttribute.Min), nameof(OutputAttribute.Max), nameof(OutputAttribute.RawMin), nameof(OutputAttribute.RawMax),
    ];

    /// <exception cref="DesignException">The class is not in the design language.</exception>
    /// <exception cref="UsageException">There is no such design, or there are several.</exception>
    public static Draft Read(DesignSources sources, string? name)
    {
        var declaration = DesignClasses.One(sources, name);
        Errors.ThrowAny(sources.Trees.SelectMany(tree => tree.GetDiagnostics()));
        var slice = SourceSlice.Reaching([declaration], sources.Trees);
        try
        {
            return Read(Libraries.Compile(sources, slice, []), DesignClasses.NameOf(declaration));
        }
        catch (DesignException) when (sources.FindLibraries is not null)
        {
            return Read(Libraries.Compile(sources, slice, sources.FindLibraries()), DesignClasses.NameOf(declaration));
        }
    }

    /// <summary>The graph of what plain C# computes: without the saturation that limits and output ranges add in firmware.</summary>
    public Design Plain()
    {
        if (Design.States.All(state => state.Limit is null) && Design.Outputs.All(output => output.Range is null))
        {
            return Design;
        }

        var plain = Compilation;
        foreach (var tree in Compilation.SyntaxTrees)
        {
            var model = Compilation.GetSemanticModel(tree);
            var ranges = tree.GetRoot().DescendantNodes().OfType<AttributeSyntax>().SelectMany(attribute => RangeIn(attribute, model));
            var root = tree.GetRoot().RemoveNodes(ranges, SyntaxRemoveOptions.KeepDirectives)!;
            plain = plain.ReplaceSyntaxTree(tree, tree.WithRootAndOptions(root, tree.Options));
        }

        return Read(plain, DesignClasses.NameOf((TypeDeclarationSyntax)Class.DeclaringSyntaxReferences[0].GetSyntax())).Design;
    }

    static Draft Read(Compilation compilation, string name)
    {
        var declaration = DesignClasses.In([.. compilation.SyntaxTrees]).First(each => DesignClasses.NameOf(each) == name);
        var type = compilation.GetSemanticModel(declaration.SyntaxTree).GetDeclaredSymbol(declaration)!;
        if (!type.GetAttributes().Any(each => each.AttributeClass?.ToDisplayString() == typeof(FixedPointAttribute).FullName))
        {
            Errors.ThrowAny(compilation.GetDiagnostics());
            throw DesignClasses.None();
        }

        try
        {
            return new(compilation, type, Pipeline.Read(compilation, type));
        }
        catch (RefusalException refusal)
        {
            throw new DesignException(Errors.Of([], refusal.Problems));
        }
    }

    static IEnumerable<SyntaxNode> RangeIn(AttributeSyntax attribute, SemanticModel model)
    {
        var type = model.GetTypeInfo(attribute).Type?.ToDisplayString();
        if (type == typeof(LimitAttribute).FullName)
        {
            return [attribute];
        }

        return type == typeof(OutputAttribute).FullName && attribute.ArgumentList is { } list
            ? list.Arguments.Where(argument => RangeSettings.Contains(argument.NameEquals?.Name.Identifier.ValueText))
            : [];
    }
}
