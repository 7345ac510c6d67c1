using EfcGen.Compiler.Functions;
using EfcGen.Compiler.Graph;
using EfcGen.Compiler.Integer;
using Target = EfcGen.Compiler.Scaling.Target;

namespace EfcGen.Compiler.Tests.Lowering;

public class MathTests
{
    const int Samples = 1200;

    public static TheoryData<int, string> Smooth => Rows(MathCases.Smooth);

    public static TheoryData<int, string> Whole => Rows(MathCases.Whole);

    public static TheoryData<int, string> Stepped => Rows(MathCases.Stepped);

    public static TheoryData<string> Functions =>
        [.. Enum.GetValues<Op>().Where(op => RealFunction.Of(op) is not null).Select(op => op.ToString())];

    [Theory]
    [MemberData(nameof(Smooth))]
    public void A_smooth_function_is_within_2_LSB_or_23_bits(int row, string expression) =>
        CheckAccuracy(MathCases.Smooth[row], expression);

    [Theory]
    [MemberData(nameof(Stepped))]
    public void A_remainder_jumps_where_it_does_in_CSharp(int row, string expression) => CheckAccuracy(MathCases.Stepped[row], expression);

    [Theory]
    [MemberData(nameof(Whole))]
    public void A_whole_result_is_exact_on_either_side_of_each_step(int row, string expression) => Formats.InBothFormats(format =>
    {
        var test = MathCases.Whole[row];
        var machine = new Machine((test with { Lambda = $"x => (int)({expression})" }).Members.Replace("double Step", "int Step"), format);
        var (port, random) = (machine.Program.Inputs[0], new Random(1));
        Assert.Equal(0, machine.WorstError(v => test.Exact(v[0], v[^1]), Samples));
        for (var trial = 0; trial < Samples && machine.Program.Inputs.Count == 1; trial++)
        {
            var quarter = Math.Round(4 * (port.Range.Lo + port.Range.Width * random.NextDouble())) / 4;
            var x = machine.Quantise(quarter + port.Lsb * random.Next(-1, 2))[0];
            Assert.Equal((x, test.Exact(x, x) + 0), (x, machine.Step(x)));
        }
    });

    [Theory]
    [InlineData("/")]
    [InlineData("%")]
    public void Integers_of_every_size_divide_exactly(string symbol) => Formats.InBothFormats(format =>
    {
        var machine = new Machine(
            $"public int Step([Input(2e9)] int a, [Input(2e9)] int b) => b > 0 || b < 0 ? a {symbol} b : 0;", format);

        Assert.Equal(0, machine.WorstError(v => v[1] == 0 ? 0 : symbol == "/" ? (int)v[0] / (int)v[1] : (int)v[0] % (int)v[1], Samples));
    });

    [Theory]
    [InlineData("v.Norm > 5", 5)]
    [InlineData("!(v.Norm <= 0.01)", 0.01)]
    [InlineData("v.Norm > 0", 0)]
    [InlineData("v.Norm > 2 + limit", 2)]
    public void A_length_that_is_only_compared_takes_no_root(string condition, double least) => Formats.InBothFormats(format =>
    {
        var machine = new Machine($"public bool Step([Input(16)] AlphaBeta v, [Input(0, 9)] double limit) => {condition};", format);
        var varies = condition.Contains("limit", StringComparison.Ordinal);
        double Expected(double[] v)
        {
            var margin = double.Hypot(v[0], v[1]) - least - (varies ? v[2] : 0);
            var isClose = varies ? Math.Abs(margin) < 4 * machine.Program.Inputs[0].Lsb : Math.Abs(margin) is > 0 and < 1e-7;
            return isClose ? machine.Step(v) : Convert.ToDouble(margin > 0);
        }

        Assert.Equal(0, machine.WorstError(Expected, Samples));
        Assert.Equal(0, machine.Step(0, 0, 0));
        Assert.Equal(0, machine.Count(Opcode.LeadingZeros));
    });

    [Theory]
    [InlineData(false, 2e-3, 0)]
    [InlineData(true, 2e-3, 0)]
    [InlineData(false, 6e-5, 1)]
    [InlineData(true, 6e-5, 1)]
    public void A_loose_tolerance_buys_a_quicker_table_where_speed_is_asked_for(bool hasLongProducts, double tolerance, int degree)
    {
        var request = new TableRequest("sin", new(Op.Sin, Curve.X), new(-1 << 30, (1 << 30) - 1, Math.PI / (1L << 31)), tolerance, null);
        var table = new Tables(hasLongProducts ? Target.Q31 : Target.Q15, favoursSpeed: true).Find(request)!;

        Assert.Equal(degree, table.Degree);
        Assert.InRange(table.Error, 0, 2 * tolerance);
    }

    [Theory]
    [MemberData(nameof(Functions))]
    public void The_bounds_of_a_function_hold_its_values_and_its_differences(string name)
    {
        const double Step = 1e-4, Slack = 1e-4;
        var function = RealFunction.Of(Enum.Parse<Op>(name), parameter: 1.7)!;
        foreach (var x in new[] { -2.5, -0.8, -0.2, 0.1, 0.45, 0.9, 1.4, 3.0, 7.0 }.Where(function.Domain.Contains))
        {
            var (before, at, after) = (function.At(x - Step), function.At(x), function.At(x + Step));
            var near = Interval.Point(x) + Interval.Around(0.02);
            void Holds(Interval bound, double value) => Assert.InRange(value, bound.Lo - Slack, bound.Hi + Slack);

            Holds(function.Over(near), at);
            Holds(function.Slope(near), (after - before) / (2 * Step));
            Holds(function.Bend(near), (after - 2 * at + before) / (Step * Step));
            Holds(function.Inverse(Interval.Point(at)), x);
        }
    }

    [Theory]
    [InlineData(false, 1e-5)]
    [InlineData(true, 1e-8)]
    public void A_table_with_any_wrong_coefficient_or_too_large_an_error_is_caught(bool hasLongProducts, double tolerance)
    {
        var request = new TableRequest("atan", new(Op.Atan, Curve.X), new(0, (1L << 30) - 1, 1.0 / (1 << 30)), tolerance, null);
        var target = hasLongProducts ? Target.Q31 : Target.Q15;
        var good = new Tables(target).Find(request)!;
        var table = good.Table;
        void Rejects(Approximation bad) => Assert.Throws<InvalidOperationException>(() => TableCheck.Run(bad, request, target));

        Rejects(good with { Error = 0.063 });
        Rejects(good with { Error = double.NaN });
        for (var at = 0; at < table.Values.Count; at += 5)
        {
            long[] values = [.. table.Values];
            values[at] -= Math.Max(Math.Abs(values[at]) / 16, 1 << 16);
            Rejects(good with { Table = new(table.Name, table.Description, Word.I32, table.FirstRow, table.Columns, values) });
        }
    }

    static void CheckAccuracy(MathCase test, string expression) => Formats.InBothFormats(format =>
    {
        var machine = new Machine(test.Members, format);
        var error = machine.WorstError(v => test.Exact(v[0], v[^1]), Samples);
        var share = error / machine.FullScale / Math.Pow(2, format == Format.Q15 ? -14 : -23);

        Assert.True(share <= 1, $"{expression} in {format} is off by {share:G3} times the limit.");
        Assert.InRange(error, 0, machine.Program.Outputs[0].ErrorBound ?? double.MaxValue);
    });

    static TheoryData<int, string> Rows(MathCase[] cases)
    {
        var rows = new TheoryData<int, string>();
        foreach (var (row, test) in cases.Index())
        {
            rows.Add(row, test.Expression);
        }

        return rows;
    }
}
