using EfcGen.Testing;
using EfcGen.Twins;

namespace EfcGen.Compiler.Tests.Board;

public class DeclaredRangeTests
{
    static readonly Dictionary<string, TestDesign> Compiled = TestDesign.CompileAll("""
        [FixedPoint(Formats = Format.Q15 | Format.Q31 | Format.Float32)]
        public partial class Limited
        {
            [Limit(-2, 3, Unit = "m")] double sum;
            [Limit(0, 5)] int Count { get; set; }
            [Limit(1)] AlphaBeta pair;
            [Limit(0.5)] readonly double[] ring = new double[8];
            [Watch(Unit = "V")] double half;
            int head;

            [return: Output("Scaled", Min = -1, Max = 8)]
            public (double Sum, int Count, double Beta, double Oldest, double Scaled) Step([Input(1)] double x)
            {
                sum += x + 10;
                sum -= 10;
                Count++;
                pair += new AlphaBeta(x, -x);
                half = x / 2;
                var oldest = ring[head];
                ring[head] = x;
                head = (head + 1) % 8;
                return (sum, Count, pair.Beta, oldest, 3 * x);
            }
        }

        [FixedPoint]
        public partial class Mixer
        {
            public double Step([Input(2, Length = 3)] double[] x, [Input(1, Length = 2)] System.ReadOnlySpan<AlphaBeta> v) =>
                x[0] - x[2] + x.Length * v[1].Beta;
        }
        """).ToDictionary(design => design.ToString());

    [Theory]
    [InlineData(1, new[] { 3, 5, -1, 0.5, 3 })]
    [InlineData(-1, new[] { -2, 5, 1, -0.5, -1 })]
    public void States_and_outputs_saturate_at_their_limits(double input, double[] expected)
    {
        foreach (var twin in Compiled["Limited"].Twins)
        {
            var outputs = new double[5];
            for (var step = 0; step < 20; step++)
            {
                twin.Run([input], outputs);
            }

            Assert.All(expected.Zip(outputs), pair => Assert.Equal(pair.First, pair.Second, 1e-3));
        }
    }

    [Fact]
    public void A_declared_range_fixes_the_port()
    {
        var port = Manifest.Parse(Compiled["Limited"].Files["limited_q15.json"]).Outputs[4];
        Assert.Equal((-1, 8, 8.0 / 32768), (port.Min, port.Max, port.Lsb));
    }

    [Fact]
    public void A_watch_is_kept_though_no_output_needs_it()
    {
        var twin = Compiled["Limited"].Twin(Format.Q15);
        var states = Manifest.Parse(twin.Manifest).States.ToList();
        var (raw, at) = (new long[states.Count], states.FindIndex(state => state is { Name: "half", Role: "watch", Unit: "V" }));
        twin.Run([0.5], new double[5]);
        twin.ReadStates(raw);
        Assert.Equal(0.25, raw[at] * states[at].Lsb, 1e-4);
        Assert.Contains("#define LIMITED_Q15_LSB_STATE_HALF ", Compiled["Limited"].Files["limited_q15.h"], StringComparison.Ordinal);
    }

    [Fact]
    public void An_array_input_has_a_port_for_each_element()
    {
        var twin = Compiled["Mixer"].Twin(Format.Q31);
        Assert.Equal(
            ["x_0", "x_1", "x_2", "v_0_alpha", "v_0_beta", "v_1_alpha", "v_1_beta"],
            Manifest.Parse(twin.Manifest).Inputs.Select(port => port.Name));
        foreach (var design in new[] { twin, twin.CreateReference() })
        {
            var output = new double[1];
            design.Run([1, 2, -0.5, 0, 0, 0, 0.25], output);
            Assert.Equal(2.25, output[0], 1e-6);
        }
    }

    [SkippableFact]
    public void The_C_equals_the_twins() => Compiled["Limited"].AssertCEqualsTwins(200);

    [Theory]
    [InlineData("[Limit(1, 2)] double s; public double Step([Input(1)] double x) => s += x;", "starts at 0")]
    [InlineData("[Limit(2, 1)] double s; public double Step([Input(1)] double x) => s += x;", "reversed")]
    [InlineData("[Limit(1)] Angle s; public Angle Step(Angle x) => s = x;", "no number to limit")]
    [InlineData("[return: Output(Max = 1)] public double Step([Input(1)] double x) => x;", "only one end")]
    [InlineData("public double Step([Input(1)] double[] x) => x[0];", "needs a length")]
    [InlineData("public double Step([Input(1, Length = 2)] double x) => x;", "not an array")]
    public void A_wrong_setting_is_refused(string members, string cause)
    {
        var problem = Assert.Single(Designs.Refusals(Designs.Class(members)));
        Assert.Contains(cause, problem.Message, StringComparison.Ordinal);
    }
}
