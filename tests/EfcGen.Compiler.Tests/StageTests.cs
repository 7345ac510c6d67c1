using Microsoft.CodeAnalysis.CSharp;

namespace EfcGen.Compiler.Tests;

public class StageTests
{
    /// <summary>Each folder of the compiler, and the others that it may use.</summary>
    static readonly Dictionary<string, string[]> MayUse = new()
    {
        ["Diagnostics"] = [],
        ["Graph"] = ["Diagnostics"],
        ["Frontend"] = ["Diagnostics", "Graph", "CodeAnalysis"],
        ["Ranges"] = ["Diagnostics", "Graph"],
        ["Integer"] = ["Graph"],
        ["Scaling"] = ["Graph", "Integer"],
        ["Functions"] = ["Graph", "Integer", "Scaling"],
        ["Lowering"] = ["Diagnostics", "Graph", "Ranges", "Integer", "Scaling", "Functions"],
        ["Measuring"] = ["Graph", "Integer", "Scaling", "Lowering"],
        ["Widths"] = ["Diagnostics", "Graph", "Ranges", "Integer", "Scaling", "Lowering", "Measuring", "Selection"],
        ["ErrorAnalysis"] = ["Graph", "Ranges", "Integer", "Scaling", "Lowering"],
        ["Selection"] = ["Graph", "Integer"],
        ["Proof"] = ["Diagnostics", "Graph", "Integer", "Selection"],
        ["Peepholes"] = ["Graph", "Integer", "Proof"],
        ["Emit"] = ["Diagnostics", "Graph", "Ranges", "Integer", "Selection", "Scriban"],
    };

    static readonly string Compiler = Repository.PathOf("generators", "EfcGen.Compiler");

    public static TheoryData<string> Stages =>
        [.. Directory.GetDirectories(Compiler).Select(folder => Path.GetFileName(folder)).Except(["bin", "obj"])];

    [Theory]
    [MemberData(nameof(Stages))]
    public void A_stage_uses_only_those_before_it(string stage)
    {
        string[] watched = [.. MayUse.Keys, "CodeAnalysis", "Scriban"];
        var used = Directory.GetFiles(Path.Combine(Compiler, stage), "*.cs", SearchOption.AllDirectories)
            .SelectMany(file => NamespacesIn(File.ReadAllText(file))).Intersect(watched);

        Assert.Empty(used.Except([stage, .. MayUse[stage]]));
    }

    [Fact]
    public void A_use_is_seen_with_or_without_a_directive() =>
        Assert.Equal(
            ["Proof", "Emit"],
            NamespacesIn("using EfcGen.Compiler.Proof; class C { Emit.Field x = Kind.Integer; }").Intersect(MayUse.Keys));

    /// <summary>Every name in a using directive, and every folder that is named before one of its types.</summary>
    static IEnumerable<string> NamespacesIn(string source)
    {
        var root = CSharpSyntaxTree.ParseText(source).GetCompilationUnitRoot();
        var heads = root.DescendantTokens().Where(token => token.GetNextToken().Text == "." && token.GetPreviousToken().Text != "."
            && token.GetNextToken().GetNextToken() is var member && File.Exists(Path.Combine(Compiler, token.Text, member.Text + ".cs")));
        return root.Usings.SelectMany(directive => directive.DescendantTokens()).Concat(heads).Select(token => token.Text);
    }
}
