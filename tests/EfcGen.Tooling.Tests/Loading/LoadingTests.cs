using System.Text;
using EfcGen.Compiler.Graph;
using EfcGen.Tooling.Loading;
using EfcGen.Tooling.Shell;

namespace EfcGen.Tooling.Tests.Loading;

public sealed class LoadingTests : IDisposable
{
    readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void The_rehearsal_runs_through_to_an_assembly() => Assert.True(Rehearsal.Run());

    [Theory]
    [InlineData("(", ")")]
    [InlineData("Math.Abs(", ")")]
    [InlineData("new[] { ", " }[0]")]
    public void Brackets_nested_past_the_limit_are_refused_before_they_are_parsed(string open, string close)
    {
        var nest = string.Concat(Enumerable.Repeat(open, 20_000).Append("x").Concat(Enumerable.Repeat(close, 20_000)));
        var result = CommandLine.Run("generate", folder.Write("Scaler.cs", Designs.Scaler(result: nest)), "-o", folder.PathOf("out"));

        Assert.Equal(1, result.ExitCode);
        Assert.Matches(@"Scaler.cs\(6,\d+\): error EFC0111: Brackets", result.Errors);
    }

    [Fact]
    public void A_file_gets_the_implicit_usings_and_may_hold_a_program_that_uses_its_twins()
    {
        var source = Designs.Scaler(result: "Math.Abs(x) / 2")
            .Replace("using EfcGen;", "using EfcGen; Console.WriteLine(new Scaler.Q15());");

        Assert.Equal(0.25, Step(folder.Write("a b/Scaler.cs", source), -0.5), 3);
    }

    [Theory]
    [InlineData("using Fixed = EfcGen.FixedPointAttribute;", "Fixed")]
    [InlineData("using FixedAttribute = EfcGen.FixedPointAttribute;", "Fixed")]
    [InlineData("using Outer = EfcGen.FixedPointAttribute; namespace N; using Inner = Outer;", "Inner")]
    [InlineData("using E = EfcGen;", "E::FixedPoint")]
    public void The_attribute_may_be_written_through_an_alias(string usings, string attribute)
    {
        var source = usings + Designs.Scaler().Replace("[FixedPoint", $"[{attribute}");

        Assert.Equal(0.25, Step(folder.Write("Scaler.cs", source), 0.5), 3);
    }

    [Fact]
    public void An_unrestored_project_gives_its_own_sources_usings_and_constants_whatever_else_it_holds()
    {
        folder.Write("a b/App.csproj", """
            <Project Sdk="Microsoft.NET.Sdk">
              <PropertyGroup>
                <TargetFrameworks>net8.0;net10.0</TargetFrameworks>
                <DefineConstants>$(DefineConstants);QUARTER</DefineConstants>
              </PropertyGroup>
              <ItemGroup>
                <PackageReference Include="xunit" Version="2.9.3" />
                <Using Include="Xunit" />
                <Using Include="System.Math" Static="true" />
                <Using Include="Parts" />
                <Using Include="EfcGen.FixedPointAttribute" Alias="Fixed" />
                <Compile Remove="Old.cs" />
                <Compile Include="../Shared.cs" />
              </ItemGroup>
            </Project>
            """);
        folder.Write("a b/Old.cs", "not C#");
        folder.Write(
            "a b/Program.cs", "using Xunit.Sdk; Assert.True(true); class Tests { [Fact] public void Runs() => new Scaler(); }");
        folder.Write("a b/Scaler.cs", Designs.Scaler(result: "Abs(x).Scaled()").Replace("[FixedPoint", "[Fixed"));
        folder.Write("Shared.cs", """
            namespace Parts;
            static class Extensions { public static double Scaled(this double x) => Gain.Value * x; }
            #if QUARTER && NET8_0_OR_GREATER
            static class Gain { public const double Value = 0.25; }
            #endif
            """);

        Assert.Equal(0.125, Step(folder.PathOf("a b"), -0.5), 3);
        Assert.False(Directory.Exists(folder.PathOf("a b/obj")));
    }

    [Fact]
    public void A_design_may_take_a_constant_from_another_project()
    {
        const string Project =
            """<Project Sdk="Microsoft.NET.Sdk"><PropertyGroup><TargetFramework>net10.0</TargetFramework></PropertyGroup>""";
        folder.Write("Data/Data.csproj", Project + "</Project>");
        folder.Write("Data/Board.cs", "namespace Data; public static class Board { public const double Gain = 0.75; }");
        folder.Write("App/Scaler.cs", "using Data;" + Designs.Scaler(result: "Board.Gain * x"));
        var app = folder.Write(
            "App/App.csproj", Project + """<ItemGroup><ProjectReference Include="../Data/Data.csproj" /></ItemGroup></Project>""");

        Assert.Equal(0.375, Step(app, 0.5), 3);
    }

    [Fact]
    public void One_of_several_designs_is_chosen_by_name_and_the_others_may_be_wrong()
    {
        var path = folder.Write(
            "Two.cs", $"namespace N {{ {Designs.Scaler("Half")} }} namespace M {{ {Designs.Scaler("Broken", "y")} }}");

        Assert.Equal(0.25, Step(path, 0.5, "half"), 3);
        Assert.EndsWith("--design: M.Broken, N.Half.", Assert.Throws<UsageException>(() => Step(path, 0)).Message);
        Assert.EndsWith("Did you mean 'Half'?", Assert.Throws<UsageException>(() => Step(path, 0, "Hlaf")).Message);
    }

    [Theory]
    [InlineData("0.5 * y", "(6,54): error CS0103: ")]
    [InlineData("0.5 *", "(6,53): error CS1525: ")]
    [InlineData("Math.ILogB(x)", "(6,48): error EFC01")]
    public void An_error_is_printed_as_the_compiler_prints_it(string result, string expected)
    {
        var path = folder.Write("Scaler.cs", Designs.Scaler(result: result));

        Assert.StartsWith(path + expected, Assert.Throws<DesignException>(() => Step(path, 0)).Errors[0]);
    }

    [Theory]
    [InlineData("utf-16")]
    [InlineData("latin1")]
    public void A_file_may_be_in_any_encoding_that_the_compiler_reads(string encoding)
    {
        File.WriteAllText(folder.PathOf("A.cs"), Designs.Scaler("Lüfter"), Encoding.GetEncoding(encoding));

        Assert.Equal("Lüfter", DesignLoader.LoadOne(DesignSources.Open(folder.PathOf("A.cs"))).Name);
    }

    [Theory]
    [InlineData("notes.txt", "text", "is not a design")]
    [InlineData("Empty.cs", "class Plain { }", "no class has the attribute")]
    [InlineData("Image.cs", "\0\0\0\0\0\0", "binary file")]
    [InlineData("Bad.csproj", "<Project", "MSBuild cannot read")]
    public void What_is_no_design_is_refused_with_the_reason(string name, string text, string reason) =>
        Assert.Contains(reason, Assert.Throws<UsageException>(() => Step(folder.Write(name, text), 0)).Message);

    static double Step(string path, double x, string? name = null)
    {
        var result = new double[1];
        DesignLoader.LoadOne(DesignSources.Open(path), name).CreateTwin(NumberFormat.Q15).Run([x], result);
        return result[0];
    }
}
