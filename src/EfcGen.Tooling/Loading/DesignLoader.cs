using EfcGen.Compiler;
using EfcGen.Compiler.Diagnostics;
using EfcGen.Compiler.Graph;
using EfcGen.Tooling.Shell;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace EfcGen.Tooling.Loading;

/// <summary>Compiles the designs of a file or project as the build would, without building it.</summary>
internal static class DesignLoader
{
    /// <summary>Every design in <paramref name="sources"/>, or only the one that <paramref name="name"/> names.</summary>
    /// <exception cref="DesignException">The C# or a design has errors.</exception>
    /// <exception cref="UsageException">There is no such design.</exception>
    public static IReadOnlyList<LoadedDesign> Load(DesignSources sources, string? name = null) => Load(sources, Choose(sources, name));

    /// <summary>The same, for a command that works on one design at a time.</summary>
    public static LoadedDesign LoadOne(DesignSources sources, string? name = null)
    {
        var classes = Choose(sources, name);
        return classes.Count == 1
            ? Load(sources, classes)[0]
            : throw new UsageException($"There are several designs. Choose one with --design: {string.Join(", ", classes.Select(NameOf))}.");
    }

    static List<LoadedDesign> Load(DesignSources sources, List<TypeDeclarationSyntax> classes)
    {
        var names = classes.Select(NameOf).ToHashSet();
        var slice = Libraries.Compile(sources, SourceSlice.Reaching(classes, sources.Trees), []);
        if (sources.FindLibraries is null)
        {
            return Compile(slice, names, sources.ExtraFormats, []);
        }

        try
        {
            return Compile(Libraries.Compile(sources, SourceSlice.WithoutUnknownUsings(slice), []), names, sources.ExtraFormats, []);
        }
        catch (DesignException failure) when (failure.Errors.Any(error => error.Contains("error CS", StringComparison.Ordinal)))
        {
            var libraries = sources.FindLibraries();
            return Compile(Libraries.Compile(sources, slice.SyntaxTrees, libraries), names, sources.ExtraFormats, libraries);
        }
    }

    static List<LoadedDesign> Compile(
        CSharpCompilation compilation, HashSet<string> names, IReadOnlyList<NumberFormat> formats, IReadOnlyList<string> libraries)
    {
        var problems = new List<Problem>();
        var compiled = new List<(INamedTypeSymbol Type, Design Design, CompiledDesign Result)>();
        var classes = compilation.SyntaxTrees.SelectMany(MarkedClasses)
            .Select(each => (Type: compilation.GetSemanticModel(each.SyntaxTree).GetDeclaredSymbol(each)!, Name: NameOf(each)))
            .Where(each => each.Type.GetAttributes().Any(a => a.AttributeClass?.ToDisplayString() == typeof(FixedPointAttribute).FullName))
            .DistinctBy(each => each.Name);
        foreach (var (type, _) in classes)
        {
            try
            {
                var design = Pipeline.Read(compilation, type);
                design = design with { Formats = [.. design.Formats.Union(formats).Order()] };
                compiled.Add((type, design, Pipeline.Compile(design)));
            }
            catch (RefusalException refusal)
            {
                problems.AddRange(refusal.Problems);
            }
        }

        problems.AddRange(Pipeline.Collisions([.. compiled.Select(each => each.Design)]).Select(each => each.Problem));
        var language = (CSharpParseOptions)compilation.SyntaxTrees[0].Options;
        var whole = compilation.AddSyntaxTrees(
            compiled.Select(each => CSharpSyntaxTree.ParseText(each.Result.Twins.Text, language, each.Result.Twins.Name)));
        Errors.ThrowAny(compilation.SyntaxTrees.SelectMany(tree => whole.GetSemanticModel(tree).GetDiagnostics()), problems);

        var assembly = new Lazy<System.Reflection.Assembly>(() => Libraries.Load(whole, libraries));
        List<LoadedDesign> designs =
        [
            .. compiled.Where(each => names.Contains(ReflectionName(each.Type).Replace('+', '.')))
                .Select(each => new LoadedDesign(each.Design, each.Result, new(() => assembly.Value.GetType(ReflectionName(each.Type), true)!))),
        ];
        return designs.Count > 0 ? designs : throw NoDesign();
    }

    static List<TypeDeclarationSyntax> Choose(DesignSources sources, string? name)
    {
        Errors.ThrowAny(sources.Trees.SelectMany(tree => tree.GetDiagnostics()), []);
        var all = sources.Trees.SelectMany(MarkedClasses).DistinctBy(NameOf).OrderBy(NameOf, StringComparer.Ordinal).ToList();
        if (all.Count == 0)
        {
            throw NoDesign();
        }

        var chosen = all.FindAll(each => name is null || NameOf(each) == name);
        chosen = chosen.Count > 0 ? chosen : all.FindAll(each => $".{NameOf(each)}".EndsWith($".{name}", StringComparison.OrdinalIgnoreCase));
        return chosen.Count > 0 ? chosen : throw new UsageException(
            $"There is no design '{name}' among {string.Join(", ", all.Select(NameOf))}."
            + Spelling.Suggest(name!, all.Select(each => each.Identifier.ValueText)));
    }

    static UsageException NoDesign() => new("There is no design here: no class has the attribute [FixedPoint].");

    // By spelling alone, so that a missing 'using EfcGen;' is reported as the C# error that it is.
    static IEnumerable<TypeDeclarationSyntax> MarkedClasses(SyntaxTree tree) => tree.GetRoot()
        .DescendantNodes(node => node is CompilationUnitSyntax or BaseNamespaceDeclarationSyntax or TypeDeclarationSyntax)
        .OfType<TypeDeclarationSyntax>()
        .Where(type => type.AttributeLists.SelectMany(list => list.Attributes)
            .Any(attribute => attribute.Name.GetLastToken().ValueText is "FixedPoint" or nameof(FixedPointAttribute)));

    static string NameOf(TypeDeclarationSyntax type) => string.Join('.', type.AncestorsAndSelf().Reverse().SelectMany(node => node switch
    {
        BaseNamespaceDeclarationSyntax space => space.Name.DescendantTokens().Where(token => token.IsKind(SyntaxKind.IdentifierToken)),
        TypeDeclarationSyntax outer => [outer.Identifier],
        _ => [],
    }).Select(token => token.ValueText));

    static string ReflectionName(ISymbol symbol) => symbol.ContainingSymbol switch
    {
        INamedTypeSymbol outer => $"{ReflectionName(outer)}+{symbol.MetadataName}",
        INamespaceSymbol { IsGlobalNamespace: false } space => $"{ReflectionName(space)}.{symbol.MetadataName}",
        _ => symbol.MetadataName,
    };
}
