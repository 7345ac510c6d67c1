using System.Text.Json;

namespace EfcGen.Tooling.Tests.Simulating;

public class RobustDriveTests
{
    [Fact]
    public void The_drive_example_with_RobustEfc_starts_and_holds_the_angle_with_L_wrong()
    {
        using var folder = new TempFolder();
        var example = File.ReadAllText(Repository.PathOf("src", "EfcGen.Examples", "Drive.cs"));
        var path = folder.Write("Drive.cs", example.Replace("Robust = false", "Robust = true", StringComparison.Ordinal));

        var json = CommandLine.Succeed("simulate", path, "--speed", "350", "--load", "4", "--mismatch", "L=0.6,R=0.8", "--json");

        var runs = JsonDocument.Parse(json).RootElement.GetProperty("formats").EnumerateArray().ToList();
        Assert.Equal(3, runs.Count);
        Assert.All(runs, run => Assert.InRange(run.GetProperty("rmse").GetDouble(), 0, 0.01));
    }

    [Fact]
    public void A_delay_that_makes_no_sense_stops_the_build()
    {
        using var folder = new TempFolder();
        var example = File.ReadAllText(Repository.PathOf("src", "EfcGen.Examples", "RobustPump.cs"));
        var path = folder.Write("RobustPump.cs", example.Replace("delay: 1", "delay: -1", StringComparison.Ordinal));

        var result = CommandLine.Run("generate", path, "-o", folder.PathOf("out"));

        Assert.Equal(1, result.ExitCode);
        Assert.Contains("from 0 to 16", result.Errors);
    }
}
