using static System.Math;
using static EfcGen.Compiler.Tests.Lowering.Formats;

namespace EfcGen.Compiler.Tests.Lowering;

public class BufferTests
{
    const string Shift = "for (var j = N - 1; j > 0; j--) b[j] = b[j - 1];";

    [Theory]
    [InlineData("sum += u - b[k]; b[k] = u; k = (k + 1) % N; return sum / N;")]
    [InlineData("sum -= b[k]; b[k] = u / N; sum += b[k]; if (++k == N) k = 0; return sum;")]
    [InlineData("sum += (b[k] - 0.37 * u) / N; b[k] = 0.37 * u; k = (k + 1) % N; return sum / -0.37;")]
    [InlineData("sum += (u - b[N - 1]) / N; " + Shift + " b[0] = u; return sum;")]
    [InlineData("b[k] = u; k = (k + 1) % N; return b.Sum() / N;")]
    public void A_moving_average_follows_its_window_and_returns_to_exactly_zero(string body) => InBothFormats(format =>
    {
        var (machine, window, random) = (Buffered(body, 12, format), new Queue<double>(new double[12]), new Random(1));
        for (var n = 0; n < 5000; n++)
        {
            var u = machine.Quantise(10 * random.NextDouble() - 5)[0];
            window.Enqueue(u);
            window.Dequeue();
            Assert.InRange(Abs(machine.Step(u) - window.Average()), 0, 5 * Allowed(format) / 20);
        }

        Assert.Equal(0, Enumerable.Range(0, 12).Select(_ => machine.Step(0)).ToList()[^1]);
        Assert.Equal(5, machine.FullScale, 1e-9);
    });

    [Fact]
    public void A_running_sum_keeps_the_offset_that_it_starts_with() => InBothFormats(format =>
    {
        var machine = new Machine(
            "double[] b = [1, 2, 3, 0.1, -1]; double sum = 7.3; int k; "
                + "public double Step([Input(5)] double u) { sum += u - b[k]; b[k] = u; k = (k + 1) % 5; return sum; }",
            format);

        double[] expected = [8.8, 9.3, 8.8, 11.2, 14.7, 14.7];

        Assert.All(expected, sum => Assert.Equal(sum, machine.Step(2.5), machine.FullScale * Allowed(format) / 20));
    });

    [Theory]
    [InlineData("var y = b[k]; b[k] = u; k = (k + 1) % N; return y;")]
    [InlineData("b[k] = u; k = (k + 1) % N; return b[(k + 3) % N];")]
    [InlineData("if (u > 0) b[k] = u; else if (u < -1) b[k] = 0.9 * b[k]; k = (k + 1) % N; return b[k];")]
    [InlineData("sum += u - b[k]; b[k] = u; k = (k + 1) % N; return sum;")]
    public void A_ring_buffer_costs_no_more_for_being_longer(string body) => InBothFormats(format =>
    {
        int Cost(int length) => Buffered(body, length, format).Program.Step.Body.Count(instruction => instruction.Operands.Count > 0);

        Assert.InRange(Cost(96), 0, Cost(6));
    });

    [Theory]
    [InlineData("sum += u - b[k]; b[k] = 0.9 * u; k = (k + 1) % N; return sum;")]
    [InlineData("sum += u - b[(k + 1) % N]; b[k] = u; k = u > 0 ? 0 : 2; return sum;")]
    [InlineData("sum += u - b[k]; if (u > 0) b[k] = u; k = (k + 1) % N; return sum;")]
    [InlineData("sum += u - b[N - 1]; if (u > 0) { " + Shift + " b[0] = u; } return sum;")]
    public void A_sum_that_only_looks_like_a_window_is_refused(string body)
    {
        var refusal = Assert.Throws<Diagnostics.RefusalException>(() => Buffered(body, 6, Format.Q15));

        Assert.Contains("'sum' can grow without limit", refusal.Problems.Single().Message, StringComparison.Ordinal);
    }

    [Fact]
    public void An_index_may_come_from_the_array_just_written() => InBothFormats(format =>
    {
        var machine = new Machine(
            "int[] t = new int[6]; public int Step([Input(0, 5)] int at, [Input(0, 5)] int value) "
                + "{ t[at] = value; return t[t[0]] + t[1]; }",
            format);
        var (t, random) = (new int[6], new Random(1));
        for (var n = 0; n < 200; n++)
        {
            var (at, value) = (random.Next(6), random.Next(6));
            t[at] = value;
            Assert.Equal(t[t[0]] + t[1], machine.Step(at, value));
        }
    });

    static Machine Buffered(string body, int length, Format format) => new(
        $"const int N = {length}; double[] b = new double[N]; int k; double sum; public double Step([Input(5)] double u) {{ {body} }}",
        format);
}
