using System.Text.Json.Nodes;
using static EfcGen.Tooling.Tests.Verifying.Designs;

namespace EfcGen.Tooling.Tests.Verifying;

public sealed class VerifyCommandTests : IDisposable
{
    readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void An_observer_is_run_on_a_simulated_motor()
    {
        var findings = Designs.Verify(Pump, "--skip", "0.2");
        Assert.StartsWith("a simulated motor", (string)findings["stimulus"]!);
        Assert.Equal((10_000, 2000), (findings.Number("samples"), findings.Number("skipped")));

        // No port can do better than its own rounding, a uniform error of one LSB.
        Assert.InRange(findings.Output(0).Number("rms"), 0.95 * Math.PI / 32768 / Math.Sqrt(12), 5e-4);
        Assert.InRange(findings.Output(0).Number("max"), findings.Output(0).Number("rms"), 5e-4);
        Assert.InRange(findings.Output(1).Number("max"), 1e-10, 1e-6);
    }

    [Fact]
    public void A_drive_in_closed_loop_has_the_angle_error_of_its_observer_and_not_that_of_rotors_drifting_apart()
    {
        const int DutyA = 0, Theta = 4;
        var findings = Designs.Verify(Repository.PathOf("src", "EfcGen.Examples", "Drive.cs"));
        Assert.Contains("closed loop", (string)findings["stimulus"]!);

        // The limits of the same observer on its own, above.
        Assert.Equal("theta", (string)findings.Output(0, Theta)["name"]!);
        Assert.InRange(findings.Output(0, Theta).Number("rms"), 0.95 * Math.PI / 32768 / Math.Sqrt(12), 5e-4);
        Assert.InRange(findings.Output(1, Theta).Number("max"), 1e-10, 1e-6);
        Assert.InRange(findings.Output(1, DutyA).Number("rms"), 1e-9, 1e-6);
    }

    [Fact]
    public Task The_json_keeps_its_shape()
    {
        var log = folder.Write("run.csv", "t,U [mV]\n0,1000\n0.001,12345\n0.002,-300\n");
        var findings = Designs.Verify(folder.Write("Lag.cs", Lag()), "--trace", log, "--map", "x=U", "--set", "enable=true");
        return Verifier.Verify(JsonShape.Of(findings.ToJsonString()));
    }

    [Fact]
    public void A_missed_budget_ends_with_status_1_and_still_prints_the_figures()
    {
        var design = folder.Write("Lag.cs", Lag(tolerance: "1e-5"));
        var result = CommandLine.Run("verify", design);
        Assert.Equal(1, result.ExitCode);
        Assert.Contains("sweeps, steps, noise and the ends of each range", result.Output);
        Assert.Matches(@"FAIL: Lag misses its budget\.\n  q15 level: .* over its tolerance of 1.00e-5 V\.\n$", result.Output);
        Assert.Contains("PASS: Lag stays within its budget in q31.", CommandLine.Succeed("verify", design, "--format", "q31"));
    }

    [Fact]
    public void Flags_come_repeated_or_joined_and_warnings_go_to_standard_error()
    {
        var design = folder.Write("Lag.cs", Lag());
        var clean = Designs.Verify(design, "--trace", folder.Write("a.csv", "t,x,enable\n0,1,1\n0.001,-2.5,1\n0.002,5,1\n0.003,5,0\n"));
        var counts = folder.Write("b.csv", "ms;ADC 1, raw;on\n0;2248;1\n1;1548;1\n2;3048;1\n7;3048;0\n");
        var result = CommandLine.Run(
            "verify", design, "--trace", counts, "--map", "x=ADC 1, raw,enable=3", "--map=t=ms", "--offset", "x=2048", "--scale",
            "2=10/2000", "--json");
        Assert.Equal(clean["formats"]!.ToJsonString(), JsonNode.Parse(result.Output)!["formats"]!.ToJsonString());
        Assert.StartsWith("warning: Line 5: a gap in time", result.Errors);
    }

    [Theory]
    [InlineData("--trace nowhere.csv", "nowhere.csv: there is no such file")]
    [InlineData("--map x=1", "no --trace")]
    [InlineData("--trace a.csv --samples 5", "without --trace")]
    [InlineData("--trace a.csv --scale x=0,5", "decimal point")]
    [InlineData("--trace a.csv --map x", "NAME=VALUE")]
    [InlineData("--trace a.csv --report a.csv", "would overwrite")]
    [InlineData("--skip 11", "leaves nothing")]
    [InlineData("--set rate=2", "0.05 to 0.5")]
    [InlineData("--stimulus motor", "cannot be wired")]
    public void Wrong_usage_ends_with_status_2_and_says_why(string arguments, string cause)
    {
        var result = CommandLine.Run(["verify", folder.Write("Lag.cs", Lag()), .. arguments.Split(' ')]);
        Assert.Equal((2, ""), (result.ExitCode, result.Output));
        Assert.Contains(cause, result.Errors);
    }
}
