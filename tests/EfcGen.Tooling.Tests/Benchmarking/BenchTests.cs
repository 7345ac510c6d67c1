using System.Text.Json.Nodes;
using EfcGen.Compiler.Graph;
using EfcGen.Tooling.Benchmarking;
using EfcGen.Tooling.Emulation;
using EfcGen.Tooling.Loading;
using EfcGen.Tooling.Tests.Emulation;

namespace EfcGen.Tooling.Tests.Benchmarking;

public sealed class BenchTests : IDisposable
{
    readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [SkippableFact]
    public Task The_json_keeps_its_shape()
    {
        Chips.Require("cortex-m0");

        var json = CommandLine.Succeed(
            "bench", Design(), "--target", "cortex-m0", "--format", "q15,float32", "--samples", "50", "--json");

        return Verify(JsonShape.Of(json));
    }

    [SkippableFact]
    public void The_table_has_a_row_for_each_target_and_the_build_can_be_kept()
    {
        Chips.Require("cortex-m3");

        var table = CommandLine.Succeed("bench", Design(), "--target", "cortex-m3", "--samples", "50", "--keep", folder.PathOf("a b"));

        Assert.Matches(@"\| cortex-m3 +\| q15 +\| yes +\| instructions \| +\d+\.\d \| +\d+ \| +\d+ \| +\d+ \| +\d+ \|", table);
        Assert.Contains("<scaler_q15_step>:", File.ReadAllText(folder.PathOf("a b/cortex-m3/scaler_q15/scaler_q15.lst")));
    }

    [SkippableTheory]
    [InlineData("1MHz", true)]
    [InlineData("64e6", false)]
    public void A_clock_gives_the_share_of_the_period_and_a_warning_where_a_step_does_not_fit(string clock, bool isTooSlow)
    {
        Chips.Require("cortex-m0");
        var design = folder.Write("Fast.cs", Designs.Scaler(formats: "Format.Q15, SampleRate = 500_000"));

        var result = CommandLine.Run("bench", design, "--target", "cortex-m0", "--samples", "20", "--clock", clock, "--json");

        var row = JsonNode.Parse(result.Output)!["results"]![0]!;
        Assert.Equal((int)row["boundCycles"]! * 500_000 / (isTooSlow ? 1e6 : 64e6), (double)row["load"]!, 1e-9);
        Assert.Equal((0, isTooSlow), (result.ExitCode, result.Errors.Contains("does not fit the sample period", StringComparison.Ordinal)));
    }

    [SkippableFact]
    public void A_miscompiled_step_is_named_by_its_first_wrong_sample_and_gives_status_1()
    {
        // A measurement that skips the call in the third step, after the empty call and two good ones.
        var family = Family("cortex-m3", json => json["compile"]!.AsArray().Add("-Wl,--wrap=board_measure"));
        folder.Write("family/fault.c", """
            #include "board.h"
            uint32_t __real_board_measure(void *self, const void *in, void *out, board_function_t step);
            uint32_t __wrap_board_measure(void *self, const void *in, void *out, board_function_t step)
            {
                static int calls;
                return calls++ == 3 ? 0 : __real_board_measure(self, in, out, step);
            }
            """);

        var result = CommandLine.Run("bench", Design(), "--family", family, "--samples", "20", "--json");

        var row = JsonNode.Parse(result.Output)!["results"]![0]!;
        Assert.Equal((1, false, 2), (result.ExitCode, (bool)row["bitExact"]!, (int)row["mismatch"]!["sample"]!));
        Assert.Contains("At sample 2, result is", result.Errors);
    }

    [SkippableFact]
    public void A_missing_tool_is_named_with_its_package()
    {
        var family = Family(
            "cortex-m3", json => json["emulator"] = new JsonObject { ["program"] = "absent-emulator", ["package"] = "its-package" });

        var result = CommandLine.Run("bench", Design(), "--family", family);

        Assert.Equal(2, result.ExitCode);
        Assert.Contains("absent-emulator is not on the PATH. On Debian or Ubuntu: apt install its-package", result.Errors);
    }

    [SkippableFact]
    public void On_the_avr_the_sine_of_every_angle_equals_the_hosts()
    {
        var avr = Chips.Require("atmega328p");
        var design = DesignLoader.LoadOne(DesignSources.Open(folder.Write(
            "Sine.cs", "[EfcGen.FixedPoint] public partial class Sine { public double Step(EfcGen.Angle angle) => angle.Sin; }")));
        var everyAngle = new Workload(
            "every angle", _ => Enumerable.Range(0, 65_536).Select(raw => new[] { raw * Math.PI / 32_768 }), 65_536, 0);

        var row = new Bench(Emulator.Default, everyAngle).Run(design, avr, NumberFormat.Q15);
        var quarterTurn = Emulator.Default.Run(avr, Subject.Of(design, NumberFormat.Q15), [new([16_384])]).Outputs[0][0];

        Assert.True(row.BitExact, row.Message);
        Assert.InRange(quarterTurn, 32_765, 32_767);
    }

    string Design() => folder.Write("Scaler.cs", Designs.Scaler());

    // A user's copy of a family's folder, with one chip.
    string Family(string chip, Action<JsonNode> change)
    {
        var target = Chips.Require(chip);
        foreach (var (name, text) in target.Files)
        {
            folder.Write($"family/{name}", text);
        }

        var json = JsonNode.Parse(target.Files["family.json"])!;
        json["chips"] = new JsonArray(json["chips"]!.AsArray().Single(each => (string)each!["name"]! == chip)!.DeepClone());
        change(json);
        folder.Write("family/family.json", json.ToJsonString());
        return folder.PathOf("family");
    }
}
