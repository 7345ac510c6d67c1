using EfcGen.Compiler.Lowering;
using EfcGen.Compiler.Ranges;

namespace EfcGen.Compiler.Tests.Ranges;

/// <summary>
/// The second pass. Each expected range is worked out by hand, and <see cref="Ranged.Of"/> also runs the design against it.
/// </summary>
public class RelationTests
{
    const string Tables = "static readonly double[] Xs = [0, 1, 3, 7], Ys = [5, 9, 2, 4]; readonly double[] ring = new double[16]; int at;";

    [Theory]
    [InlineData("var t = 64 * p; return t - Min((int)t, 63);", 0, 1, 0)]
    [InlineData("var t = 64 * p; return t - Clamp((int)t, 0, 63);", 0, 1, 0)]
    [InlineData("var t = 3 * p; var k = Min((int)t, 2); return Ys[k] + (t - k) * (Ys[k + 1] - Ys[k]);", 2, 9, 0)]
    [InlineData("var k = Min((int)(3 * p), 2); return 1 / (Xs[k + 1] - Xs[k]);", 0.25, 1, 0)]
    [InlineData("double a = 2 * (u * v - p), b = 2 * (u - v); var r = Sqrt(a * a + b * b + p * p + u * u + v * v + 1e-12); return 0.05 * a / r;", -0.05, 0.05, 0)]
    [InlineData("var r = Abs(u); return r > p ? p / r : 0;", 0, 1, 0)]
    [InlineData("var r = Abs(u); return 3 * r > p ? p / r : 0;", 0, 3, 0)]
    [InlineData("return u < v && v < p ? (v - u) / (p - u) : 0;", 0, 1, 0)]
    [InlineData("return p / (p + A + u * u + v * v + Abs(v) + 1e-12);", 0, 1, 0)]
    [InlineData("x += u; n++; var mean = x / n; if (n == 50) (x, n) = (0, 0); return mean;", -1, 1, 0)]
    [InlineData("x += p - ring[at]; ring[at] = p; at = (at + 1) % 16; if (n < 16) n++; return x / n;", 0, 1, 0.07)]
    [InlineData("x += p - ring[at]; ring[at] = p; at = (at + 1) % 16; n = Min(n + 1, 16); return x / n;", 0, 1, 0.07)]
    [InlineData("return Min(Sqrt(u * u + v * v - 1.6 * u * v), 1);", 0, 1, 0)]
    [InlineData("x += 0.003 * (u * u - x); y += 0.003 * (v * v - y); z += 0.003 * (u * v - z); return z / Sqrt(x * y + 1e-18);", -1, 1, 0)]
    [InlineData("x = 0.99 * (x + 0.01 * u * u); return 1 / Sqrt(x + 1e-16);", 1.005038, 1e8, 0)]
    [InlineData("n += ((int)(100 * p) - n) >> 3; return n;", 0, 93, 0.08)]
    public void A_relation_bounds_its_result_with_no_warning(string body, double lo, double hi, double excess)
    {
        var ranged = Ranged.Of(body, Tables);

        ranged.AssertResult(lo, hi, excess + 1e-6);
        Assert.Empty(ranged.Warnings);
    }

    [Theory]
    [InlineData("x += u; n++; var mean = x / n; if (n == 50) n = 0; if (x > 9 || x < -9) x = 0; return mean;", 9)]
    [InlineData("x = Clamp(x + p, 0, 20); n = Min(n + 1, 4); return x / n;", 5)]
    [InlineData("x = Clamp(x + p, 0, 20); if (on) n = Min(n + 1, 20); return x / Max(n, 1);", 20)]
    [InlineData("var r = Abs(u) + 0.01; return r > p - 0.5 ? p / r : 0;", 50)]
    [InlineData("x += 0.5 * (u * u - x); y += 0.5 * (v * v - y); z += 0.01 * (u * v - z); return z / Sqrt(x * y + 1e-4);", 90)]
    [InlineData("return -(u * u + v * v - 2.5 * u * v);", 0.5)]
    public void What_only_looks_like_one_keeps_its_range(string body, double reached)
    {
        var ranged = Ranged.Of(body);

        Assert.True(ranged[ranged.Design.Outputs[0].Value].Value.Hi >= reached);
    }

    [Fact]
    public void A_power_factor_over_a_window_is_at_most_one() => Assert.Equal(1, Ranged.Of(
        "x += u * u - us[n] * us[n]; y += v * v - vs[n] * vs[n]; z += u * v - us[n] * vs[n]; (us[n], vs[n], n) = (u, v, (n + 1) % 8);"
        + "var apparent = Sqrt(Max(x, 0) / 8) * Sqrt(Max(y, 0) / 8); return apparent > 0.001 ? z / 8 / apparent : 0;",
        "readonly double[] us = new double[8], vs = new double[8];", RunningSums.Apply).PortRanges[0].Magnitude, 1e-9);

    [Fact]
    public void Three_slow_poles_in_direct_form_are_seen_to_be_stable() => Ranged.Of(
        "(x, y, z) = (3 * P * x - 3 * P * P * y + P * P * P * z + 0.000_000_000_125 * u, x, y); return x;", "const double P = 0.9995;")
        .AssertResult(-0.9999, 0.9999, 1e-3);

    [Fact]
    public void A_resonator_that_is_restarted_for_each_block_reaches_the_sum_of_its_response()
    {
        var ranged = Ranged.Of("(x, y) = (u + 1.6 * x - y, x); if (++n == 40) (x, y, n) = (0, 0, 0); return x;");

        // The response of 1 / (1 − 2·cos θ·z⁻¹ + z⁻²) is sin((k + 1)·θ) / sin θ, and 39 steps run between restarts.
        var worst = Enumerable.Range(1, 39).Sum(k => Math.Abs(Math.Sin(k * Math.Acos(0.8))) / 0.6);
        Assert.Equal(worst, ranged.States[0].Hi, 1e-9);
    }

    [Theory]
    [InlineData("u * u + v * v", 100)]
    [InlineData("Pow(u, 2) + Pow(v, 2)", 1)]
    public void A_call_that_the_first_pass_has_no_rule_for_leaves_the_port_to_the_second(string squares, double fullScale)
    {
        var ranged = Ranged.Of($"var r = Sqrt({squares}) + 0.01; return r > p ? p / r : 0;");

        Assert.Equal(fullScale, Ports.FullScale(ranged.Design.Outputs[0], ranged), 1e-6);
    }

    [Fact]
    public void A_port_keeps_the_first_passs_scale_and_a_message_offers_a_better_one()
    {
        var ranged = Ranged.Of("var t = 64 * p; return t - Min((int)t, 63);");

        Assert.Equal(64, Ports.FullScale(ranged.Design.Outputs[0], ranged));
        Assert.Contains("wastes 6 bits. To use them, add [return: Output(Min = 0, Max = 1)]", Assert.Single(PortAdvice.For(ranged)).Message,
            StringComparison.Ordinal);
    }

    [Fact]
    public void A_port_after_a_call_that_the_first_pass_has_no_rule_for_gets_the_sharper_scale()
    {
        var ranged = Ranged.Of("var t = 64 * Pow(p, 2); return t - Min((int)t, 63);");

        Assert.Equal(1, Ports.FullScale(ranged.Design.Outputs[0], ranged));
    }
}
