using EfcGen.Compiler.Graph;

namespace EfcGen.Compiler.Tests.Ranges;

public class ConditionTests
{
    [Theory]
    [InlineData("x = Clamp(x + 0.01 * u, -3, 7); return x;", -3, 7)]
    [InlineData("x = Min(Max(x + 0.01 * u, -3), 7); return x;", -3, 7)]
    [InlineData("x += 0.01 * u; if (x > 7) x = 7; else if (x < -3) x = -3; return x;", -3, 7)]
    [InlineData("x += 0.01 * u; if (x > Limit) x = Limit; if (x < -Limit) x = -Limit; return x;", -5, 5)]
    [InlineData("x += 0.01 * u; if (Abs(x) > Limit) x = Sign(x) * Limit; return x;", -5, 5)]
    [InlineData("x += 0.01 * u; if (x > 7 || x < -3) x = 0; return x;", -3, 7)]
    [InlineData("x += 0.01 * u; if (x * x > 4) x = 0; return x;", -2, 2)]
    [InlineData("if (on) x = Clamp(x + 1e-7 * u, -1e3, 1e3); return x;", -1e3, 1e3)]
    [InlineData("var t = x + 0.01 * u; if (Abs(t) < 2.5) x = t; return x;", -2.5, 2.5)]
    [InlineData("if (x + 0.01 * p <= 3) x += 0.01 * p; return x;", 0, 3)]
    [InlineData("x += 0.1 * u; if (x > PI) x -= 2 * PI; else if (x < -PI) x += 2 * PI; return x;", -Math.PI, Math.PI)]
    [InlineData("x += 0.1 * p; if (x >= 1) x -= 1; return x;", 0, 1)]
    [InlineData("x = (x + 0.1 * p) % 2.5; return x;", 0, 2.5)]
    public void A_state_is_bounded_however_its_limit_is_written(string body, double lo, double hi) =>
        Ranged.Of(body).AssertResult(lo, hi);

    [Theory]
    [InlineData("if (++n >= 5) n = 0; return n;", 0, 4)]
    [InlineData("if (n == 10) n = 0; else n++; return n;", 0, 10)]
    [InlineData("if (on && ++n == 20000) n = 0; return n;", 0, 19999)]
    [InlineData("n = n != 0 ? n - 1 : 12345; return n;", 0, 12345)]
    [InlineData("n = (n + 1) % 8; return n;", 0, 7)]
    [InlineData("if (on && n < 1000) n++; else if (reset && n > -7) n--; return n;", -7, 1000)]
    [InlineData("if (on) n = 50; else if (n > 0) n--; return n;", 0, 50)]
    [InlineData("if (n < int.MaxValue) n++; return n;", 0, int.MaxValue)]
    [InlineData("switch (n) { case 0: if (on) n++; break; case 1: n = reset ? 0 : n + 2; break; "
        + "case 3: n--; break; default: n = 0; break; } return n;", 0, 3)]
    public void A_counter_has_exactly_the_values_that_it_counts(string body, double lo, double hi) =>
        Ranged.Of(body).AssertResult(lo, hi, 0);

    [Theory]
    [InlineData("return Abs(u) > 1e-3 ? v / u : 0;", -1000, 1000)]
    [InlineData("return u > 0.1 || u < -0.1 ? 1 / u : 0;", -10, 10)]
    [InlineData("if (Abs(u - v) < 0.5) return 0; return 1 / (u - v);", -2, 2)]
    [InlineData("var q = 1 / u; return u > 0.5 ? q : u < -0.25 ? 2 * q : 0;", -8, 2)]
    [InlineData("var d = Abs(u) < 0.1 ? (u < 0 ? -0.1 : 0.1) : u; return 1 / d;", -10, 10)]
    [InlineData("return u > 0.5 && 1 / u > 1.5 ? 1 : 0;", 0, 1)]
    [InlineData("return A > 0.5 && u / A > 1.5 ? 1 : 0;", 0, 1)]
    [InlineData("return u >= 0 ? Sqrt(u) : 0;", 0, 1)]
    [InlineData("return u > v ? Sqrt(u - v) : 0;", 0, 1.4142135623730951)]
    [InlineData("return u > 0.9 * u ? Sqrt(u - 0.9 * u) : 0;", 0, 0.31622776601683794)]
    [InlineData("return 1 - u > 3 * u ? Sqrt(1 - 4 * u) : 0;", 0, 2.23606797749979)]
    [InlineData("return u * u < p ? Sqrt(p - u * u) : 0;", 0, 1)]
    [InlineData("var m = Sqrt(u * u + v * v); return m > 0.1 ? 1 / (u * u + v * v) : 0;", 0, 100)]
    [InlineData("var m = Sqrt(u * u + v * v); return m > 1e-3 ? u / m : 0;", -1, 1)]
    [InlineData("var m = Sqrt(u * u + v * v); return m > 0 ? u / m : 0;", -1, 1)]
    [InlineData("var k = (int)(4 * u); return k != 0 ? 1.0 / k : 0;", -1, 1)]
    [InlineData("var a = new AlphaBeta(9 * u, 9 * v); if (a.Norm > 2) a = a * (2 / a.Norm); return a.Alpha;", -2, 2)]
    [InlineData("var a = new AlphaBeta(9 * u, 9 * v); "
        + "if (a.NormSquared > Limit * Limit) a = a * (Limit / a.Norm); return a.Beta;", -5, 5)]
    [InlineData("var a = new AlphaBeta(9 * u, 9 * v); return a.Alpha * (a.Norm > 2 ? 2 / a.Norm : 1);", -2, 2)]
    [InlineData("var a = new AlphaBeta(9 * u, 9 * v); return a.Alpha * Min(1, 2 / Max(a.Norm, 1e-6));", -2, 2)]
    [InlineData("var a = new AlphaBeta(9 * u, 9 * v); return a.Alpha * 2 / Max(a.Norm, 2);", -2, 2)]
    [InlineData("var q = u / Max(0.1, Abs(u)); return q + v > 0 ? Abs(q - v) / 2 : 0;", 0, 1)]
    [InlineData("return u > 2 ? 1 / (v - v * p) : u;", -1, 1)]
    public void A_condition_narrows_its_branch(string body, double lo, double hi) => Ranged.Of(body).AssertResult(lo, hi);

    [Theory]
    [InlineData("var o = 2 * u + x; if (Abs(o) < 3) x += 0.1 * u; return x;", 4.9)]
    [InlineData("var o = 2 * u + x; if (!(o > 3 && u > 0) && !(o < -3 && u < 0)) x += 0.1 * u; return x;", 3.1)]
    [InlineData("var o = 2 * u + x; var s = Clamp(o, -3, 3); if (s == o) x += 0.1 * u; return x;", 4.9)]
    [InlineData("var o = 2 * u + x; if (Abs(o) <= 3 || u * o < 0) x += 0.1 * u; return x;", 4.9)]
    [InlineData("var o = 2 * u + x; if (Clamp(o, -3, 3) == o || Sign(u) != Sign(o)) x += 0.1 * u; return x;", 4.9)]
    [InlineData("var o = Limit * u + x; x += Abs(o) > 3 ? 0 : 0.1 * A * u; return x;", 8.1)]
    [InlineData("var o = 2 * u + x; x += 0.1 * u + 0.2 * (Clamp(o, -3, 3) - o); return x;", 4.5)]
    public void Anti_windup_bounds_an_integrator(string body, double most)
    {
        var range = Ranged.Of(body).States[0];
        Assert.InRange(range.Magnitude, 3, most * 1.05);
    }

    [Fact]
    public void A_guard_on_the_norm_keeps_an_angles_vector_clear_of_the_origin()
    {
        var ranged = Ranged.Of("return u * u + v * v > 0.04 ? Atan2(v, u) : 0;");
        Assert.Equal(0.2, ranged[ranged.Design.Nodes.Single(node => node.Op == Op.Atan2)].Clearance, 1e-12);
    }

    [Fact]
    public void A_ring_buffers_index_and_entries_are_bounded() =>
        Ranged.Of("var old = ring[n]; ring[n] = u; n = n + 1 == ring.Length ? 0 : n + 1; return old;",
            "readonly double[] ring = new double[50];")
            .AssertResult(-1, 1);

    [Fact]
    public void A_table_is_interpolated_within_its_entries() =>
        Ranged.Of("var at = 2.999 * p; var k = (int)at; return T[k] * (1 - (at - k)) + T[k + 1] * (at - k);",
            "static readonly double[] T = [1, 1, 1, 1];")
            .AssertResult(1, 1);
}
