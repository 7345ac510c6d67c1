using System.Globalization;
using EfcGen.Build;
using EfcGen.Generator;
using EfcGen.Tooling.Loading;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.Text;

namespace EfcGen.Compiler.Tests.Generator;

public class DesignGeneratorTests
{
    const string Lag = """
        [FixedPoint] public partial class Lag
        {
            double y;
            public double Step([Input(1)] double x) => y += Gains.Lag * (x - y);
        }

        """;

    const string Gains = "static class Gains { public const double Lag = 0.25; }\n";
    const string Runaway =
        "[FixedPoint] public partial class Runaway { double y; public double Step([Input(1)] double x) => y += x; }\n";
    const string Clock =
        "[FixedPoint] public partial class Clock { public double Step([Input(1)] double x) => x * DateTime.Now.Second; }\n";

    GeneratorDriver driver = CSharpGeneratorDriver.Create(
        [new DesignGenerator().AsSourceGenerator()],
        parseOptions: new(LanguageVersion.Latest),
        driverOptions: new(IncrementalGeneratorOutputKind.None, trackIncrementalGeneratorSteps: true));

    GeneratorRunResult Result => driver.GetRunResult().Results.Single();

    IEnumerable<string> FileNames =>
        Parcel.Unwrap(Result.GeneratedSources.Single(source => source.HintName == Parcel.FileName).SourceText.ToString().Split('\n'))!
            .Files.Select(file => file.Name);

    [Theory]
    [InlineData(Lag + Gains + "class Unrelated { }")]
    [InlineData("// A new comment moves every line.\n" + Lag + Gains)]
    public void An_edit_that_changes_no_design_reruns_neither_the_costly_stages_nor_any_output(string edited)
    {
        Run(Lag + Gains);
        Run(edited);
        var steps = Result.TrackedSteps[DesignGenerator.CompileStep].Concat(Result.TrackedOutputSteps.Values.SelectMany(each => each));
        Assert.Equal(
            [IncrementalStepRunReason.Cached], steps.SelectMany(step => step.Outputs).Select(output => output.Reason).Distinct());
    }

    [Fact]
    public void An_edit_to_a_constant_in_another_class_compiles_the_design_again()
    {
        Run(Lag + Gains);
        Run(Lag + Gains.Replace("0.25", "0.125", StringComparison.Ordinal));
        Assert.Equal(
            IncrementalStepRunReason.Modified, Result.TrackedSteps[DesignGenerator.CompileStep].Single().Outputs.Single().Reason);
    }

    [Fact]
    public void A_cached_refusal_follows_its_expression_when_the_source_moves()
    {
        Run(Runaway);
        var before = Assert.Single(Result.Diagnostics).Location.GetLineSpan().StartLinePosition;
        Run("\n\n" + Runaway);
        Assert.Equal(
            IncrementalStepRunReason.Cached, Result.TrackedSteps[DesignGenerator.CompileStep].Single().Outputs.Single().Reason);
        Assert.Equal(
            new(before.Line + 2, before.Character), Assert.Single(Result.Diagnostics).Location.GetLineSpan().StartLinePosition);
    }

    [Fact]
    public void One_bad_design_hides_neither_the_errors_nor_the_output_of_the_others()
    {
        var compilation = Run(Clock + Runaway + Lag + Gains + "record User(Clock.Q15 A, Runaway.Q31 B, Lag.Q15 C);");
        Assert.Equal(2, Result.Diagnostics.Length);
        Assert.All(Result.Diagnostics,
            error => Assert.Equal($"docs/diagnostics.md#{error.Id}", error.Descriptor.HelpLinkUri, ignoreCase: true));
        Assert.Equal(["lag_q15.h", "lag_q15.c", "lag_q15.json", "lag_q31.h", "lag_q31.c", "lag_q31.json"], FileNames);
        Assert.DoesNotContain(compilation.GetDiagnostics(), each => each.Severity == DiagnosticSeverity.Error);
    }

    [Fact]
    public void Designs_with_one_name_in_C_are_both_refused()
    {
        Run($"namespace A {{ {Lag} }} namespace B {{ {Lag.Replace("class Lag", "class LAG", StringComparison.Ordinal)} }} {Gains}");
        Assert.Equal(["EFC0401", "EFC0401"], Result.Diagnostics.Select(error => error.Id));
        Assert.Contains(
            "'A.Lag' and 'B.LAG'", Result.Diagnostics[0].GetMessage(CultureInfo.InvariantCulture), StringComparison.Ordinal);
        Assert.Empty(FileNames);
    }

    [Fact]
    public void A_crash_of_a_stage_is_an_error_at_the_design()
    {
        var design = TestDesign.Compile(Lag + Gains).Loaded.Design;
        var outcome = Outcome.Of(new(design with { Nodes = [] }, placeholders: null), CancellationToken.None);
        var problem = Assert.Single(outcome.Problems);
        Assert.Equal(("EFC0901", design.Place), (problem.Rule.Id, problem.Place));
    }

    [Theory]
    [InlineData(NullableContextOptions.Enable)]
    [InlineData(NullableContextOptions.Disable)]
    public void Twins_draw_no_warning_whatever_their_names_and_the_project_s_options(NullableContextOptions nullable)
    {
        var compilation = Run(
            Emit.AwkwardDesigns.Source, DesignSources.Library.WithNullableContextOptions(nullable).WithWarningLevel(9999));
        var documented = compilation.SyntaxTrees.Select(tree =>
            CSharpSyntaxTree.ParseText(tree.GetText(), new(LanguageVersion.CSharp12, DocumentationMode.Diagnose), tree.FilePath));
        Assert.Empty(Result.Diagnostics);
        Assert.Empty(compilation.RemoveAllSyntaxTrees().AddSyntaxTrees(documented).GetDiagnostics()
            .Where(each => each.Severity >= DiagnosticSeverity.Warning && each.Location.SourceTree?.FilePath != "Design.cs"));
    }

    Compilation Run(string source, CSharpCompilationOptions? options = null)
    {
        var sources = DesignSources.FromText(SourceText.From("using EfcGen;\n" + source), "Design.cs");
        var compilation = Libraries.Compile(sources with { Options = options ?? sources.Options }, sources.Trees, []);
        driver = driver.RunGeneratorsAndUpdateCompilation(compilation, out var updated, out _);
        return updated;
    }
}
