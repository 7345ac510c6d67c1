using System.Globalization;
using System.Text.RegularExpressions;

namespace EfcGen.Tooling.Tests.Emulation;

public partial class FirmwareTests
{
    [SkippableFact]
    public void The_firmware_example_builds_with_cmake_and_slows_the_motor_by_a_tunable()
    {
        Programs.Require("cmake", "make", "arm-none-eabi-gcc", "qemu-system-arm");
        using var folder = new TempFolder();
        var build = folder.PathOf("a build");
        var tool = Path.Combine(AppContext.BaseDirectory, "EfcGen.Cli.dll");

        Programs.Succeed(folder.Path, "cmake", "-S", Repository.PathOf("targets", "firmware"), "-B", build, $"-DEFCGEN=dotnet;{tool}");
        var run = Programs.Run(folder.Path, "cmake", "--build", build, "--target", "run");

        Assert.True(run.ExitCode == 0, run.Output + run.Errors);
        var reports = Status().Matches(run.Errors);
        Assert.Equal(2, reports.Count);
        foreach (var (report, command) in reports.Zip([1500, 1000]))
        {
            Assert.All(
                report.Groups.Values.Skip(1),
                rpm => Assert.InRange(int.Parse(rpm.Value, CultureInfo.InvariantCulture), command - 15, command + 15));
        }
    }

    [GeneratedRegex(@"locked 1, estimated rpm (\d+), model's rpm (\d+)")]
    private static partial Regex Status();
}
