using static System.Math;

namespace EfcGen.Compiler.Tests.Lowering;

public class FunctionTests
{
    /// <summary>The inputs x and y, an expression, and the same expression as plain C#.</summary>
    static readonly (string Inputs, string Expression, Func<double, double, double> Exact)[] Cases =
    [
        ("0, 1", "Sqrt(x)", (x, _) => Sqrt(x)),
        ("0, 3000", "Sqrt(x)", (x, _) => Sqrt(x)),
        ("2, 7", "Sqrt(x)", (x, _) => Sqrt(x)),
        ("5", "x > 0 ? Sqrt(x) : 0", (x, _) => x > 0 ? Sqrt(x) : 0),
        ("3.3; 3.3", "Sqrt(x * x + y * y)", (x, y) => Sqrt(x * x + y * y)),
        ("1; 17", "Sqrt(x * x + y * y)", (x, y) => Sqrt(x * x + y * y)),
        ("PI", "Sin(x)", (x, _) => Sin(x)),
        ("10", "Cos(x)", (x, _) => Cos(x)),
        ("0.01", "Sin(x)", (x, _) => Sin(x)),
        ("1.2", "Cos(x)", (x, _) => Cos(x)),
        ("2", "Sin(50 * x + 1)", (x, _) => Sin(50 * x + 1)),
        ("1", "Atan(x)", (x, _) => Atan(x)),
        ("30", "Atan(x)", (x, _) => Atan(x)),
        ("5000", "Atan(x)", (x, _) => Atan(x)),
        ("1; 1", "Atan2(y, x)", (x, y) => Atan2(y, x)),
        ("300; 7", "Atan2(y, x)", (x, y) => Atan2(y, x)),
        ("3; -5, -1", "Atan2(y, x)", (x, y) => Atan2(y, x)),
        ("0, 2; 0, 2", "Atan2(y, x)", (x, y) => Atan2(y, x)),
        ("1, 10; 0.05", "Atan2(y, x)", (x, y) => Atan2(y, x)),
        ("13.6, 34; 0.11", "Atan2(y, x)", (x, y) => Atan2(y, x)),
        ("1.39, 430; 870", "Atan2(y, x)", (x, y) => Atan2(y, x)),
        ("0.0292, 7.3", "1 / Sqrt(x)", (x, _) => 1 / Sqrt(x)),
        ("0.15; 0.15", "Atan2(y, x)", (x, y) => Atan2(y, x)),
        ("4.1; 2.6", "Sqrt(x * x + y * y)", (x, y) => Sqrt(x * x + y * y)),
        ("3.75, 11.1; 7.49", "Atan2(y, x)", (x, y) => Atan2(y, x)),
        ("0, 0.0594; 169", "Atan2(y, x)", (x, y) => Atan2(y, x)),
        ("41.6; 57.5", "Sqrt((x * x + y * y) / 2)", (x, y) => Sqrt((x * x + y * y) / 2)),
        ("9; 2", "Sqrt(x * x + y * y + (x + y) * (x + y))", (x, y) => Sqrt(x * x + y * y + (x + y) * (x + y))),
        ("4", "Tanh(x)", (x, _) => Tanh(x)),
        ("0.1", "Tanh(x)", (x, _) => Tanh(x)),
        ("900", "Tanh(x)", (x, _) => Tanh(x)),
        ("2; 3", "Tanh(x * y)", (x, y) => Tanh(x * y)),
        ("1", "Exp(x)", (x, _) => Exp(x)),
        ("10", "Exp(x)", (x, _) => Exp(x)),
        ("0, 80", "Exp(-x)", (x, _) => Exp(-x)),
        ("3", "Exp(-x * x)", (x, _) => Exp(-x * x)),
        ("20", "2 / (1 + Exp(-3 * x)) - 1", (x, _) => 2 / (1 + Exp(-3 * x)) - 1),
        ("2; 1", "y / (1 + Exp(4 * x))", (x, y) => y / (1 + Exp(4 * x))),
        ("8", "x / (1 + Abs(x))", (x, _) => x / (1 + Abs(x))),
        ("16", "Clamp(x, -0.3, 0.7)", (x, _) => Clamp(x, -0.3, 0.7)),
        ("16; 5", "Clamp(40 * x - 0.37 * y, -3, 3)", (x, y) => Clamp(40 * x - 0.37 * y, -3, 3)),
        ("1; 3", "Max(x, y) - Min(x, 0.2)", (x, y) => Max(x, y) - Min(x, 0.2)),
        ("7; 0.3", "x * y", (x, y) => x * y),
        ("1e5; 1", "x * y + 1e-3", (x, y) => x * y + 1e-3),
        ("3.3; 2", "Atan2(Sign(y), x)", (x, y) => Atan2(Sign(y), x)),
        ("0, 10", "Sign(x % 4) + 0.5", (x, _) => Sign(x % 4) + 0.5),
        ("0, 1", "x * (1 - x)", (x, _) => x * (1 - x)),
    ];

    static readonly (string Inputs, string Expression, Func<double, double, double> Exact)[] Quotients =
    [
        ("0.5, 2", "1 / x", (x, _) => 1 / x),
        ("0.01, 10", "1 / x", (x, _) => 1 / x),
        ("1; 0.5, 1", "x / y", (x, y) => x / y),
        ("1; 1, 1.9", "x / y", (x, y) => x / y),
        ("300; 12, 400", "x / y", (x, y) => x / y),
        ("0, 7; 0.013, 9", "x / y", (x, y) => x / y),
        ("5; -3, -0.49", "x / y", (x, y) => x / y),
        ("1; 2", "Abs(y) > 0.1 ? x / y : 0", (x, y) => Abs(y) > 0.1 ? x / y : 0),
    ];

    public static TheoryData<int, string, Format> Functions => Rows(Cases.Select(row => row.Expression));

    public static TheoryData<int, string, Format> Divisions => Rows(Quotients.Select(row => row.Expression));

    [Theory]
    [MemberData(nameof(Functions))]
    public void A_function_that_is_an_output_is_within_2_LSB_or_23_bits(int row, string expression, Format format) =>
        Check(Cases[row] with { Expression = expression }, format, format == Format.Q15 ? -14 : -23);

    [Theory]
    [MemberData(nameof(Divisions))]
    public void A_quotient_is_within_2_LSB_or_28_bits(int row, string expression, Format format) =>
        Check(Quotients[row] with { Expression = expression }, format, format == Format.Q15 ? -14 : -28);

    [Theory]
    [InlineData(Format.Q15, 3e-4)]
    [InlineData(Format.Q31, 3e-7)]
    public void A_small_vector_over_its_own_length_keeps_its_bits(Format format, double tolerance)
    {
        var machine = Of("1; 1", "x / (Sqrt(x * x + y * y) + 0.01)", format);

        Assert.InRange(machine.WorstError(v => v[0] / (Sqrt(v[0] * v[0] + v[1] * v[1]) + 0.01)), 0, tolerance);
    }

    [Theory]
    [InlineData(Format.Q15, 2 * PI / 32768)]
    [InlineData(Format.Q31, PI / 8388608)]
    public void The_angle_of_a_vector_is_accurate_however_short_it_is(Format format, double tolerance)
    {
        var machine = new Machine("public Angle Step([Input(16)] AlphaBeta v) => v.Angle;", format);

        Assert.InRange(machine.WorstError(v => Atan2(v[1], v[0])), 0, Min(tolerance, machine.Program.Outputs[0].ErrorBound!.Value));
        Assert.Equal(0, machine.Step(0, 0));
    }

    [Theory]
    [InlineData(Format.Q15, -14)]
    [InlineData(Format.Q31, -23)]
    public void A_length_that_shares_its_work_with_an_angle_is_as_accurate(Format format, int bits)
    {
        var machine = new Machine("public (double Norm, Angle Theta) Step([Input(16)] AlphaBeta v) => (v.Norm, v.Angle);", format);

        Assert.InRange(machine.WorstError(v => Sqrt(v[0] * v[0] + v[1] * v[1])), 0, machine.FullScale * Pow(2, bits));
        Assert.Equal(1, machine.Count(Integer.Opcode.LeadingZeros));
    }

    /// <summary>Daisy's bounds for 32 bits, from its regression suite.</summary>
    [Theory]
    [InlineData("100; 20, 20000; -30, 50", "-(331.4 + 0.6 * z) * y / ((331.4 + 0.6 * z + x) * (331.4 + 0.6 * z + x))", 3.516e-6)]
    [InlineData("15; 15; 15", "-x * y - 2 * y * z - x - z", 2.893e-6)]
    [InlineData("-4.5, -0.3; 0.4, 0.9; 3.8, 7.8", "3 + 2 / (z * z) - 0.125 * (3 - 2 * x) * (y * y * z * z) / (1 - x) - 4.5", 1.029e-6)]
    [InlineData("0, 1", "(1 - x) * (1 - x) * (1 - x) / 6", 2.277e-9)]
    public void The_error_bound_is_sound_and_below_that_of_Daisy(string inputs, string expression, double daisy)
    {
        var machine = Of(inputs, expression, Format.Q31);
        var exact = new Graph.Evaluator(machine.Program.Design);

        Assert.InRange(machine.Program.Outputs[0].ErrorBound!.Value, machine.WorstError(v => exact.Step(v)[0]), daisy);
    }

    [Theory]
    [InlineData("n / 7")]
    [InlineData("n % 10")]
    [InlineData("n / 16")]
    [InlineData("n * n * 2 % 1001")]
    public void Whole_numbers_divide_exactly_as_in_CSharp(string expression)
    {
        Func<int, int> exact = expression switch
        {
            "n / 7" => n => n / 7,
            "n % 10" => n => n % 10,
            "n / 16" => n => n / 16,
            _ => n => n * n * 2 % 1001,
        };

        foreach (var format in new[] { Format.Q15, Format.Q31 })
        {
            Assert.Equal(
                0, new Machine($"public int Step([Input(30000)] int n) => {expression};", format).WorstError(v => exact((int)v[0])));
        }
    }

    static void Check((string Inputs, string Expression, Func<double, double, double> Exact) row, Format format, int bits)
    {
        var machine = Of(row.Inputs, row.Expression, format);
        var error = machine.WorstError(v => row.Exact(v[0], v[^1]));

        Assert.InRange(error / machine.FullScale / Pow(2, bits), 0, 1);
        Assert.InRange(error, 0, machine.Program.Outputs[0].ErrorBound ?? double.MaxValue);
    }

    static Machine Of(string inputs, string expression, Format format)
    {
        var parameters = inputs.Split(';').Select((range, index) => $"[Input({range})] double {"xyz"[index]}");
        return new($"public double Step({string.Join(", ", parameters)}) => {expression};", format);
    }

    static TheoryData<int, string, Format> Rows(IEnumerable<string> expressions)
    {
        var rows = new TheoryData<int, string, Format>();
        foreach (var (row, expression) in expressions.Index())
        {
            rows.Add(row, expression, Format.Q15);
            rows.Add(row, expression, Format.Q31);
        }

        return rows;
    }
}
