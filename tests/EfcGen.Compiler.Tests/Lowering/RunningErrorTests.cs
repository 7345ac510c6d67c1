using EfcGen.Compiler.Graph;
using EfcGen.Compiler.Integer;

namespace EfcGen.Compiler.Tests.Lowering;

public class RunningErrorTests
{
    static readonly Dictionary<string, string> Filters = new()
    {
        ["Lag"] = "double y; public double Step([Input(1)] double x) => y += 0.003 * (x - y);",
        ["Resonator"] = "double x1, x2, y1, y2; public double Step([Input(10)] double x) "
            + "{ var y = 0.01 * (x - x2) + 1.93 * y1 - 0.985 * y2; (x2, x1, y2, y1) = (x1, x, y1, y); return y; }",
        ["Transposed"] = "double s1, s2; public double Step([Input(1)] double x) "
            + "{ var y = 0.00094 * x + s1; (s1, s2) = (0.00188 * x + 1.9112 * y + s2, 0.00094 * x - 0.915 * y); return y; }",
        ["Observer"] = "double p, v; public double Step([Input(5)] double x) { var e = x - p; p += 0.01 * v + 0.11 * e; return v += 0.37 * e; }",
        ["Clamped"] = "double y = 0.3; public double Step([Input(1)] double x) => y = System.Math.Clamp(y + 0.05 * (x - y), -0.9, 0.9);",
    };

    static readonly Dictionary<string, string> Others = new()
    {
        ["Difference"] = "double last; public double Step([Input(1)] double x) { var y = 0.7 * x - 0.3 * last; last = x; return y; }",
        ["Integrator"] = "[Limit(-1, 1)] double y; public double Step([Input(1)] double x) => y += 0.013 * x;",
    };

    static readonly Lazy<IReadOnlyList<TestDesign>> Compiled = new(() =>
        TestDesign.CompileAll(
            string.Concat(Filters.Concat(Others).Select(each => $"[FixedPoint] public partial class {each.Key} {{ {each.Value} }}"))));

    public static TheoryData<string> Names => [.. Filters.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public void An_adversary_comes_within_a_factor_of_ten_of_the_bound_and_never_passes_it(string name) =>
        Assert.All(Named(name).Loaded.Compiled.Programs, program =>
        {
            var bound = Assert.NotNull(program.Outputs[0].RunningErrorBound);
            Assert.InRange(Math.Max(Attack(program, 1), Attack(program, -1)), bound / 10, bound);
        });

    [Fact]
    public void Exact_states_add_nothing_and_an_integrator_has_no_bound()
    {
        var exact = Named("Difference").C(Format.Q15).Manifest.Outputs[0];
        Assert.Equal(Assert.NotNull(exact.ErrorBound), exact.RunningErrorBound);
        Assert.Contains("runningErrorBound = ", Named("Difference").Files["difference_q15.h"], StringComparison.Ordinal);
        Assert.Null(Named("Integrator").C(Format.Q15).Manifest.Outputs[0].RunningErrorBound);
    }

    static TestDesign Named(string name) => Compiled.Value.Single(design => design.Loaded.Name == name);

    /// <summary>
    /// The largest error of a run in which each input is the one, of a few tried, that leaves the states' errors worst for the last
    /// output. All are near an end of the range, since a rounded coefficient shows most on large values.
    /// </summary>
    static double Attack(IntegerProgram program, int sign)
    {
        const int Steps = 1500, Tries = 12;
        var (design, input, random) = (program.Design, program.Inputs[0], new Random(1));
        var (integer, exact, weights, worst) = (new Interpreter(program), new Evaluator(design), Weights(design, Steps), 0.0);
        for (var left = Steps - 1; left >= 0; left--)
        {
            var (slots, states) = (integer.Slots.ToArray(), exact.States.ToArray());
            double Step(long raw)
            {
                slots.CopyTo(integer.Slots, 0);
                states.CopyTo(exact.States, 0);
                worst = Math.Max(
                    worst, Math.Abs(program.Outputs[0].Port.ValueOf(integer.Step(raw)[0]) - exact.Step([input.ValueOf(raw)])[0]));
                return sign * weights[left].Select((weight, k) => weight * (integer.Slots[k] * program.Slots[k].Lsb - exact.States[k]))
                    .Sum();
            }

            var raws = Enumerable.Range(0, Tries)
                .Select(k => (long)((k % 2 == 0 ? 1 : -1) * input.Type.Max() * (1 - random.NextDouble() / 8)));
            Step(raws.MaxBy(Step));
        }

        return worst;
    }

    /// <summary>For each number of steps, how much each state moves the exact design's output after that many.</summary>
    static double[][] Weights(Design design, int steps)
    {
        const double Nudge = 1e-3;
        var (idle, nudged) = (new Evaluator(design), design.States.Select(_ => new Evaluator(design)).ToArray());
        foreach (var (k, copy) in nudged.Index())
        {
            copy.States[k] += Nudge;
        }

        return [.. Enumerable.Range(0,
            steps).Select(_ => idle.Step([0])[0]).Select(rest => nudged.Select(copy => (copy.Step([0])[0] - rest) / Nudge).ToArray())];
    }
}
