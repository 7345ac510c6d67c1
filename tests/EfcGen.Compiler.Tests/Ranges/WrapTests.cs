using EfcGen.Compiler.Ranges;

namespace EfcGen.Compiler.Tests.Ranges;

/// <summary>Integers that wrap, held against the same class run as plain C#.</summary>
public class WrapTests
{
    const string Wrapping = """
        uint ticks = 4294967000, last = 4294967000, lfsr = 1, shifts = 2463534242, crc = 0xFFFFFFFF;
        int seed = 1, lag, i1, i2, d1, d2, phase, decimated, flags;
        ushort modbus = 0xFFFF, count;
        enum Code : byte { None }

        public (uint, bool, uint, uint, uint, int, int, int, int, int, int, int, int, int, uint, int) Step(
            uint now, [Input(0, 255)] byte data, [Input(-2048, 2047)] int x, [Input(0, 65535)] ushort timer)
        {
            var isDue = ++ticks - last >= 100;
            last = isDue ? ticks : last;
            lfsr = (lfsr >> 1) ^ ((0u - (lfsr & 1)) & 0xD0000001);
            shifts ^= shifts << 13;
            shifts ^= shifts >> 17;
            seed = seed * -1640531535 + 12345;
            crc ^= data;
            modbus ^= data;
            for (var bit = 0; bit < 2; bit++)
            {
                crc = (crc & 1) != 0 ? (crc >> 1) ^ 0xEDB88320 : crc >> 1;
                modbus = (ushort)((modbus & 1) != 0 ? (modbus >> 1) ^ 0xA001 : modbus >> 1);
            }

            lag += (x - lag) >> 3;
            i2 += i1 += 1000 * x;
            if (++phase == 8)
            {
                (decimated, d1, d2, phase) = (i2 - d1 - d2, i2, i2 - d1, 0);
            }

            var moved = (short)(timer - count);
            count = timer;
            flags = x > 0 ? flags | (1 << (data & 7)) : flags & ~5;
            return (Math.Min(now - ticks, 3_000_000_000), isDue, lfsr, shifts, ~crc, (seed >> 16) & 0x7FFF, modbus, lag, decimated, moved,
                flags, (x << 24) >> 20, x >>> (data & 31), (int)((Code)data + 200), now / 10 + now % 7, (int)((long)seed * x));
        }
        """;

    [SkippableFact]
    public void Clocks_generators_checksums_and_decimators_are_exact_and_draw_no_warning()
    {
        var design =
            TestDesign.Compile($"[FixedPoint(Formats = Format.Q15 | Format.Q31 | Format.Float32)] public partial class D {{ {Wrapping} }}");
        var (random, reference) = (new Random(1), design.Twins[0].CreateReference());
        List<double[]> inputs = [.. Enumerable.Range(0, 5000).Select(_ =>
            new double[] { random.NextInt64(1L << 32), random.Next(256), random.Next(-1000, 2048), random.Next(65536) })];
        List<double[]> Outputs(Action<double[], double[]> run) => inputs.ConvertAll(step =>
        {
            var outputs = new double[16];
            run(step, outputs);
            return outputs;
        });

        var expected = Outputs((step, outputs) => reference.Run(step, outputs));
        Assert.Empty(design.Loaded.Warnings);
        Assert.All(design.Twins, twin => Assert.Equal(expected, Outputs((step, outputs) => twin.Run(step, outputs))));
        Assert.Equal(
            expected, design.C(Format.Float32).Run(inputs.Select(step => new Stimulus(step))).Select(row => row.Take(16).ToArray()));
        design.AssertCEqualsTwins();
    }

    [Fact]
    public void A_time_and_a_phase_that_only_feed_sines_need_no_limit()
    {
        var design = TestDesign.Compile("using static System.Math; " + Designs.Class("""
            double t = 0.3, theta;

            public (double, double) Step([Input(100)] double hertz)
            {
                t += 1e-4;
                theta += Tau * hertz * 1e-4;
                return (Sin(Tau * 50 * t) + Cos(Tau * 730 * t), Sin(theta - 1) + Sin(3 * theta) / 6);
            }
            """));
        var twin = design.Twin(Format.Q31);
        var (reference, expected, actual) = (twin.CreateReference(), new double[2], new double[2]);
        for (var step = 0; step < 20_000; step++)
        {
            reference.Run([75], expected);
            twin.Run([75], actual);
            Assert.Equal(expected, actual, (a, b) => Math.Abs(a - b) < 1e-4);
        }
    }

    [Fact]
    public void The_output_of_a_cic_filter_has_the_range_of_its_gain() => Ranged.Of(
        "c += b += a += on ? 1 : -1; if ((n = (n + 1) % 10) == 0) (r, d, e, f) = (c - d - e - f, c, c - d, c - d - e); return r;",
        "int a, b, c, d, e, f, r;").AssertResult(-1000, 1000);

    [Theory]
    [InlineData("n++; return n;", "EFC0511")]
    [InlineData("var k = (int)(1e5 * u); return k * k >> 15;", "EFC0511")]
    [InlineData("return (uint)(9 * u);", "EFC0510")]
    [InlineData("unchecked { n++; } return n;", null)]
    [InlineData("n++; return n & 7;", null)]
    [InlineData("if (++n >= 9) n = 0; return n * n;", null)]
    public void Only_an_overflow_that_looks_unintended_draws_a_warning(string body, string? id) =>
        Assert.Equal(id, Ranged.Of(body).Warnings.SingleOrDefault()?.Rule.Id);

    /// <summary>The full scales that the first release gave.</summary>
    [Theory]
    [InlineData("c & d", 255)]
    [InlineData("s & ~0xF", 1008)]
    [InlineData("s | 3", 997)]
    [InlineData("(c & ~0xF) - c", 15)]
    public void A_port_that_is_made_from_bits_keeps_its_scale(string expression, double fullScale) => Assert.Equal(
        fullScale,
        RangeAnalysis.Run(Designs.Read(Designs.Class(
            $"public double Step([Input(0, 3000)] int c, [Input(0, 200)] int d, [Input(-1000, 900)] int s) => {expression};")))
            .PortRanges[0].Magnitude);
}
