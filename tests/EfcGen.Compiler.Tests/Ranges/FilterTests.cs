using System.Globalization;
using EfcGen.Compiler.Graph;
using EfcGen.Compiler.Ranges;

namespace EfcGen.Compiler.Tests.Ranges;

public class FilterTests
{
    const string DirectForm1 = "var o = B0 * u + B1 * x + B2 * y - A1 * z - A2 * w; (y, x, w, z) = (x, u, z, o);";
    const string DirectForm2 = "var s = u - A1 * x - A2 * y; var o = B0 * s + B1 * x + B2 * y; (y, x) = (x, s);";
    const string Transposed = "var o = B0 * u + x; x = B1 * u - A1 * o + y; y = B2 * u - A2 * o;";

    public static TheoryData<string, double, double, bool> Biquads()
    {
        var data = new TheoryData<string, double, double, bool>();
        foreach (var form in new[] { DirectForm1, DirectForm2, Transposed })
        {
            data.Add(form, 0.1, 0.707, false);
            data.Add(form, 2e-4, 3, false);
            data.Add(form, 0.005, 30, true);
        }

        return data;
    }

    [Theory]
    [InlineData("x += 0.01 * (u - x); return x;", -1, 1)]
    [InlineData("x += 1e-6 * (u - x); return x;", -1, 1)]
    [InlineData("x = 0.999999 * x + 0.000001 * (20 + 60 * p); return x;", 2e-5, 80)]
    [InlineData("x = -0.5 * x + p; return x;", -2.0 / 3, 4.0 / 3)]
    [InlineData("x += 1e-5 * (u - x); y += 1e-5 * (x - y); z += 0.5 * (y - z); return z;", -1, 1)]
    [InlineData("x += 1e-6 * (u - x); return u - x;", -1.999998, 1.999998)]
    [InlineData("x += 0.001 * (u * u - x); y += 0.001 * (x - y); return Sqrt(y);", 0, 1)]
    [InlineData("var d = x; x += 0.01 * (u - x); return x - d;", -0.02, 0.02)]
    [InlineData("x += 1e-4 * (p - (x - y) / 2); y += 1e-6 * ((x - y) / 2 - y / 5); return y;", 0, 5)]
    [InlineData("x = reset ? 0 : on ? x + 0.01 * (u - x) : x; return x;", -1, 1)]
    [InlineData("x = reset ? 3 * v : x + 0.01 * (u - x); return x;", -3, 3)]
    [InlineData("x = Clamp(x + 0.01 * (u - x), -100, 100); return x;", -1, 1)]
    public void A_lag_gets_its_gain(string body, double lo, double hi) =>
        Ranged.Of(body).AssertResult(lo, hi);

    [Theory]
    [InlineData("x += A * (u - x);")]
    [InlineData("x += p * (u - x);")]
    [InlineData("x = (1 - A) * x + A * u;")]
    [InlineData("x = A * x + (1 - A) * u;")]
    [InlineData("x += 1e-6 * Limit * (u - x);")]
    [InlineData("x += 1e-4 * (u - x) / Limit;")]
    [InlineData("x += (1 - Exp(-1e-3 / Limit)) * (u - x);")]
    [InlineData("x = (Limit * x + 1e-3 * u) / (Limit + 1e-3);")]
    [InlineData("x = Limit / (Limit + 1e-3) * x + 1e-3 / (Limit + 1e-3) * u;")]
    [InlineData("x += 0.01 * (Limit * u - Limit * x);")]
    [InlineData("y = (1 - A) * y + A * u; x = (1 - A) * x + A * y;")]
    [InlineData("x += (u > x ? 0.5 : 0.001) * (u - x);")]
    [InlineData("x += Min(1, 0.01 + Abs(u - x)) * (u - x);")]
    [InlineData("x += Clamp(u - x, -0.001, 0.002);")]
    [InlineData("x += Clamp(u - x, -A, A);")]
    [InlineData("x = Clamp(u, x - 0.001, x + 0.001);")]
    [InlineData("if (u > x + 0.01) x += 0.01; else if (u < x - 0.01) x -= 0.01; else x = u;")]
    [InlineData("var d = u - x; x += Abs(d) > 0.01 ? 0.01 * Sign(d) : d;")]
    [InlineData("x += 0.01 * Tanh(5 * (u - x));")]
    [InlineData("x += 0.01 * (u - x * x * x);")]
    [InlineData("if (Abs(u) > Abs(x)) x = u; else x *= 0.999;")]
    public void A_state_that_only_moves_towards_its_input_stays_in_its_range(string update) =>
        Ranged.Of(update + " return x;").AssertResult(-1, 1, 1e-6);

    [Theory]
    [InlineData("x += 1e-3 * (p - x / Limit); return x;", 0, 5)]
    [InlineData("x = 0.9 * A * x + u; return x;", -10, 10)]
    [InlineData("x += 0.01 * Sign(u - x); return x;", -1.01, 1.01)]
    [InlineData("x = 0.9 * x + 0.1 * u - 0.2 * Sign(x - v); return x;", -1.2, 1.2)]
    [InlineData("x = Max(Abs(u), 0.9999 * x); return x;", 0, 1)]
    [InlineData("x = Max(p, x - 0.001); return x;", 0, 1)]
    public void Other_first_order_states_get_their_resting_points(string body, double lo, double hi) =>
        Ranged.Of(body).AssertResult(lo, hi, 1e-5);

    [Theory]
    [MemberData(nameof(Biquads))]
    public void A_biquad_gets_the_sum_of_its_impulse_response(string form, double frequency, double q, bool isNotch)
    {
        var ranged = Ranged.Of(form + " return o;", Coefficients(frequency, q, isNotch));
        var gain = ImpulseSum(ranged.Design);
        ranged.AssertResult(-gain, gain, 0.002);
    }

    [Theory]
    [InlineData("if (reset) x = y = z = w = 0; # return o;")]
    [InlineData("# if (reset) x = y = z = w = 0; return o;")]
    [InlineData("if (reset) { x = y = z = w = 0; return 0; } if (!on) return 0; # return o;")]
    [InlineData("if (++n < 4) return 0; n = 0; # return o;")]
    public void Holding_or_resetting_a_biquad_does_not_raise_its_gain(string frame)
    {
        var coefficients = Coefficients(0.01, 2, isNotch: true);
        foreach (var form in new[] { DirectForm1, DirectForm2, Transposed })
        {
            var gain = ImpulseSum(Designs.Read(Ranged.Source(form + " return o;", coefficients)));
            Ranged.Of(frame.Replace("#", form), coefficients).AssertResult(-gain, gain, 0.002);
        }
    }

    [Theory]
    [InlineData("for (var k = 0; k < 4; k++) { var o = B0 * u + s[k]; "
        + "s[k] = B1 * u - A1 * o + t[k]; t[k] = B2 * u - A2 * o; u = o; } return u;")]
    [InlineData("var e = u - x; x += 1e-3 * (y + 40 * e); y += 1e-3 * (z + 600 * e); z += 1e-3 * 3000 * e; return y - 3 * x;")]
    [InlineData("x += 0.1 * (u - x); for (var k = 3; k > 0; k--) s[k] = s[k - 1]; s[0] = x; return s[0] - 2 * s[1] + s[3];")]
    [InlineData("x += 0.5 * (u - x); y += 1e-4 * (x - y); z += 3e-5 * (x - z); return y - z;")]
    public void Any_stable_linear_design_gets_the_sum_of_its_impulse_response(string body)
    {
        var ranged =
            Ranged.Of(body, Coefficients(0.02, 1.5, isNotch: false) + "readonly double[] s = new double[4], t = new double[4];");
        var gain = ImpulseSum(ranged.Design);
        ranged.AssertResult(-gain, gain, 0.002);
    }

    [Fact]
    public void An_initial_value_counts_for_as_long_as_it_rings()
    {
        var ranged = Ranged.Of("c += 1e-3 * (y - 0.1 * c); y -= 1e-3 * c; return y;", "double c = 5;");
        var evaluator = new Evaluator(ranged.Design);
        var course = Enumerable.Range(0, 10_000).Select(_ => evaluator.Step(new double[5])[0]).ToList();
        ranged.AssertResult(course.Min(), course.Max(), 0.002);
    }

    // The lower figure is what x reaches with every coefficient held at one end.
    [Theory]
    [InlineData("var f = 0.01 * Limit; x += f * y; y += f * (u - x - 1.4 * y); return x;", 1, 3)]
    [InlineData("x += 0.02 * y; y += 0.02 * (u - x - (0.5 + A) * y); return x;", 2.6, 12)]
    [InlineData("var a = 0.05 * u; (x, y) = (x + 0.01 * (v - x) + a * y, y - 0.01 * y - a * x); return x;", 1, 1.6)]
    [InlineData("x += 1e-3 * (p - (x - y) / Limit); y += 1e-4 * ((x - y) / Limit - y / 2); return y;", 7, 50)]
    public void Coupled_states_are_bounded_however_their_coefficients_jump(string body, double least, double most) =>
        Assert.InRange(Ranged.Of(body).States[0].Magnitude, least, most);

    [Theory]
    [InlineData("x += u; if (++n == 100) { y = x / 100; x = 0; n = 0; } return y;", -1, 1)]
    [InlineData("x += u * u; n++; if (n >= 64) { y = Sqrt(x / n); x = 0; n = 0; } return y;", 0, 1)]
    [InlineData("if (on) { x += p; if (--n < -9) { y = x; x = 0; n = 0; } } return y;", 0, 10)]
    public void A_sum_over_a_counted_block_is_bounded_by_its_length(string body, double lo, double hi) =>
        Ranged.Of(body).AssertResult(lo, hi);

    [Fact]
    public void A_long_comb_is_bounded() =>
        Ranged.Of("var o = u + 0.75 * d[199]; for (var k = 199; k > 0; k--) d[k] = d[k - 1]; d[0] = o; return o;",
            "readonly double[] d = new double[200];")
            .AssertResult(-4, 4, 1e-5);

    [Fact]
    public void A_sliding_mode_observer_is_bounded_by_its_linear_part()
    {
        var ranged = Ranged.Of("var s = 2 * Tanh(50 * (x - v)); y += 0.05 * (s - y); x = 0.95 * x + 0.05 * (u - y - s); return x;");
        Assert.InRange(ranged.States.Max(state => state.Magnitude), 2, 5);
    }

    [Theory]
    [InlineData("x += 1e-3 * (u - x); return x;", 1000.0)]
    [InlineData("x = Clamp(x + 1e-3 * (u - x), -0.5, 0.5); return x;", 1000.0)]
    [InlineData("if (on) x += 2e-3 * Limit * (u - x); return x;", 500.0)]
    [InlineData("var old = x; x = u; return old;", 1.0)]
    [InlineData("x = Clamp(x + u, -9, 9); return x;", null)]
    [InlineData("x += 0.1 * Tanh(u - x); return x;", null)]
    public void The_noise_gain_is_how_far_an_error_on_each_step_adds_up(string body, double? gain) =>
        Assert.Equal(gain, Ranged.Of(body).NoiseGains.Single() is { } found ? Math.Round(found, 3) : null);

    /// <summary>A low-pass or a notch from Bristow-Johnson's cookbook, with its frequency as a share of the sample rate.</summary>
    static string Coefficients(double frequency, double q, bool isNotch)
    {
        var (sin, cos) = Math.SinCos(2 * Math.PI * frequency);
        var a0 = 1 + sin / (2 * q);
        var (b0, b1) = isNotch ? (1, -2 * cos) : ((1 - cos) / 2, 1 - cos);
        return string.Create(CultureInfo.InvariantCulture,
            $"const double B0 = {b0 / a0}, B1 = {b1 / a0}, B2 = B0, A1 = {-2 * cos / a0}, A2 = {(2 - a0) / a0};");
    }

    static double ImpulseSum(Design design)
    {
        var (evaluator, rest) = (new Evaluator(design), new double[5]);
        var (sum, before) = (Math.Abs(evaluator.Step([1, 0, 0, 0, 0])[0]), -1.0);
        while (sum - before > 1e-12 * sum)
        {
            before = sum;
            sum += Enumerable.Range(0, 5000).Sum(_ => Math.Abs(evaluator.Step(rest)[0]));
        }

        return sum;
    }
}
