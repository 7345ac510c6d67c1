using EfcGen.Compiler.Diagnostics;
using EfcGen.Compiler.Frontend;
using EfcGen.Compiler.Graph;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace EfcGen.Compiler.Tests;

/// <summary>Runs the frontend alone. The sources may leave out their usings.</summary>
internal static class Designs
{
    static readonly string[] Framework =
    [
        "System.Private.CoreLib", "System.Runtime", "System.Linq", "System.Collections", "System.Collections.Immutable",
        "System.Memory", "System.Console",
    ];

    static readonly string[] Usings = ["System", "System.Collections.Generic", "System.Linq", "EfcGen", "EfcGen.Blocks"];

    static readonly CSharpCompilation Empty = CSharpCompilation.Create(
        "Designs",
        [CSharpSyntaxTree.ParseText(string.Concat(Usings.Select(name => $"global using {name};")))],
        Framework.Select(System.Reflection.Assembly.Load).Append(typeof(Angle).Assembly)
            .Select(each => MetadataReference.CreateFromFile(each.Location)),
        new(OutputKind.DynamicallyLinkedLibrary, allowUnsafe: true));

    /// <summary>The first design in <paramref name="source"/>.</summary>
    public static Design Read(string source) => Read(Compile(source));

    public static Design Read(Compilation compilation)
    {
        var tree = compilation.SyntaxTrees.Last();
        var marked = tree.GetRoot().DescendantNodes(node => node is not StatementSyntax).OfType<TypeDeclarationSyntax>()
            .First(type => type.AttributeLists.ToString().Contains("FixedPoint", StringComparison.Ordinal));
        return DesignReader.Read(compilation, compilation.GetSemanticModel(tree).GetDeclaredSymbol(marked)!, CancellationToken.None);
    }

    /// <summary>The source of a design named D with these members, after which other types may be declared.</summary>
    public static string Class(string members, string others = "") => $"[FixedPoint] public partial class D {{ {members} }} {others}";

    public static IReadOnlyList<Problem> Refusals(string source) => Assert.Throws<RefusalException>(() => Read(source)).Problems;

    public static CSharpCompilation Compile(string source) =>
        Empty.AddSyntaxTrees(CSharpSyntaxTree.ParseText(source, path: "Design.cs"));
}
