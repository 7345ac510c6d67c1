using System.Text.Json.Nodes;
using EfcGen.Tooling.Tests.Emulation;

namespace EfcGen.Tooling.Tests.Verifying;

public sealed class EntryCommandTests : IDisposable
{
    readonly TempFolder folder = new();

    string Design => folder.Write("Coil.cs", """
        using EfcGen;

        [FixedPoint(Formats = Format.Q15)]
        public partial class Coil
        {
            [Tunable(0, 0.1)] public double Gain = 0.01;
            [Limit(0, 1)] double duty;
            double mean;

            [return: Output("Duty", Min = 0, Max = 1, RawMin = 0, RawMax = 1000)]
            public double Step([Input(4, RawMin = 4096, RawMax = 0)] double error) => duty = System.Math.Clamp(duty + Gain * error, 0, 1);

            [Entry] public void Preset([Input(0, 1)] double start) => duty = start;

            [Entry] public double Slow() => mean += 0.5 * (duty - mean);

            [Entry] public void Forget() => mean = 0;
        }
        """);

    public void Dispose() => folder.Dispose();

    [Fact]
    public void A_log_is_run_with_the_calls_that_are_asked_for()
    {
        var log = folder.Write("run.csv", "error\n0\n1\n1\n0\n");
        CommandLine.Succeed("verify", Design, "--trace", log, "--call", "Preset=3", "--set", "preset.start=0.5", "--vectors", folder.Path);
        Assert.Equal(
            [
                "in.error,out.duty,init,set.gain,call.preset,preset.in.start,call.slow,slow.out.result,call.forget",
                "2048,500,1,,1,16384,0,,0", "1536,510,0,,0,,0,,0", "1536,520,0,,0,,0,,0", "2048,500,0,,1,16384,0,,0",
            ],
            File.ReadAllLines(folder.PathOf("coil_q15_vectors.csv"))[..5]);
        Assert.Contains("preset, slow, forget", CommandLine.Run("verify", Design, "--call", "fast=1").Errors, StringComparison.Ordinal);
    }

    [Fact]
    public void An_encoders_counts_cover_every_angle_so_none_is_clipped()
    {
        var design = folder.Write("Shaft.cs", """
            using EfcGen;

            [FixedPoint(Formats = Format.Q15)]
            public partial class Shaft
            {
                public Angle Step([Input(0, 2 * Math.PI, RawMin = 0, RawMax = 4000)] Angle encoder) => encoder + encoder;
            }
            """);

        var json = CommandLine.Succeed("verify", design, "--samples", "400", "--json", "--strict");

        Assert.Equal(0, (int)JsonNode.Parse(json)!["inputs"]![0]!["clipped"]!);
    }

    [SkippableFact]
    public void Sweeps_measure_an_entry_and_the_self_test_finds_a_fault_in_one()
    {
        Programs.Require("gcc");
        var json = CommandLine.Succeed("verify", Design, "--samples", "900", "--json", "--strict", "--vectors", folder.Path);
        var outputs = JsonNode.Parse(json)!["formats"]![0]!["outputs"]!.AsArray();
        Assert.Equal(["duty", "slow.result"], outputs.Select(output => (string)output!["name"]!));
        Assert.All(outputs, output => Assert.InRange((double)output!["max"]!, 1e-9, 2e-3));

        int SelfTest(string code)
        {
            folder.Write("built.c", code);
            Programs.Succeed(
                folder.Path, "gcc", "-std=c89", "-pedantic", "-Wall", "-Wextra", "-Wconversion", "-Werror", "coil_q15_selftest.c",
                "built.c", "-o", "test");
            return Programs.Run(folder.Path, folder.PathOf("test")).ExitCode;
        }

        var right = File.ReadAllText(folder.PathOf("coil_q15.c"));
        string Without(string name, string parameters) =>
            right.Replace($"void coil_q15_{name}(", "void unused(", StringComparison.Ordinal)
                + $"void coil_q15_{name}(coil_q15_t *self{parameters}\n";
        Assert.Equal(0, SelfTest(right));
        Assert.Equal(1, SelfTest(Without("forget", ") { (void)self; }")));
        Assert.Equal(1, SelfTest(Without("reset", ") { (void)self; }")));
        Assert.Equal(1, SelfTest(Without("commit", ", const coil_q15_staged_t *staged) { (void)self; (void)staged; }")));
    }

    [SkippableFact]
    public void Bench_has_a_row_for_each_entry()
    {
        Chips.Require("cortex-m0");
        var rows = JsonNode.Parse(
            CommandLine.Succeed("bench", Design, "--target", "cortex-m0", "--samples", "80", "--json"))!["results"]!.AsArray();
        Assert.Equal([null, "preset", "slow", "forget"], rows.Select(row => (string?)row!["entry"]));
        Assert.All(rows, row => Assert.True((bool)row!["bitExact"]!));

        // Loading a 0, storing it and returning.
        Assert.Equal(3, (int)rows[3]!["worst"]!);
    }
}
