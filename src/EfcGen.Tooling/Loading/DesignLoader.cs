using System.Reflection;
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
    public static IReadOnlyList<LoadedDesign> Load(DesignSources sources, string? name = null) =>
        LoadEach(sources, DesignClasses.In(sources, name)).OrThrow();

    /// <summary>The same, for a command that works on one design at a time.</summary>
    public static LoadedDesign LoadOne(DesignSources sources, string? name = null) =>
        LoadEach(sources, [DesignClasses.One(sources, name)]).OrThrow()[0];

    /// <summary>As the build does, goes on past a design with errors.</summary>
    public static Loaded LoadEach(DesignSources sources, List<TypeDeclarationSyntax> classes)
    {
        if (Errors.Of(sources.Trees.SelectMany(tree => tree.GetDiagnostics()), []) is [_, ..] syntaxErrors)
        {
            return new([], syntaxErrors);
        }

        var slice = SourceSlice.Reaching(classes, sources.Trees);
        var wanted = classes.ConvertAll(DesignClasses.NameOf);
        if (sources.FindLibraries is null)
        {
            return Compile(sources, slice, wanted, []);
        }

        var alone = Compile(sources, SourceSlice.WithoutUnknownUsings(Libraries.Compile(sources, slice, [])), wanted, []);
        if (!alone.Errors.Any(error => error.Contains("error CS", StringComparison.Ordinal)))
        {
            return alone;
        }

        try
        {
            return Compile(sources, slice, wanted, sources.FindLibraries());
        }
        catch (UsageException failure)
        {
            // The project cannot be restored either, but the errors in hand are still the likelier fault.
            return alone with { Errors = [.. alone.Errors, $"That is without the project's other references. {failure.Message}"] };
        }
    }

    // A design that a wanted one only mentions is compiled too, since its twins may be what is mentioned.
    static Loaded Compile(
        DesignSources sources, IReadOnlyList<SyntaxTree> trees, List<string> wanted, IReadOnlyList<string> libraries)
    {
        var compilation = Libraries.Compile(sources, trees, libraries);
        var problems = new List<Problem>();
        var compiled = new Dictionary<string, (INamedTypeSymbol Type, Design Design, CompiledDesign Result)>();
        foreach (var declaration in DesignClasses.In(trees))
        {
            var type = compilation.GetSemanticModel(declaration.SyntaxTree).GetDeclaredSymbol(declaration)!;
            try
            {
                if (type.GetAttributes().Any(each => each.AttributeClass?.ToDisplayString() == typeof(FixedPointAttribute).FullName))
                {
                    var design = Pipeline.Read(compilation, type);
                    design = design with { Formats = [.. design.Formats.Union(sources.ExtraFormats)] };
                    compiled[DesignClasses.NameOf(declaration)] = (type, design, Pipeline.Compile(design));
                }
            }
            catch (RefusalException refusal)
            {
                problems.AddRange(refusal.Problems);
            }
        }

        var collisions = Pipeline.Collisions([.. compiled.Values.Select(each => each.Design)]);
        problems.AddRange(collisions.Select(each => each.Problem));
        var whole = compilation.AddSyntaxTrees(compiled.Values.Select(each =>
            CSharpSyntaxTree.ParseText(each.Result.Twins.Text, (CSharpParseOptions)trees[0].Options, each.Result.Twins.Name)));
        var errors = Errors.Of(trees.SelectMany(tree => whole.GetSemanticModel(tree).GetDiagnostics()), problems);

        var assembly = new Lazy<Assembly>(() => Libraries.Load(whole, libraries));
        var designs = wanted.Where(compiled.ContainsKey).Select(name => compiled[name])
            .Where(each => !collisions.Any(collision => ReferenceEquals(collision.Design, each.Design)))
            .Select(each => new LoadedDesign(
                each.Design, each.Result, new(() => assembly.Value.GetType(ReflectionName(each.Type), true)!))
            {
                Plain = new(() => new Draft(compilation, each.Type, each.Design).Plain()),
                Warnings = [.. sources.Warnings, .. Warnings.Of(each.Result.Warnings, Severity.Warning, compilation)],
                Messages = Warnings.Of(each.Result.Warnings, Severity.Info, compilation),
            })
            .ToList();
        return designs.Count + errors.Count > 0 ? new(designs, errors) : throw DesignClasses.None();
    }

    static string ReflectionName(ISymbol symbol) => symbol.ContainingSymbol switch
    {
        INamedTypeSymbol outer => $"{ReflectionName(outer)}+{symbol.MetadataName}",
        INamespaceSymbol { IsGlobalNamespace: false } space => $"{ReflectionName(space)}.{symbol.MetadataName}",
        _ => symbol.MetadataName,
    };
}
