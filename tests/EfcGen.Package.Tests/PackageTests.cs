using System.Globalization;
using System.Text.RegularExpressions;

namespace EfcGen.Package.Tests;

/// <summary>The packages as a user meets them. Each run of dotnet takes seconds, so a test is a whole story.</summary>
public class PackageTests(Feed feed) : IClassFixture<Feed>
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

    [Fact]
    public void One_reference_gives_twins_that_run_and_the_same_C_as_the_tool()
    {
        var project = feed.Project("App", "EfcGen.Verification", """
            <TargetFrameworks>net8.0;net10.0</TargetFrameworks>
            <OutputType>Exe</OutputType>
            <CheckForOverflowUnderflow>true</CheckForOverflowUnderflow>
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
            ["pump_q15.c", "pump_q15.h", "pump_q15.json", "pump_q31.c", "pump_q31.h", "pump_q31.json"], Names(project, "generated"));
        Assert.All(
            Programs.Succeed(project, "dotnet", "bin/Debug/net10.0/App.dll").Split(' '),
            error => Assert.InRange(double.Parse(error, CultureInfo.InvariantCulture), 1e-12, 1e-5));

        Programs.Succeed(
            feed.Folder.Path, "dotnet", "tool", "install", "EfcGen.Tool", "--tool-path", "tools", "--version", Feed.Version);
        Programs.Succeed(project, feed.Folder.PathOf("tools/efcgen"), "generate", "Pump.cs", "-o", "by tool");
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

        // One design is renamed and the other broken: its error is the only one, and only current C remains, though the
        // list of what was written has lost the broken design, as in a fresh checkout.
        var ledger = Path.Combine(project, "obj", "Filters.EfcGen.written");
        File.WriteAllLines(ledger, File.ReadAllLines(ledger).Where(path => !path.Contains("other", StringComparison.Ordinal)));
        Write("A.cs", "Renamed");
        Write("B.cs", "Other", step: "x");
        var failed = Programs.Run(project, "dotnet", "build", "--no-restore", "-nodeReuse:false");
        Assert.Equal(["EFC0201"], Regex.Matches(failed.Output, @"error (\w+)").Select(error => error.Groups[1].Value).Distinct());
        Assert.Equal(["mine_q15.c", "renamed_q15.c", "renamed_q15.h", "renamed_q15.json"], Names(project, Output));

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
        Programs.Succeed(feed.Folder.Path, "dotnet", "tool", "install", "EfcGen.Tool", "--tool-path", home.PathOf("tools"),
            "--version", Feed.Version);
        string Efcgen(string folder, string line) => Programs.Succeed(folder, home.PathOf("tools/efcgen"), line.Split(' '));
        var work = Directory.CreateDirectory(home.PathOf("my work")).FullName;

        Assert.Contains("dotnet build Fan",
            Efcgen(work, "new Fan --r 4.7 --l 11e-3 --flux 0.09 --rate 16000 --max-current 3.3 --max-voltage 400"));
        Dotnet(work, "build", "Fan", "-warnaserror", $"-p:RestorePackagesPath={home.PathOf("cache")}");

        Assert.Contains("fan_q15.h", Names(work, "Fan/generated"));
        Efcgen(work, "generate Fan -o Fan/generated --check");
        Efcgen(work, "verify Fan");
    }

    static void Dotnet(string project, params string[] arguments) =>
        Programs.Succeed(project, "dotnet", [.. arguments, "-nodeReuse:false"]);

    static List<string> Names(string project, string folder) =>
        [.. new DirectoryInfo(Path.Combine(project, folder)).GetFiles().Select(file => file.Name).Order(StringComparer.Ordinal)];
}
