using EfcGen.Compiler.Graph;

namespace EfcGen.Compiler.Tests.Frontend;

public class SimplificationTests
{
    [Theory]
    [InlineData("return Math.Clamp(x, -1, 2);")]
    [InlineData("return Math.Max(-1, Math.Min(2, x));")]
    [InlineData("return Math.Min(Math.Max(x, -1), 2);")]
    [InlineData("return x > 2 ? 2 : x < -1 ? -1 : x;")]
    [InlineData("return x <= -1 ? -1 : x >= 2 ? 2 : x;")]
    [InlineData("if (x > 2) x = 2; else if (x < -1) x = -1; return x;")]
    [InlineData("if (2 <= x) x = 2; if (!(x > -1)) x = -1; return x;")]
    [InlineData("if (x < -1) return -1; if (x > 2) return 2; return x;")]
    [InlineData("return x switch { > 2 => 2, < -1 => -1, _ => x };")]
    [InlineData("switch (x) { case > 2: return 2; case < -1: return -1; default: return x; }")]
    public void Every_spelling_of_a_clamp_is_one_graph(string body) => Assert.Equal("Min(Max(x, -1), 2)", Shape(body));

    [Theory]
    [InlineData("return Math.Clamp(x, -Limit, Limit);")]
    [InlineData("return Math.Max(Math.Min(x, Limit), -Limit);")]
    [InlineData("if (x > Limit) x = Limit; else if (x < -Limit) x = -Limit; return x;")]
    public void So_is_a_clamp_whose_limits_vary(string body) => Assert.Equal("Min(Max(x, Negate(Limit)), Limit)", Shape(body));

    [Theory]
    [InlineData("return x < 0 ? -x : x;", "Abs(x)")]
    [InlineData("return x >= 0 ? x : -x;", "Abs(x)")]
    [InlineData("return Math.Max(x, -x);", "Abs(x)")]
    [InlineData("return x > y ? x - y : y - x;", "Abs(Subtract(x, y))")]
    [InlineData("return -(-x) * 1 + 0 + y * 0 + (y - y);", "x")]
    [InlineData("return x * 3 / 4 * 2;", "Multiply(1.5, x)")]
    [InlineData("return y * x - x * y;", "0")]
    [InlineData("return 2 * x * x;", "Multiply(2, Multiply(x, x))")]
    [InlineData("return x * Limit * 2 * Limit;", "Multiply(Multiply(2, Multiply(Limit, Limit)), x)")]
    [InlineData("var sum = y * y + x * x; return Math.Sqrt(sum);", "Hypot(x, y)")]
    [InlineData("return Angle.FromRadians(Angle.FromRadians(x).Radians).Radians;", "Wrap(x)")]
    [InlineData("return y > 0 ? x : x;", "x")]
    public void Equal_expressions_get_one_form(string body, string shape) => Assert.Equal(shape, Shape(body));

    [Fact]
    public void Limits_that_can_cross_are_not_taken_for_a_clamp() => PlainCSharp.AssertGraphAgrees(Designs.Class(
        "public (double, double) Step([Input(3)] double x, [Input(3)] double y) => (x > y ? y : x < -y ? -y : x, Math.Max(Math.Min(x, y), -y));"));

    [Fact]
    public void Only_what_a_later_step_reads_and_an_output_needs_is_state()
    {
        var design = PlainCSharp.AssertGraphAgrees(Designs.Class("""
            [Tunable(1, 2)] public double R = 1.38;
            readonly Efc observer = new(new Motor(1.38, 3.21e-3, 0.148), 10_000);
            readonly double[] taps = new double[3];
            double scratch, unread, unchanged = 2;
            double Kept { get; set; }
            public double Step([Input(16)] AlphaBeta i, [Input(300)] AlphaBeta v)
            {
                observer.Motor = observer.Motor with { R = R };
                scratch = observer.Step(i, v).Sin;
                unread += scratch;
                unchanged = unchanged * 1;
                (taps[2], taps[1], taps[0], Kept) = (taps[1], taps[0], scratch * unchanged, taps[2]);
                return Kept + taps[2];
            }
            """));

        Assert.Equal(
            [
                "observer.model.previous.Alpha", "observer.model.previous.Beta", "observer.Eta.Alpha", "observer.Eta.Beta",
                "observer.Flux", "taps.0", "taps.1", "taps.2",
            ],
            design.States.Select(state => state.Signal.Name));
    }

    static string Shape(string body)
    {
        var design = Designs.Read(Designs.Class(
            $"[Tunable(0, 5)] public double Limit = 1; public double Step([Input(9)] double x, [Input(9)] double y) {{ {body} }}"));
        string Print(Node node) => node.Op switch
        {
            Op.Constant => FormattableString.Invariant($"{node.Value}"),
            Op.Input => design.Inputs[node.Index].Signal.Name,
            Op.Tunable => design.Tunables[node.Index].Signal.Name,
            _ => $"{node.Op}({string.Join(", ", node.Operands.Select(Print))})",
        };
        return Print(design.Outputs[0].Value);
    }
}
