using System.Globalization;
using System.Text.RegularExpressions;
using EfcGen.Compiler.Diagnostics;
using EfcGen.Compiler.Frontend;
using EfcGen.Generator;
using EfcGen.Tooling.Loading;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Text;

namespace EfcGen.Compiler.Tests;

public partial class ManualTests
{
    public static TheoryData<string, int> Samples
    {
        get
        {
            var samples = new TheoryData<string, int>();
            foreach (var page in Directory.GetFiles(Repository.PathOf("docs"), "*.md")
                .Concat(Directory.GetFiles(Repository.PathOf(), "*.md")))
            {
                Enumerable.Range(0, Sample().Count(File.ReadAllText(page))).ToList()
                    .ForEach(index => samples.Add(Path.GetRelativePath(Repository.PathOf(), page), index));
            }

            return samples;
        }
    }

    [Theory]
    [MemberData(nameof(Samples))]
    public void A_sample_builds_or_has_just_the_error_that_its_comment_names(string page, int index)
    {
        var sample = Sample().Matches(File.ReadAllText(Repository.PathOf(page)))[index].Groups[1].Value;
        var sources = DesignSources.FromText(SourceText.From(Complete(sample)), "Sample.cs");
        var trees = sources.Trees.ToList();
        if (sample.Contains("Pump", StringComparison.Ordinal) && !sample.Contains("class Pump", StringComparison.Ordinal))
        {
            var pump = File.ReadAllText(Repository.PathOf("src", "EfcGen.Examples", "Pump.cs"));
            trees.Add(DesignSources.FromText(SourceText.From("global using EfcGen.Examples;" + pump), "Pump.cs").Trees[0]);
        }

        Type[] used = [typeof(Verification.Comparison), typeof(FactAttribute), typeof(Assert)];
        CSharpGeneratorDriver.Create([new DesignGenerator().AsSourceGenerator()], parseOptions: (CSharpParseOptions)trees[0].Options)
            .RunGeneratorsAndUpdateCompilation(
                Libraries.Compile(sources, trees, used.Select(type => type.Assembly.Location)), out var built, out var refusals);

        var errors = refusals.Concat(built.GetDiagnostics()).Where(each => each.Severity == DiagnosticSeverity.Error).ToList();
        errors.AddRange(refusals.Where(each =>
            each.Severity != DiagnosticSeverity.Error && sample.Contains(each.Id, StringComparison.Ordinal)));
        Assert.True(
            errors.Select(error => error.Id).Distinct().SequenceEqual(Expected().Matches(sample).Select(match => match.Value)),
            string.Join('\n', [sample, .. errors]));
    }

    [Fact]
    public void The_page_of_diagnostics_has_one_section_for_each_rule_in_order()
    {
        var rules = typeof(Rules).GetFields()
            .Select(field => field.GetValue(null)).OfType<Rule>().OrderBy(rule => rule.Id, StringComparer.Ordinal);
        var sections = Section().Matches(File.ReadAllText(Repository.PathOf("docs", "diagnostics.md")));

        Assert.Equal(
            rules.Select(rule => (rule.Id, rule.Title)), sections.Select(section => (section.Groups[1].Value, section.Groups[2].Value)));
    }

    [Fact]
    public void The_page_on_the_language_states_the_limits_that_are_enforced()
    {
        var stated = File.ReadAllText(Repository.PathOf("docs", "language.md")).Split("## Limits")[1].Split('\n')
            .Where(line => line.StartsWith('|')).Skip(2)
            .Select(row => int.Parse(row.Split('|')[2], NumberStyles.Number, CultureInfo.InvariantCulture));

        Assert.Equal(
            [
                Limits.Operations, Limits.Work, Limits.ArrayLength, Limits.UncertainTurns, Limits.CallDepth, Limits.Nesting,
                Limits.Brackets,
                Limits.StructDepth, Limits.QueryDepth, Limits.PortLength,
            ],
            stated);
    }

    /// <summary>Puts around a sample what its page leaves out: the usings, and a class or a method.</summary>
    static string Complete(string sample)
    {
        var root = SyntaxFactory.ParseCompilationUnit(sample);
        var code = sample[root.Usings.FullSpan.End..];
        var asMembers = SyntaxFactory.ParseCompilationUnit($"class Members {{\n{code}}}");
        var body = root.Members.Any(member => member is BaseTypeDeclarationSyntax or BaseNamespaceDeclarationSyntax) ? code
            : code.TrimEnd().EndsWith(']')
                ? $"[FixedPoint] partial class Sample {{\n{code} public Angle Step(Angle angle) => angle; }}"
            : asMembers.ContainsDiagnostics || code.TrimStart().StartsWith("var ", StringComparison.Ordinal)
                ? $"class Sample {{ void Run() {{\n{code}}} }}"
            : asMembers.DescendantNodes().OfType<MethodDeclarationSyntax>().Any(method => method.Identifier.Text == "Step")
                ? $"[FixedPoint] partial class Sample {{\n{code}}}"
            : $"class Sample {{\n{code}}}";
        return $"global using EfcGen; global using EfcGen.Blocks; global using Xunit; {root.Usings.ToFullString()}{body}";
    }

    [GeneratedRegex(@"^```(?:csharp|cs)\n(.*?)^```", RegexOptions.Multiline | RegexOptions.Singleline)]
    private static partial Regex Sample();

    [GeneratedRegex(@"(?<=// (?:error|warning|info) )EFC\d{4}")]
    private static partial Regex Expected();

    [GeneratedRegex(@"^## (.*)\n\n\*\*(.*?)\.\*\*", RegexOptions.Multiline)]
    private static partial Regex Section();
}
