using EfcGen.Compiler.Integer;
using EfcGen.Compiler.Proof;
using EfcGen.Compiler.Selection;
using static EfcGen.Compiler.Tests.Lowering.Formats;

namespace EfcGen.Compiler.Tests.Lowering;

/// <summary>Long arrays, in each way that people write them, against the same source run as plain C#.</summary>
public class DelayLineTests
{
    const string Weigh = "var y = 0.0; for (var j = 0; j < N; j++) y += H(j) * ";

    static readonly Dictionary<string, (int Length, string Body)> Bodies = new()
    {
        ["Shifted"] = (12, "for (var j = N - 1; j > 0; j--) b[j] = b[j - 1]; b[0] = u; " + Weigh + "b[j]; return y;"),
        ["Forwards"] = (13, "b[k] = u; " + Weigh + "b[(k - j + N) % N]; k = (k + 1) % N; return y;"),
        ["Backwards"] = (16, "k = (k + N - 1) & (N - 1); b[k] = u; " + Weigh + "b[(k + j) & (N - 1)]; return y;"),
        ["ReadFirst"] = (12, Weigh + "b[(k + j) % N]; b[k] = u; if (++k == N) k = 0; return y;"),
        ["Gated"] = (14, "if (go) { b[k] = u; k = (k + 1) % N; " + Weigh + "b[(k + j) % N]; return y; } return 0;"),
        ["Held"] = (12, "if (go) { b[k] = u; k = (k + 1) % N; } " + Weigh + "b[(k + j) % N]; return y;"),
        ["Preloaded"] = (13, "b[k] = u * u; " + Weigh + "b[(k - j + N) % N]; k = (k + 1) % N; return y;"),
        ["Echo"] = (20, "var y = u + 0.5 * b[N - 1]; for (var j = N - 1; j > 0; j--) b[j] = b[j - 1]; b[0] = y; return y;"),
        ["Skipping"] = (12, "b[k] = u; " + Weigh + "b[(k + j) % N]; k = (k + (go ? 1 : 2)) % N; return y;"),
        ["TwoWrites"] = (64, "var y = b[k]; b[k] = u; if (go) b[(k + 20) % N] = -0.5 * u; k = (k + 1) % N; return y;"),
        ["Gapped"] = (60, "b[k] = u; " + Weigh + "(j / 10 == 3 ? 0 : b[(k - j + N) % N]); k = (k + 1) % N; return y;"),
        ["Long"] = (170, "b[k] = u; " + Weigh + "b[(k - j + N) % N]; k = (k + 1) % N; return y;"),
    };

    static readonly Lazy<IReadOnlyList<TestDesign>> Compiled = new(() => TestDesign.CompileAll(string.Concat(Bodies.Select(each => $$"""
        [FixedPoint(Formats = Format.Q15 | Format.Q31 | Format.Float32)]
        public partial class {{each.Key}}
        {
            const int N = {{each.Value.Length}};
            readonly double[] b = {{(each.Key == "Preloaded" ? "[0.5, 0, 0.25, 1, 0, 0, 0.1, 0.2, 0.3, 0, 0.7, 0, 0.9]" : "new double[N]")}};
            int k;
            static double H(int j) => Math.Cos(0.7 * j) / N;
            [return: Output(Min = -2, Max = 2)]
            public double Step([Input(1)] double u, bool go) { {{each.Value.Body}} }
        }
        """))));

    public static TheoryData<string> Names => [.. Bodies.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public void Every_format_follows_the_C_sharp(string name)
    {
        var design = Named(name);
        var single = design.Loaded.Compiled.Float32!;
        var floats = new Interpreter(single);
        AssertFollows(design, 1e-6, inputs =>
            single.Outputs[0].Port.Type.Decode(floats.Step([.. single.Inputs.Select((port, at) => port.Type.Encode(inputs[at]))])[0]));
        InBothFormats(format =>
        {
            var (twin, outputs) = (design.Twin(format), new double[1]);
            AssertFollows(design, Allowed(format) / 10, inputs =>
            {
                twin.Run(inputs, outputs);
                return outputs[0];
            });
        });
    }

    [SkippableTheory]
    [InlineData("Gated")]
    [InlineData("TwoWrites")]
    [InlineData("Long")]
    public void The_C_equals_the_twins(string name) => Named(name).AssertCEqualsTwins(700);

    [Theory]
    [InlineData("Shifted")]
    [InlineData("Gapped")]
    [InlineData("Gated")]
    [InlineData("TwoWrites")]
    [InlineData("Long")]
    public void A_step_moves_no_line_and_spells_out_no_sum(string name) => Assert.All(Named(name).Loaded.Compiled.Programs, program =>
        Assert.InRange(Command.Flatten(Selector.Select(program.Step)).Count(), 1, 40));

    [Fact]
    public void A_loop_that_differs_from_its_sum_is_rejected()
    {
        var routine = Named("Forwards").Loaded.Compiled.Programs[0].Step;
        var code = Selector.Select(routine);
        var loop = code.OfType<Compute>().First(command => command.Dot is not null);
        var dot = loop.Dot!;
        Dot[] faults = [dot with { Count = dot.Count - 1 }, dot with { First = dot.First + 1 }, dot with { Sign = 1 },
            dot with { Array = dot.Array + 1 }];

        Assert.Null(Equivalence.FaultOf(routine, code));
        Assert.All(faults, fault =>
            Assert.NotNull(
                Equivalence.FaultOf(routine, [.. code.Select(command => command == loop ? loop with { Dot = fault } : command)])));
    }

    static TestDesign Named(string name) => Compiled.Value.Single(design => design.Loaded.Name == name);

    static void AssertFollows(TestDesign design, double tolerance, Func<double[], double> step)
    {
        var (reference, expected, random) = (design.Twin(Format.Q31).CreateReference(), new double[1], new Random(1));
        for (var n = 0; n < 700; n++)
        {
            double[] inputs = [random.Next(-32768, 32768) / 32768.0, random.Next(4) == 0 ? 0 : 1];
            reference.Run(inputs, expected);
            Assert.Equal(expected[0], step(inputs), tolerance);
        }
    }
}
