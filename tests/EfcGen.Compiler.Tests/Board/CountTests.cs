using EfcGen.Testing;
using EfcGen.Twins;

namespace EfcGen.Compiler.Tests.Board;

public class CountTests
{
    [Theory]
    [InlineData(Format.Q15)]
    [InlineData(Format.Q31)]
    public void Every_count_in_gives_the_nearest_count_out(Format format)
    {
        var twin = BoardDesigns.Counted.Twin(format);
        var (ports, outputs) = (Manifest.Parse(twin.Manifest).Outputs, new int[4]);
        for (var count = -10; count < 4110; count++)
        {
            twin.RunRaw([count, count, count], outputs);
            var (duty, dac, theta) = Expected(count);
            Assert.Equal(duty, outputs[0], 0.8);
            Assert.Equal(dac, outputs[1], format == Format.Q15 ? 2 : 0.8);
            Assert.InRange(Math.Abs(ports[1].ValueOf(outputs[1]) - (7.1 - dac * 10.1 / 65535)), 0, ports[1].ErrorBound!.Value);
            Assert.Equal(0, Math.IEEERemainder(outputs[2] * ports[2].Lsb - theta, Math.Tau), 1e-4);
            Assert.Equal(count <= 0 ? 1 : 0, outputs[3]);
        }
    }

    [SkippableFact]
    public void Float32_carries_the_same_counts()
    {
        int[] counts = [-5, 0, 21, 777, 2047, 4095, 30_000];
        var results = BoardDesigns.Counted.C(Format.Float32).Run(counts.Select(count => new Stimulus([count, count, count])));
        foreach (var (count, outputs) in counts.Zip(results))
        {
            Assert.Equal(Expected(count).Duty, outputs[0], 0.51);
            Assert.Equal(Expected(count).Dac, outputs[1], 0.53);
        }
    }

    [Fact]
    public void The_manifest_has_schema_2_and_the_twin_stays_in_SI_units()
    {
        var twin = BoardDesigns.Counted.Twin(Format.Q31);
        var (manifest, outputs) = (Manifest.Parse(twin.Manifest), new double[4]);
        Assert.Equal((2, 1), (manifest.Schema, Manifest.Parse(BoardDesigns.Fan.Twin(Format.Q15).Manifest).Schema));
        Assert.Equal(("int16_t", -33.0 / 4095, 16.5), (manifest.Inputs[0].Type, manifest.Inputs[0].Lsb, manifest.Inputs[0].Offset));
        Assert.Equal(["int16_t", "int32_t"], manifest.Outputs.Take(2).Select(port => port.Type));
        Assert.Equal(750, Raw.FromValue(manifest.Inputs[2], -Math.PI / 2));

        twin.Run([6, 30, -1], outputs);
        Assert.All(new[] { 0.7, 2, -1, 0 }.Zip(outputs), pair => Assert.Equal(pair.First, pair.Second, 4e-3));
    }

    [SkippableFact]
    public void The_C_equals_the_twins() => BoardDesigns.Counted.AssertCEqualsTwins(600);

    [SkippableFact]
    public void Conversions_for_run_time_agree_with_those_for_constants()
    {
        const string Main = """
            volatile int32_t n = 2500, big = 2000000000;
            printf("%d %d %d ", FAN_Q15_SET_GAIN_FROM_MILLI(n), FAN_Q15_SET_GAIN(2.5), FAN_Q15_SET_GAIN_FROM_MILLI(big));
            printf("%d %d ", COUNTED_Q15_IN_I_FROM_MILLI(-n), COUNTED_Q15_IN_I(-2.5));
            printf("%ld %ld ", (long)COUNTED_Q31_OUT_DAC_TO_MILLI(n), (long)FAN_Q31_IN_ERROR_FROM_MILLI(-big));
            printf("%ld", (long)COUNTED_Q15_OUT_THETA_TO_MILLI(-16384));
            """;
        const string Pragmas = """
            #define PRAGMA(text) _Pragma(#text)
            #define EFC_PLACE(kind, name) PRAGMA(GCC poison fast_##kind##_##name)
            """;
        Assert.Equal("20480 20480 32767 2358 2358 6715 -2147483648 -1571", BoardDesigns.RunUnity(Main, Pragmas));
    }

    [SkippableFact]
    public void Conversions_in_32_bits_are_within_a_count_over_the_whole_range()
    {
        const string Main = """
            int32_t n, worst = 0;
            #define SEE(a, b) if (labs((long)(a) - (long)(b)) > worst) worst = (int32_t)labs((long)(a) - (long)(b))
            for (n = -70000000; n < 70000000; n += 9973) {
                SEE(FAN_Q15_IN_ERROR_FROM_MICRO(n), FAN_Q15_IN_ERROR(n * 1e-6));
                SEE(FAN_Q15_IN_ERROR_FROM_MILLI(n / 999), FAN_Q15_IN_ERROR((n / 999) * 1e-3));
                if (n >= 300000 && n <= 60000000) SEE(COUNTED_FLOAT32_IN_BUS_FROM_MICRO(n), 21 + (n - 3e5) / 15000 + 0.5);
            }
            for (n = 0; n < 65536; n++) SEE(COUNTED_Q15_OUT_DAC_TO_MILLI(n), floor(7100.5 - n * 10100.0 / 65535));
            printf("%d", worst <= 1);
            """;
        Assert.Equal("1", BoardDesigns.RunUnity(Main, "#include <math.h>\n#include <stdlib.h>"));
    }

    [Theory]
    [InlineData("public double Step([Input(1, RawMin = 5, RawMax = 5)] double x) => x;", "RawMin equals RawMax")]
    [InlineData("public int Step([Input(9, RawMax = 5)] int x) => x;", "whole number")]
    [InlineData("[return: Output(RawMax = 5)] public double Step([Input(1)] double x) => x;", "Give Min and Max")]
    [InlineData("public double Step([Input(1e9, 1e9 + 1, RawMax = 4095)] double x) => x;", "nearer 0")]
    public void Counts_that_map_nothing_are_refused(string members, string cause) =>
        Assert.Contains(cause, Assert.Single(Designs.Refusals(Designs.Class(members))).Message, StringComparison.Ordinal);

    static (double Duty, double Dac, double Theta) Expected(int count)
    {
        var current = 16.5 - 33.0 * Math.Clamp(count, 0, 4095) / 4095;
        var bus = 0.3 + 59.7 * (Math.Clamp(count, 21, 4001) - 21) / 3980;
        return (
            4250 * Math.Clamp(0.5 + current / 30, 0, 1),
            65535 * (7.1 - Math.Clamp(bus / 5 - 4, -3, 7.1)) / 10.1,
            Math.Tau * Math.Clamp(count, 0, 1000) / 1000);
    }
}
