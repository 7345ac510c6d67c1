using System.Text.Json.Nodes;
using EfcGen.Simulation.Scenarios;

namespace EfcGen.Tooling.Tests.Simulating;

/// <summary>The walk of docs/getting-started.md: from a datasheet to a controller that holds the simulator's scenarios.</summary>
public sealed class ControllerWalkTests : IDisposable
{
    const string Pump = "--controller --r-line 5.2 --l-line 24e-3 --ke 62 --pole-pairs 3 --inertia 4e-4 "
        + "--rate 5000 --max-current 8 --max-voltage 320 --dead-time 1.5e-6";

    readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void A_datasheet_gives_a_controller_that_builds_with_no_warning_and_holds_every_scenario_in_Q15()
    {
        var result = CommandLine.Run("simulate", New(Pump), "--format", "q15", "--json");

        var scenarios = JsonNode.Parse(result.Output)!["scenarios"]!.AsArray();
        Assert.Equal(Challenges.Names, scenarios.Where(each => (bool)each!["held"]!).Select(each => (string)each!["name"]!));
        Assert.Equal((0, ""), (result.ExitCode, result.Errors));
    }

    [Fact]
    public void The_controller_passes_verify_in_both_formats() =>
        Assert.Contains("PASS: Pump follows its C#", CommandLine.Succeed("verify", New(Pump)), StringComparison.Ordinal);

    [Fact]
    public void A_missed_scenario_fails_the_command_and_leads_the_page_with_its_worst_run()
    {
        var (design, report) = (New(Pump + " --control torque --hall"), folder.PathOf("pump.html"));

        var result = CommandLine.Run(
            "simulate", design, "--format", "q15", "--scenario", "slow,fan", "--set", "CurrentLimit=1.8", "--load", "1.3", "--report",
            report);

        var page = File.ReadAllText(report);
        Assert.Equal(1, result.ExitCode);
        Assert.Contains("1 of 2 scenarios held in q15. Missed: fan.", result.Output, StringComparison.Ordinal);
        Assert.Matches("""</h1>\s*<div id="verdict" class="verdict fail">\s*<p><strong>1 of 2.*\s*<p>fan in q15: speed error""", page);
        Assert.Contains("time in fan (s)", page, StringComparison.Ordinal);
    }

    // Without its project, the design is read with no call to MSBuild.
    string New(string options)
    {
        CommandLine.Succeed(["new", folder.PathOf("Pump"), .. options.Split(' ')]);
        return folder.Write("Pump.cs", File.ReadAllText(folder.PathOf("Pump/Pump.cs")));
    }
}
