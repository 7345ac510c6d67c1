using EfcGen.Verification;
using static System.Math;

namespace EfcGen.Compiler.Tests.Widths;

/// <summary>Designs that plain fixed point gets wrong, each against itself as plain C#, on a signal that the build does not use.</summary>
public class HardDesignTests
{
    static readonly Dictionary<string, Case> Cases = new()
    {
        ["GuardedRatio"] = new(2000, k => [1 + k % 37, 45 + k % 11], """
            public double Step([Input(0, 600)] double part, [Input(0, 600)] double whole) => Min(part / (whole + 1e-9), 1);
            """),
        ["LimitedDiode"] = new(2000, k => [0.3 + k * 2.2e-4], """
            public double Step([Input(0, 1)] double v) => Min(1e-12 * Exp(v / 0.026), 2);
            """),
        ["VaguePrior"] = new(3000, k => [20 + 3 * Sin(k * 0.004) + 0.2 * Sin(k * 1.7)], """
            double mean, variance = 1e7;
            public double Step([Input(-40, 125)] double z)
            {
                var gain = variance / (variance + 0.04);
                variance = Clamp((1 - gain) * variance + 1e-5, 0, 1e7);
                return mean = Clamp(mean + gain * (z - mean), -40, 125);
            }
            """),
        ["ScaledPrior"] = new(3000, k => [4 + Sin(k * 0.1), (k < 1500 ? 2.5 : 3) * (4 + Sin(k * 0.1))], """
            double slope, p = 1e8;
            public double Step([Input(10)] double x, [Input(30)] double y)
            {
                var gain = p * x / (0.99 + p * x * x);
                p = Clamp((1 - gain * x) * p / 0.99, 0, 1e8);
                return slope = Clamp(slope + gain * (y - slope * x), -10, 10);
            }
            """),
        ["FaintNormalised"] = new(2000, k => [0.01 * Sin(k * 0.007) + 0.003 * Sin(k * 2.1)], """
            double power;
            public double Step([Input(10)] double x) { power = 0.999 * power + 0.001 * x * x; return Clamp(x / (Sqrt(Max(power, 0)) + 1e-8), -5, 5); }
            """),
        ["SlopeOfFunction"] = new(3000, k => [2.5 + 0.01 * Sin(k * 0.005)], """
            double last = Log(2.5), rate;
            public double Step([Input(1, 4)] double x) { var y = Log(x); rate += 0.1 * (1e4 * (y - last) - rate); last = y; return Clamp(rate, -1, 1); }
            """),
        ["OneHertzLowPass"] = new(50_000, k => [k < 25_000 ? 0.2 : 0.7], """
            const double K = 3e-4, A = 1 + 1.4 * K + K * K, B = K * K / A;
            double z1, z2;
            public double Step([Input(1)] double x)
            {
                var y = B * x + z1;
                (z1, z2) = (2 * B * x - 2 * (K * K - 1) / A * y + z2, B * x - (1 - 1.4 * K + K * K) / A * y);
                return y;
            }
            """),
        ["HiddenIntegrator"] = new(40_000, k => [0.002 * Sin(k * 0.001)], """
            double e1, u1, u2;
            public double Step([Input(3)] double e) { (u2, u1, e1) = (u1, Clamp(1.6 * u1 - 0.6 * u2 + 0.52 * e - 0.5 * e1, -1, 1), e); return u1; }
            """),
        ["AtItsLimit"] = new(2000, k => [25 * Sin(k), 12 + 7 * Sin(k * 0.37)], """
            public bool Step([Input(30)] double x, [Input(0, 24)] double bus) => Clamp(x, -0.9 * bus, 0.9 * bus) == 0.9 * bus;
            """),
        ["AllButArrived"] = new(2000, k => [k < 1000 ? 37.1 : -12.9], """
            double y;
            public bool Step([Input(3000)] double goal) { y = Clamp(y + Clamp(goal - y, -0.13, 0.13), -100, 100); return Abs(goal - y) < 1e-9; }
            """),
        ["RootOfCount"] = new(4097, k => [k], "public int Step([Input(0, 4096)] int n) => (int)Sqrt(n);"),
        ["RatioOfCounts"] = new(2100, k => [k % 100, k % 21 + 1], """
            public bool Step([Input(0, 100)] int a, [Input(1, 100)] int b) => (double)a / b >= 3;
            """),
        ["RoundedPercent"] = new(4160, k => [k % 65, k % 64 + 1], """
            public int Step([Input(0, 64)] int a, [Input(1, 64)] int b) => (int)Round(Min(100.0 * a / b, 100));
            """),
        ["WholeTurns"] = new(2000, k => [k % 3], """
            double degrees;
            public double Step([Input(0, 2)] int steps) => degrees = (degrees + 1.5 * steps) % 360;
            """),
        ["CountInADouble"] = new(1000, k => [k % 400 < 350 ? 1 : 0], """
            double time;
            public bool Step(bool on) { time = on ? Min(time + 1, 1000) : 0; return time == 300; }
            """),
    };

    static readonly Lazy<Dictionary<string, TestDesign>> Compiled = new(() => TestDesign
        .CompileAll("using static System.Math; " + string.Concat(
            Cases.Select(each => $"[FixedPoint] public partial class {each.Key} {{ {each.Value.Members} }}")))
        .ToDictionary(design => design.ToString()));

    public static TheoryData<string> Names => [.. Cases.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public void It_is_right_in_both_formats_and_draws_no_warning(string name)
    {
        var (design, (steps, inputs, _)) = (Compiled.Value[name], Cases[name]);

        var result = Comparison.Run(design.Twins, Verification.Stimulus.FromRows(Enumerable.Range(0, steps).Select(inputs)));

        Assert.Empty(design.Loaded.Warnings);
        Assert.True(result.Output("result", Format.Q15).Span > 0);
        Assert.InRange(result.Output("result", Format.Q15).ShareOfSpan, 0, 1e-2);
        Assert.InRange(result.Output("result", Format.Q31).ShareOfSpan, 0, 1e-4);
    }

    [Theory]
    [InlineData("const double Level = 48;")]
    [InlineData("[Tunable(0, 100)] public double Level = 48;")]
    public void A_trip_at_full_scale_fires_on_the_top_count(string level)
    {
        var design = TestDesign.Compile(Designs.Class(level + "public bool Step([Input(0, 48)] double bus) => bus >= Level;"));

        Assert.All(design.Loaded.Compiled.Programs, program =>
        {
            var (interpreter, top) = (new Integer.Interpreter(program), Integer.Words.Max(program.Inputs[0].Type));
            Assert.Equal([0, 1], [interpreter.Step(top - 4)[0], interpreter.Step(top)[0]]);
        });
    }

    sealed record Case(int Steps, Func<int, double[]> Inputs, string Members);
}
