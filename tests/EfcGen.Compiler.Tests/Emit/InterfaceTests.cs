using EfcGen.Twins;

namespace EfcGen.Compiler.Tests.Emit;

/// <summary>What firmware, scripts and C# code program against.</summary>
public class InterfaceTests
{
    static readonly Lazy<TestDesign> Compiled = new(() => TestDesign.Compile("""
        [FixedPoint(SampleRate = 1000, Formats = Format.Q15 | Format.Q31 | Format.Float32)]
        public partial class Dial
        {
            [Tunable(0.5, 2, Unit = "V/A")] public double Gain = 1.5;
            Angle total;

            [return: Output("Voltage", Unit = "V", Tolerance = 0.01)]
            public (double Voltage, Angle Total, bool High) Step([Input(-4, 16, Unit = "A")] double current, Angle turn)
            {
                var voltage = Math.Clamp(Gain * current, -24, 24);
                total += turn;
                return (voltage, total, current > 10);
            }
        }
        """));

    static TestDesign Dial => Compiled.Value;

    [Theory]
    [InlineData("dial_q15.h")]
    [InlineData("dial_q15.c")]
    [InlineData("dial_q15.json")]
    [InlineData("dial_q31.h")]
    [InlineData("dial_float32.c")]
    public Task A_generated_file_is_as_accepted(string file) => Verify(Dial.Files[file]).UseDirectory("Snapshots").UseFileName(file);

    [Fact]
    public Task The_twins_are_as_accepted() =>
        Verify(Dial.Loaded.Compiled.Twins.Text).UseDirectory("Snapshots").UseFileName("Dial.g.cs");

    [Fact]
    public void The_manifest_has_the_scales_of_the_contract()
    {
        var manifest = Manifest.Parse(Dial.Twin(Format.Q15).Manifest);
        Assert.Equal(Dial.Files["dial_q15.json"], Dial.Twin(Format.Q15).Manifest);
        Assert.Equal(("Dial", "q15", 1000), (manifest.Design, manifest.Format, manifest.SampleRate));
        Assert.Equal(
            new() { Name = "current", Type = "int16_t", Lsb = 16 / 32768.0, Unit = "A", Min = -4, Max = 16 }, manifest.Inputs[0]);
        Assert.Equal(
            [(24 / 32768.0, false), (Math.PI / 32768, true), (1, false)], manifest.Outputs.Select(port => (port.Lsb, port.Wraps)));
        Assert.Equal(("uint16_t", 0.01, 1.5), (manifest.Outputs[2].Type, manifest.Outputs[0].Tolerance, manifest.Tunables[0].Initial));
    }

    [Theory]
    [InlineData("")]
    [InlineData("""{ "schema": 1 }""")]
    [InlineData("""{ "schema": 3, "design": "", "format": "", "inputs": [], "outputs": [], "tunables": [], "states": [] }""")]
    public void Text_that_is_no_known_manifest_is_refused(string json) => Assert.Throws<FormatException>(() => Manifest.Parse(json));

    [Fact]
    public void A_twin_stands_in_for_its_design_and_allocates_nothing()
    {
        var twin = Dial.Twin(Format.Q31);
        var step = twin.GetType()
            .GetMethod("Step")!.CreateDelegate<Func<double, Angle, (double Voltage, Angle Total, bool High)>>(twin);
        var gain = twin.GetType().GetProperty("Gain")!;
        Assert.Equal(3.0, step(2, Angle.FromRadians(3)).Voltage, 1e-6);

        gain.SetValue(twin, 0.1);
        var before = GC.GetAllocatedBytesForCurrentThread();
        var (voltage, total, high) = step(1e9, Angle.FromRadians(3));
        Assert.Equal(before, GC.GetAllocatedBytesForCurrentThread());
        Assert.Equal((0.5, true), (gain.GetValue(twin), high));
        Assert.Equal(0.5 * 16, voltage, 1e-6);
        Assert.Equal(6 - Math.Tau, total.Radians, 1e-8);

        twin.Reset();
        Assert.Equal(1.5, gain.GetValue(twin));
    }

    [SkippableFact]
    public void The_header_s_macros_round_saturate_and_wrap_as_constants()
    {
        using var folder = TempFolder.With(Dial.Files.Where(file => file.Key.EndsWith(".h", StringComparison.Ordinal)));
        folder.Write("main.c", """
            #include <stdio.h>
            #include "dial_q15.h"
            #include "dial_q31.h"
            static const int32_t raw[] = {
                DIAL_Q15_IN_CURRENT(1), DIAL_Q15_IN_CURRENT(-0.0008), DIAL_Q15_IN_CURRENT(16), DIAL_Q15_IN_CURRENT(-1e9),
                DIAL_Q15_IN_TURN(3.141592653589793 * 1.5), DIAL_Q15_OUT_HIGH(1), DIAL_Q15_SET_GAIN(0.5 + 0.5),
                DIAL_Q31_IN_CURRENT(16), DIAL_Q31_IN_CURRENT(-16), DIAL_Q31_IN_TURN(3.141592653589793)
            };
            int main(void) { int k; for (k = 0; k < 10; k++) printf("%ld ", (long)raw[k]); return 0; }
            """);
        Toolchains.CompileStrictly(folder, Toolchains.Compilers[0]);
        Programs.Succeed(folder.Path, "gcc", "main.o", "-o", "main");
        Assert.Equal("2048 -2 32767 -32768 -16384 1 16384 2147483647 -2147483648 -2147483648 ",
            Programs.Succeed(folder.Path, folder.PathOf("main")));
    }

    [Fact]
    public void Raw_values_convert_to_and_from_Q31_32()
    {
        var manifest = Manifest.Parse(Dial.Files["dial_q15.json"]);
        var (current, turn) = (manifest.Inputs[0], manifest.Inputs[1]);
        Assert.Equal(-3L << 31, Raw.ToFix64(current, -3072));
        Assert.Equal([-3072, 32767, -32768],
            new[] { -3L << 31, long.MaxValue, long.MinValue }.Select(value => Raw.FromFix64(current, value)));
        Assert.Equal(-0x3243F6A89, Raw.ToFix64(turn, -32768));
        Assert.Equal(-32768, Raw.FromFix64(turn, 0x3243F6A89));
        Assert.Equal(long.MaxValue, Raw.ToFix64(current with { Lsb = 1e6 }, 32767));
    }
}
