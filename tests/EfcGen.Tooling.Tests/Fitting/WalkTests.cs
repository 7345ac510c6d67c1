using System.Text.RegularExpressions;
using static System.FormattableString;

namespace EfcGen.Tooling.Tests.Fitting;

public class WalkTests
{
    /// <summary>The design, the commands and the diff are those of the manual's page.</summary>
    [SkippableFact]
    public void Equations_and_a_log_go_through_fit_to_verified_C()
    {
        using var folder = new TempFolder();
        var page = File.ReadAllText(Repository.PathOf("docs", "fit.md"));
        string Sample(string language) => Regex.Match(page, $"```{language}\n(.*?)\n```", RegexOptions.Singleline).Groups[1].Value;
        var design = folder.Write("Tracker.cs", $"using EfcGen;\n{Sample("csharp")}\n");
        Assert.Contains("EFC0201", CommandLine.Run("generate", design, "-o", folder.PathOf("firmware")).Errors);

        // An encoder in degrees, which speeds up to 900 rad/s in 0.2 s and stays there.
        static double Degrees(double t) => double.RadiansToDegrees(t < 0.2 ? 2250 * t * t : 900 * (t - 0.1)) % 360;
        var log = folder.Write(
            "run.csv", "Time (ms);Angle (deg)\n"
                + string.Concat(Enumerable.Range(0, 4000).Select(k => Invariant($"{k / 10.0};{Degrees(k / 1e4)}\n"))));
        foreach (var words in Sample("sh").Split('\n').Select(line => line.Split(' ')[1..]))
        {
            CommandLine.Succeed([.. words.Select(word => word.Contains('.') || word == "firmware" ? folder.PathOf(word) : word)]);
        }

        Assert.Contains(Sample("diff").Split("\n+")[1], File.ReadAllText(design));

        Programs.Require("gcc");
        CommandLine.Succeed("verify", design, "--trace", log, "--format", "q15", "--vectors", folder.PathOf("firmware"));
        Programs.Succeed(folder.PathOf("firmware"), "gcc", "tracker_q15_selftest.c", "tracker_q15.c", "-o", "check");
        Programs.Succeed(folder.Path, folder.PathOf("firmware/check"));
    }
}
