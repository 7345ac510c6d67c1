using static System.FormattableString;
using static System.Math;
using static EfcGen.Compiler.Tests.Lowering.Formats;

namespace EfcGen.Compiler.Tests.Lowering;

public class RecurrenceTests
{
    [Theory]
    [InlineData("y += k * (u - y)", 1e-2)]
    [InlineData("y += k * (u - y)", 1e-4)]
    [InlineData("y = (1 - k) * y + k * u", 1e-4)]
    [InlineData("y = Clamp(y + k * (u - y), -7, 7)", 3e-4)]
    public void A_lag_follows_its_step_response_and_settles_on_its_input(string update, double k) => InBothFormats(format =>
    {
        var machine = new Machine(
            Invariant($"const double k = {k}; double y; public double Step([Input(10)] double u) => {update};"), format);
        var u = machine.Quantise(3.7)[0];
        double y = 0;
        for (var n = 1; n <= 20 / k; n++)
        {
            y = machine.Step(u);
            Assert.InRange(Abs(y - u * (1 - Pow(1 - k, n))), 0, u * Allowed(format));
        }

        Assert.InRange(Abs(y - u), 0, format == Format.Q15 ? machine.Result.Lsb : 1e-7);
    });

    [Fact]
    public void A_lag_of_a_million_steps_moves_for_an_input_of_a_few_counts() => InBothFormats(format =>
    {
        var machine = new Machine("double y; public double Step([Input(1)] double u) => y += 1e-6 * (u - y);", format);
        var u = machine.Quantise(4.0 / 32768)[0];

        var y = Enumerable.Range(0, 200_000).Select(_ => machine.Step(u)).ToList()[^1];

        Assert.InRange(Abs(y - u * (1 - Pow(1 - 1e-6, 200_000))), 0, format == Format.Q15 ? machine.Result.Lsb / 2 : 4e-9);
    });

    [Theory]
    [InlineData("y += a * (u - y)")]
    [InlineData("y = (1 - a) * y + a * u")]
    public void A_lag_settles_at_the_slow_end_of_its_tunable(string update) => InBothFormats(format =>
    {
        var machine = new Machine(
            $"[Tunable(2e-4, 0.5)] public double a = 0.1; double y; public double Step([Input(1)] double u) => {update};", format);
        var (a, u) = (machine.Tune(3e-4), machine.Quantise(0.61)[0]);

        var worst = Enumerable.Range(1, 50_000).Max(n => Abs(machine.Step(u) - u * (1 - Pow(1 - a, n))));

        Assert.InRange(worst, 0, u * Allowed(format));
    });

    [Theory]
    [InlineData("y += a * (u - y)")]
    [InlineData("y = (1 - a) * y + a * u")]
    public void A_lag_that_rises_fast_and_falls_slowly_settles_from_above(string update) => InBothFormats(format =>
    {
        var machine = new Machine(
            $"double y = 9; public double Step([Input(10)] double u) {{ var a = u > y ? 0.2 : 3e-4; return {update}; }}", format);

        var worst = Enumerable.Range(1, 50_000).Max(n => Abs(machine.Step(2.5) - 2.5 - 6.5 * Pow(1 - 3e-4, n)));

        Assert.InRange(worst, 0, 9 * Allowed(format) / 4);
    });

    [Fact]
    public void A_slow_loop_that_is_not_linear_settles_where_its_error_is_zero() => InBothFormats(format =>
    {
        var machine = new Machine(
            "double s = 0.5; public double Step([Input(3, 4.2)] double v) => s = Clamp(s + 1e-4 * (v - 3 - 0.9 * s - 0.3 * s * s), 0, 1);",
            format);
        var v = machine.Quantise(3.7)[0];

        var s = Enumerable.Range(0, 150_000).Select(_ => machine.Step(v)).ToList()[^1];

        Assert.Equal((Sqrt(0.81 + 1.2 * (v - 3)) - 0.9) / 0.6, s, Allowed(format) / 10);
    });

    [Theory]
    [InlineData(0.5)]
    [InlineData(-1987.3)]
    public void An_angle_neither_stalls_nor_drifts(double speed) => InBothFormats(format =>
    {
        var machine = new Machine("Angle a; public Angle Step([Input(2048)] double w) => a += Angle.FromRadians(w / 20_000);", format);
        var w = machine.Quantise(speed)[0];

        var worst = Enumerable.Range(1, 60_000).Max(n => Abs(IEEERemainder(machine.Step(w) - n * w / 20_000, Tau)));

        Assert.InRange(worst, 0, format == Format.Q15 ? 4e-4 : 1e-7);
    });

    [Fact]
    public void An_integrator_adds_up_increments_below_its_last_bit() => InBothFormats(format =>
    {
        var machine = new Machine("double x; public double Step([Input(1)] double u) => x = Clamp(x + 3e-6 * u, -1, 1);", format);
        var u = machine.Quantise(4.0 / 32768)[0];

        var x = Enumerable.Range(0, 200_000).Select(_ => machine.Step(u)).ToList()[^1];

        Assert.InRange(Abs(x - 200_000 * 3e-6 * u), 0, 2 * machine.Result.Lsb);
    });

    [Theory]
    [InlineData(0.1, false, "one")]
    [InlineData(0.005, false, "one")]
    [InlineData(0.001, false, "one")]
    [InlineData(0.005, false, "transposed")]
    [InlineData(0.005, true, "one")]
    [InlineData(0.02, true, "two")]
    [InlineData(0.001, true, "two")]
    [InlineData(0.002, true, "transposed")]
    public void A_biquad_stays_with_its_double_in_any_form(double cutoff, bool isHighPass, string form) => InBothFormats(format =>
    {
        var k = Tan(PI * cutoff);
        var norm = 1 / (1 + Sqrt(2) * k + k * k);
        var (b0, a1, a2) = (isHighPass ? norm : k * k * norm, 2 * (k * k - 1) * norm, (1 - Sqrt(2) * k + k * k) * norm);
        var b1 = isHighPass ? -2 * b0 : 2 * b0;
        var body = form switch
        {
            "one" => "var y = b0 * u + b1 * p + b0 * q - a1 * r - a2 * s; (p, q, r, s) = (u, p, y, r);",
            "two" => "var w = u - a1 * p - a2 * q; var y = b0 * w + b1 * p + b0 * q; (p, q) = (w, p);",
            _ => "var y = b0 * u + p; p = b1 * u - a1 * y + q; q = b0 * u - a2 * y;",
        };
        var machine = new Machine(
            Invariant($"const double b0 = {b0}, b1 = {b1}, a1 = {a1}, a2 = {a2}; double p, q, r, s;")
                + $"public double Step([Input(12)] double u) {{ {body} return y; }}",
            format);

        double u1 = 0, u2 = 0, y1 = 0, y2 = 0, worst = 0, peak = 0;
        for (var n = 0; n < 8000; n++)
        {
            var u = machine.Quantise((n / 2000 % 2 == 0 ? 5 : -3) + 3 * Sin(n * cutoff * 3))[0];
            var y = b0 * u + b1 * u1 + b0 * u2 - a1 * y1 - a2 * y2;
            (u1, u2, y1, y2) = (u, u1, y, y1);
            (worst, peak) = (Max(worst, Abs(machine.Step(u) - y)), Max(peak, Abs(y)));
        }

        Assert.InRange(worst / peak, 0, Allowed(format));
    });

    [Theory]
    [InlineData("var w = u + 0.9999 * s; var y = w - s; s = w;")]
    [InlineData("var old = s; s += 1e-4 * (u - s); var y = 1e4 * (s - old);")]
    public void A_small_difference_of_large_states_keeps_its_bits(string body) => InBothFormats(format =>
    {
        var machine = new Machine($"double s; public double Step([Input(1)] double u) {{ {body} return y; }}", format);
        var u = machine.Quantise(0.7)[0];

        var worst = Enumerable.Range(0, 20_000).Max(n => Abs(machine.Step(u) - u * Pow(0.9999, n)));

        Assert.InRange(worst, 0, u * Allowed(format) / 10);
    });

    [Fact]
    public void A_ramp_keeps_its_rate_however_small_a_share_of_the_range_that_is() => InBothFormats(format =>
    {
        var machine = new Machine("double y; public double Step([Input(3000)] double u) => y += Clamp(u - y, -0.05, 0.05);", format);

        var worst = Enumerable.Range(1, 20_000).Max(n => Abs(machine.Step(1500) - 0.05 * n));

        Assert.InRange(worst, 0, 1000 * Allowed(format));
    });

    [Fact]
    public void A_phase_that_is_wrapped_by_hand_does_not_drift() => InBothFormats(format =>
    {
        var machine = new Machine(
            "double a; public double Step([Input(0, 400)] double f) { a += Tau * f * 1e-4; if (a > PI) a -= Tau; return Sin(a); }", format);

        var worst = Enumerable.Range(1, 20_000).Max(n => Abs(machine.Step(337.5) - Sin(Tau * 337.5e-4 * n)));

        Assert.InRange(worst, 0, Allowed(format));
    });

    [Fact]
    public void A_state_at_its_limit_equals_that_limit() => InBothFormats(format =>
    {
        var machine = new Machine(
            "double x; public bool Step([Input(1)] double u) { x = Clamp(x + 0.1 * u, -0.3, 0.3); return x >= 0.3 || x == -0.3; }", format);

        double[] inputs = [0.9, 0.9, 0.9, 0.9, -1, -1, -1, -1, -1, -0.9, -1];

        Assert.Equal([0, 0, 0, 1, 0, 0, 0, 0, 0, 0, 1], inputs.Select(u => machine.Step(machine.Quantise(u))));
    });

    [Fact]
    public void What_depends_only_on_a_tunable_is_left_to_its_setter() => InBothFormats(format =>
    {
        var machine = new Machine(
            "[Tunable(1, 9)] public double t = 2; public double Step([Input(1)] double u) => u * Sqrt(t) / (1 + t);", format);
        var u = machine.Quantise(0.8)[0];

        Assert.Equal(u * Sqrt(2) / 3, machine.Step(u), 2e-4);
        var t = machine.Tune(7);
        Assert.Equal(u * Sqrt(t) / (1 + t), machine.Step(u), 2e-4);
        Assert.Equal(0, machine.Program.Step.Body.Count(instruction => instruction.Table is not null));
    });

    [Fact]
    public void A_tunable_can_be_a_component_of_a_vector() => InBothFormats(format =>
    {
        var machine = new Machine(
            "[Tunable(1, 5)] public double t = 2.5; public double Step([Input(1)] double u) => Atan2(t, u);", format);

        Assert.InRange(machine.WorstError(v => Atan2(2.5, v[0])), 0, machine.FullScale * Allowed(format) / 10);
    });

    [Fact]
    public void A_branch_that_is_never_taken_leaves_no_code() => InBothFormats(format =>
    {
        var machine = new Machine("public double Step([Input(1e-3)] double u) => Tanh(u) > 0.1 ? 1 / Tanh(u) : u;", format);

        Assert.Equal(0, machine.WorstError(v => v[0]));
        Assert.Equal(0, machine.Count(Integer.Opcode.Select));
    });
}
