using System.Globalization;
using System.Text.RegularExpressions;

namespace EfcGen.Package.Tests;

/// <summary>The packages as a user meets them. Each run of dotnet takes seconds, so a test is a whole story.</summary>
[Collection(nameof(Feed))]
public class PackageTests(Feed feed)
{
    const string Lag = """
        using EfcGen;

        /// <summary>A lag.</summary>
        [FixedPoint(Formats = Format.Q15)]
        public partial class Lag
        {
            double y;

            /// <summary>One sample.</summary>
            public double Step([Input(1)] double x) => y += 0.5 * (x - y);
        }
        """;

    // Gives the compiler, under the generator's name, a file that it cannot load.
    const string Spoil = """
        <Project>
          <Target Name="Spoil" BeforeTargets="_EfcGenBeforeCompile">
            <WriteLinesToFile File="obj/EfcGen.Generator.dll" Lines="not an assembly" />
            <ItemGroup><Analyzer Remove="@(Analyzer)" /><Analyzer Include="obj/EfcGen.Generator.dll" /></ItemGroup>
          </Target>
        </Project>
        """;

    [Fact]
    public void One_reference_gives_twins_that_run_and_the_same_C_as_the_tool()
    {
        var project = feed.Project("App", "EfcGen.Verification", """
            <TargetFrameworks>net8.0;net10.0</TargetFrameworks>
            <OutputType>Exe</OutputType>
            <CheckForOverflowUnderflow>true</CheckForOverflowUnderflow>
            <EfcGenLive>true</EfcGenLive>
            """);
        File.Copy(Repository.PathOf("src", "EfcGen.Examples", "Pump.cs"), Path.Combine(project, "Pump.cs"));
        File.WriteAllText(Path.Combine(project, "Program.cs"), """
            var (design, twin, worst) = (new EfcGen.Examples.Pump(), new EfcGen.Examples.Pump.Q31(), 0.0);
            for (var k = 0; k < 2000; k++)
            {
                var v = new EfcGen.AlphaBeta(-60 * Math.Sin(0.04 * k), 60 * Math.Cos(0.04 * k));
                worst = Math.Max(worst, Math.Abs((design.Step(default, v) - twin.Step(default, v)).Radians));
            }

            // The quoted comma takes the package's own dependency to read.
            File.WriteAllText("run.csv", "note,i_alpha,i_beta,v_alpha,v_beta\n\"one, two\",1,2,30,40\nthree,1,2,30,40\n");
            var logged = EfcGen.Verification.Comparison.Run(twin, EfcGen.Verification.Stimulus.FromLog("run.csv"));
            Console.Write(FormattableString.Invariant($"{worst} {logged.Output("theta").Max}"));
            """);
        Dotnet(project, "build", "-warnaserror");

        Assert.Equal(
            from format in (string[])["q15", "q31"]
            from ending in (string[])[".c", ".h", ".json", "_live.c", "_live.h"]
            select $"pump_{format}{ending}",
            Names(project, "generated"));
        Assert.All(
            Programs.Succeed(project, "dotnet", "bin/Debug/net10.0/App.dll").Split(' '),
            error => Assert.InRange(double.Parse(error, CultureInfo.InvariantCulture), 1e-12, 1e-5));

        Programs.Succeed(project, feed.Tool, "generate", "Pump.cs", "-o", "by tool");
        Assert.All(Names(project, "generated"), name =>
            Assert.Equal(File.ReadAllBytes(Path.Combine(project, "generated", name)),
                File.ReadAllBytes(Path.Combine(project, "by tool", name))));
    }

    [Fact]
    public void The_build_keeps_its_files_current_and_touches_no_others()
    {
        const string Output = "firmware/gen";
        var project = feed.Project(
            "Filters", "EfcGen", $"<TargetFramework>net8.0</TargetFramework><EfcGenOutputPath>{Output}</EfcGenOutputPath>");
        string PathOf(string name) => Path.Combine(project, Output, name);
        void Write(string file, string name, string step = "0.5 * (x - y)") => File.WriteAllText(
            Path.Combine(project, file), Lag.Replace("class Lag", $"class {name}", StringComparison.Ordinal)
                .Replace("0.5 * (x - y)", step, StringComparison.Ordinal));

        Write("A.cs", "Lag");
        Write("B.cs", "Other");
        File.WriteAllText(Path.Combine(project, "User.cs"), "record User(Other.Q15 Twin) { double Run() => Twin.Step(1); }");
        Dotnet(project, "build");
        File.WriteAllText(PathOf("mine_q15.c"), "/* Not generated. */");
        var written = File.GetLastWriteTimeUtc(PathOf("lag_q15.c"));

        // A deleted file comes back, though not in an editor's background build, and the others are left alone.
        File.Delete(PathOf("lag_q15.h"));
        Dotnet(project, "msbuild", "-t:Compile", "-p:DesignTimeBuild=true", "-p:SkipCompilerExecution=true");
        Assert.False(File.Exists(PathOf("lag_q15.h")));
        Dotnet(project, "build", "--no-restore");
        Assert.True(File.Exists(PathOf("lag_q15.h")));
        Assert.Equal(written, File.GetLastWriteTimeUtc(PathOf("lag_q15.c")));

        // Visual Studio is told which files to look for.
        Assert.Contains(
            "lag_q15.h", Programs.Succeed(project, "dotnet", "msbuild", "-t:_EfcGenDeclareOutputs", "-getItem:UpToDateCheckBuilt"));

        // A generator that does not load is an error, and so is a typo. Neither removes anything, even in a rebuild.
        string Fail(params string[] options) => string.Join(' ', Regex
            .Matches(Programs.Run(project, "dotnet", ["build", "--no-restore", "-nodeReuse:false", .. options]).Output, @"error (\w+)")
            .Select(error => error.Groups[1].Value).Distinct());
        var before = Names(project, Output);
        File.WriteAllText(Path.Combine(project, "User.cs"), "");
        Assert.Equal(
            "EFC0601", Fail("--no-incremental", $"-p:CustomAfterMicrosoftCommonTargets={feed.Folder.Write("spoil.targets", Spoil)}"));
        File.WriteAllText(Path.Combine(project, "User.cs"), "class Typo {");
        Assert.Equal("CS1513", Fail());
        Assert.Equal(before, Names(project, Output));

        // One design is renamed and the other broken: its error is the only one, and the good one gets its C.
        File.WriteAllText(Path.Combine(project, "User.cs"), "record User(Other.Q15 Twin) { double Run() => Twin.Step(1); }");
        Write("A.cs", "Renamed");
        Write("B.cs", "Other", step: "x");
        Assert.Equal("EFC0201", Fail());
        Assert.Equal([.. before, "renamed_q15.c", "renamed_q15.h", "renamed_q15.json"], Names(project, Output));

        // Once it is mended, the old name's files go, and the new scale of its output is announced.
        Write("B.cs", "Other", step: "0.5 * (4 * x - y)");
        Assert.Contains(
            "warning EFC0540: The output 'result' was", Programs.Succeed(project, "dotnet", "build", "--no-restore", "-nodeReuse:false"));
        Assert.DoesNotContain("lag_q15.c", Names(project, Output));

        // A file that the user has put in the place of one of ours stops the build, and outlives a clean.
        Write("B.cs", "Other");
        File.WriteAllText(PathOf("renamed_q15.c"), "/* Mine now. */");
        Assert.Matches(
            "error.*would overwrite.*renamed_q15.c", Programs.Run(project, "dotnet", "build", "--no-restore", "-nodeReuse:false").Output);
        Dotnet(project, "clean");
        Assert.Equal(["mine_q15.c", "renamed_q15.c"], Names(project, Output));
        Assert.Equal("/* Mine now. */", File.ReadAllText(PathOf("renamed_q15.c")));
    }

    [Fact]
    public void The_installed_tool_makes_a_project_that_builds_with_no_feed_at_all_and_passes_verify()
    {
        using var home = new TempFolder();
        home.Write("nuget.config", "<configuration><packageSources><clear /></packageSources></configuration>");
        string Efcgen(string folder, string line) => Programs.Succeed(folder, feed.Tool, line.Split(' '));
        var work = Directory.CreateDirectory(home.PathOf("my work")).FullName;

        Assert.Contains("dotnet build Fan",
            Efcgen(work, "new Fan --r 4.7 --l 11e-3 --flux 0.09 --rate 16000 --max-current 3.3 --max-voltage 400"));
        Dotnet(work, "build", "Fan", "-warnaserror", $"-p:RestorePackagesPath={home.PathOf("cache")}");

        Assert.Contains("fan_q15.h", Names(work, "Fan/generated"));
        Efcgen(work, "verify Fan");
    }

    static void Dotnet(string project, params string[] arguments) =>
        Programs.Succeed(project, "dotnet", [.. arguments, "-nodeReuse:false"]);

    static List<string> Names(string project, string folder) =>
        [.. new DirectoryInfo(Path.Combine(project, folder)).GetFiles().Select(file => file.Name).Order(StringComparer.Ordinal)];
}
