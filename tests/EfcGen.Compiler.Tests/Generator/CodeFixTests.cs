using EfcGen.CodeFixes;
using EfcGen.Generator;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CodeActions;
using Microsoft.CodeAnalysis.CodeFixes;
using Microsoft.CodeAnalysis.CSharp;

namespace EfcGen.Compiler.Tests.Generator;

public class CodeFixTests
{
    const string Head = "using EfcGen; [FixedPoint(Formats = Format.Q15)] public partial class D { ";

    [Theory]
    [InlineData(
        "double last, sum; public double Step([Input(1)] double x) { sum += last; last = x; return sum; }",
        "last, sum;", "last; [Limit(-1000, 1000)] double sum;")]
    [InlineData(
        "public double Step([Input(0, 1)] double x) => 1 / x;",
        "public double", "[return: Output(Min = 0, Max = 1000)] public double")]
    [InlineData(
        "[return: Output(\"B\", Unit = \"V\")] public (double A, double B) Step([Input(0, 64)] double t) => (t, t - System.Math.Min((int)t, 63));",
        "\"V\"", "\"V\", Min = 0, Max = 1")]
    public async Task The_fix_inserts_the_attribute_that_ends_the_diagnostic(string members, string before, string after) => Assert.Equal(
        [Head + members.Replace(before, after, StringComparison.Ordinal) + " }"], await Fixed(Head + members + " }"));

    [Fact]
    public async Task The_fix_reaches_a_field_in_another_file()
    {
        const string Design = Head + "readonly Total total = new(); public double Step([Input(1)] double x) => total.Sum += x * x; }";
        Assert.Equal(
            [Design, "class Total { [EfcGen.Limit(0, 1000)] public double Sum; }"], await Fixed(Design, "class Total { public double Sum; }"));
    }

    /// <summary>The files after the one fix that is offered for their one diagnostic, as an editor would apply it.</summary>
    static async Task<string[]> Fixed(params string[] files)
    {
        using var workspace = new AdhocWorkspace();
        var project = workspace.AddProject("Designs", LanguageNames.CSharp).WithMetadataReferences(Designs.Compile("").References)
            .WithCompilationOptions(new CSharpCompilationOptions(OutputKind.DynamicallyLinkedLibrary));
        foreach (var (index, text) in files.Index())
        {
            project = project.AddDocument($"{index}.cs", text, filePath: $"{index}.cs").Project;
        }

        var (diagnostic, provider, actions) = (Assert.Single(await DiagnosticsOf(project)), new RangeFixProvider(), new List<CodeAction>());
        Assert.Contains(diagnostic.Id, provider.FixableDiagnosticIds);
        await provider.RegisterCodeFixesAsync(
            new CodeFixContext(
                project.GetDocument(diagnostic.Location.SourceTree)!, diagnostic, (action, _) => actions.Add(action), default));
        var operation = Assert.IsType<ApplyChangesOperation>(Assert.Single(await Assert.Single(actions).GetOperationsAsync(default)));
        project = operation.ChangedSolution.GetProject(project.Id)!;
        Assert.DoesNotContain(await DiagnosticsOf(project), each => each.Severity != DiagnosticSeverity.Warning);
        return await Task.WhenAll(project.Documents.Select(async document => (await document.GetTextAsync()).ToString()));
    }

    static async Task<IEnumerable<Diagnostic>> DiagnosticsOf(Project project) =>
        CSharpGeneratorDriver.Create(new DesignGenerator()).RunGenerators((await project.GetCompilationAsync())!)
            .GetRunResult().Diagnostics;
}
