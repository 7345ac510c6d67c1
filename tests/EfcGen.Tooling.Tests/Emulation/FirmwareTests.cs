using System.Globalization;
using System.Text.RegularExpressions;

namespace EfcGen.Tooling.Tests.Emulation;

public partial class FirmwareTests
{
    [SkippableFact]
    public void The_firmware_example_builds_with_cmake_and_its_motor_follows_the_command_and_a_new_tuning()
    {
        Programs.Require("cmake", "make", "arm-none-eabi-gcc", "qemu-system-arm");
        using var folder = new TempFolder();
        var build = folder.PathOf("a build");
        var tool = Path.Combine(AppContext.BaseDirectory, "EfcGen.Cli.dll");

        Programs.Succeed(folder.Path, "cmake", "-S", Repository.PathOf("targets", "firmware"), "-B", build, $"-DEFCGEN=dotnet;{tool}");
        var run = Programs.Run(folder.Path, "cmake", "--build", build, "--target", "run");

        Assert.True(run.ExitCode == 0, run.Output + run.Errors);

        // In the last second it has been given an acceleration of 300 rpm/s.
        var reports = Status().Matches(run.Errors).TakeLast(2).ToList();
        Assert.Equal(2, reports.Count);
        foreach (var (report, command) in reports.Zip([1000, 1300]))
        {
            Assert.All(
                report.Groups.Values.Skip(1),
                rpm => Assert.InRange(int.Parse(rpm.Value, CultureInfo.InvariantCulture), command - 15, command + 15));
        }
    }

    [GeneratedRegex(@"locked 1, estimated rpm (\d+), model's rpm (\d+)")]
    private static partial Regex Status();
}
