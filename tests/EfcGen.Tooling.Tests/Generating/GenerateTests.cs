namespace EfcGen.Tooling.Tests.Generating;

public sealed class GenerateTests : IDisposable
{
    static readonly string[] Q15Files = ["scaler_q15.c", "scaler_q15.h", "scaler_q15.json"];

    readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void Only_files_whose_text_has_changed_are_written()
    {
        Generate(Designs.Scaler());
        var longAgo = new DateTime(2001, 1, 1, 0, 0, 0, DateTimeKind.Utc);
        Array.ForEach(Q15Files, name => File.SetLastWriteTimeUtc(folder.PathOf($"out/{name}"), longAgo));
        File.AppendAllText(folder.PathOf("out/scaler_q15.h"), "edited");

        Assert.Equal(0, Generate(Designs.Scaler()).ExitCode);

        Assert.Equal(Q15Files, Files());
        Assert.Equal([true, false, true], Q15Files.Select(name => File.GetLastWriteTimeUtc(folder.PathOf($"out/{name}")) == longAgo));
    }

    [Fact]
    public void Dump_lists_the_programs_and_replaces_only_its_own_files()
    {
        string[] dump = ["--dump", folder.PathOf("dump")];
        Generate(Designs.Scaler(), dump);

        Assert.Equal(0, Generate(Designs.Scaler(result: "x * x"), dump).ExitCode);
        Assert.Contains("= multiply real n", File.ReadAllText(folder.PathOf("dump/scaler.real.txt")));
        Assert.Contains("= multiply i32 %", File.ReadAllText(folder.PathOf("dump/scaler_q15.fixed.txt")));

        File.WriteAllText(folder.PathOf("dump/scaler.real.txt"), "my notes");
        Assert.Equal(2, Generate(Designs.Scaler(), dump).ExitCode);
        Assert.Equal("my notes", File.ReadAllText(folder.PathOf("dump/scaler.real.txt")));
    }

    [Fact]
    public void Check_fails_for_a_missing_a_changed_and_a_left_over_file_and_writes_nothing()
    {
        Assert.Equal(1, Generate(Designs.Scaler(), "--check").ExitCode);
        Assert.False(Directory.Exists(folder.PathOf("out")));

        Generate(Designs.Scaler());
        var changed = Generate(Designs.Scaler(result: "x * x"), "--check");
        var leftOver = Generate(Designs.Scaler(formats: "Format.Q31"), "--check");
        var wrong = Generate(Designs.Scaler(result: "y"), "--check");

        Assert.Equal([1, 1, 1], [changed.ExitCode, leftOver.ExitCode, wrong.ExitCode]);
        Assert.Contains("scaler_q15.c is out of date", changed.Output);
        Assert.Contains("scaler_q15.c is no longer generated", leftOver.Output);
        Assert.Equal(0, Generate(Designs.Scaler(), "--check").ExitCode);
    }

    [Fact]
    public void A_checkout_with_CRLF_is_up_to_date_and_stays_as_it_is()
    {
        Generate(Designs.Scaler());
        Array.ForEach(
            Q15Files, name => folder.Write($"out/{name}", File.ReadAllText(folder.PathOf($"out/{name}")).ReplaceLineEndings("\r\n")));
        var source = Designs.Scaler().ReplaceLineEndings("\r\n");

        Assert.Equal(0, Generate(source, "--check").ExitCode);
        Assert.DoesNotContain("wrote", Generate(source).Output);
    }

    [Fact]
    public void A_port_whose_scale_changes_is_announced_once()
    {
        Generate(Designs.Scaler());

        var (changed, again) = (Generate(Designs.Scaler(result: "4 * x")), Generate(Designs.Scaler(result: "4 * x")));

        Assert.Equal((0, ""), (changed.ExitCode, again.Errors));
        Assert.Contains(
            "warning EFC0540: The output 'result' was int16_t at 1.52587890625E-05 a count, and is now int16_t at 0.0001220703125 a count.",
            Assert.Single(changed.Errors.Split('\n', StringSplitOptions.RemoveEmptyEntries)));
    }

    [Fact]
    public void A_file_is_read_as_the_project_beside_it_builds_it_or_with_a_warning()
    {
        var source = Designs.Scaler(result: "\n#if LOUD\nGains.Loud * x\n#else\nx\n#endif\n");
        folder.Write("Gains.cs", Designs.Scaler("Other") + "static class Gains { public const double Loud = 8; }");
        var project = folder.Write("Fan.csproj", """
            <Project Sdk="Microsoft.NET.Sdk">
              <PropertyGroup><TargetFramework>net8.0</TargetFramework><DefineConstants>LOUD</DefineConstants></PropertyGroup>
              <ItemGroup><PackageReference Include="EfcGen" Version="0.1.0" /></ItemGroup>
            </Project>
            """);

        Assert.Contains("The project uses EfcGen 0.1.0", Generate(source).Errors);
        Assert.Equal(Q15Files, Files());
        Assert.Equal(8, Twins.Manifest.Parse(File.ReadAllText(folder.PathOf("out/scaler_q15.json"))).Outputs[0].Max, 0.01);

        File.WriteAllText(project, "<Project");
        Assert.Contains("warning EFC0541: This file was read without its project", Generate(source).Errors);
    }

    [Fact]
    public void A_format_that_is_dropped_loses_its_files()
    {
        Generate(Designs.Scaler(formats: "Format.Q15 | Format.Float32"));
        Generate(Designs.Scaler());

        Assert.Equal(Q15Files, Files());
    }

    [Fact]
    public void Files_under_another_name_stay_and_are_pointed_out_once_and_by_every_check()
    {
        Generate(Designs.Scaler("OldName"));
        folder.Write("out/mine_q15.h", "/* The user's own. */");

        var (first, second, check) = (Generate(Designs.Scaler()), Generate(Designs.Scaler()), Generate(Designs.Scaler(), "--check"));

        Assert.Equal(["mine_q15.h", "old_name_q15.c", "old_name_q15.h", "old_name_q15.json", .. Q15Files], Files());
        Assert.All([first, check], run => Assert.Contains("also holds files generated for old_name, which", run.Errors));
        Assert.Equal(("", 0), (second.Errors, check.ExitCode));
    }

    [Theory]
    [InlineData("Math.Log(x)")]
    [InlineData("x +")]
    public void A_design_with_errors_keeps_its_files(string result)
    {
        Generate(Designs.Scaler("Other"));
        Generate(Designs.Scaler());
        folder.Write("out/scaler_q31.c", "/* The user's own. */");

        Assert.Equal(1, Generate(Designs.Scaler(result: result)).ExitCode);

        Assert.Equal(["other_q15.c", "other_q15.h", "other_q15.json", .. Q15Files, "scaler_q31.c"], Files());
    }

    [Theory]
    [InlineData("Bad", "Math.Log(x)", "Worse")]
    [InlineData("Twin", "x", "TWIN")]
    public void Refused_designs_do_not_keep_a_good_one_from_being_written(string first, string result, string second)
    {
        var others = $"namespace A {{ {Designs.Scaler(first, result)} }} namespace B {{ {Designs.Scaler(second, result)} }}";

        var run = Generate(Designs.Scaler() + others);

        Assert.Equal((1, 2), (run.ExitCode, run.Errors.Split("error EFC").Length - 1));
        Assert.Equal(Q15Files, Files());
    }

    ProgramResult Generate(string source, params string[] options) =>
        CommandLine.Run(["generate", folder.Write("Design.cs", source), "-o", folder.PathOf("out"), .. options]);

    IEnumerable<string?> Files() => Directory.GetFiles(folder.PathOf("out")).Select(Path.GetFileName).Order(StringComparer.Ordinal);
}
