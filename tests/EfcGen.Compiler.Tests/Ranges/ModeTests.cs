using EfcGen.Compiler.Diagnostics;
using EfcGen.Compiler.Graph;
using EfcGen.Compiler.Ranges;
using EfcGen.Testing;

namespace EfcGen.Compiler.Tests.Ranges;

public class ModeTests
{
    const string Members = "enum S { Idle, Wait, Run } S s; bool busy;";

    public static TheoryData<string, double, double> Timers => new()
    {
        { Machine("n = 20;", "if (--n == 0) s = S.Run;"), 0, 20 },
        { Machine("n = 20;", "if (n-- == 0) s = S.Run;"), -1, 20 },
        { Machine("n = 0;", "if (++n == 50_000) s = S.Run;"), 0, 50_000 },
        { Machine("n = 0;", "if (reset) s = S.Idle; else if (++n > 30) s = S.Run;"), 0, 31 },
        { Machine("n = 20;", "if (--n == 0) { s = S.Run; n = 7; }", "if (--n == 0) s = S.Idle;"), 0, 20 },
        { Machine("x = 0;", "x += 0.125; if (x > 2) s = S.Run;", result: "x"), 0, 2.125 },
        { "if (busy) { if (--n == 0) busy = false; } else if (on) { busy = true; n = 9; } return n;", 0, 9 },
        { "if (on && !busy) (busy, n) = (true, 0); if (busy && ++n == 12) busy = false; return n;", 0, 12 },
    };

    [Theory]
    [MemberData(nameof(Timers))]
    public void A_timer_is_bounded_by_the_mode_that_it_ends(string body, double lo, double hi)
    {
        var ranged = Ranged.Of(body, Members);
        var timer = ranged.Design.States.Select((state, at) => (state, at)).Single(each => each.state.Signal.Name is "n" or "x");
        Assert.Equal(new Interval(lo, hi), ranged.States[timer.at]);
        TestDesign.Compile(Ranged.Source(body, Members));
    }

    [Theory]
    [InlineData("n = 0;", "if (--n == 0) s = S.Run;", "")]
    [InlineData("n = 20;", "if (--n == 0 && on) s = S.Run;", "")]
    [InlineData("n = 21;", "n -= 2; if (n == 0) s = S.Run;", "")]
    [InlineData("", "if (++n >= 20) s = S.Run;", "s = S.Idle;")]
    [InlineData("n = 20;", "if (--n == 0) s = S.Run;", "s = S.Wait;")]
    public void A_timer_that_can_miss_its_end_draws_a_warning(string enter, string wait, string run) =>
        Assert.Contains(Ranged.Of(Machine(enter, wait, run), Members).Warnings, warning => warning.Rule.Id == "EFC0511");

    [Fact]
    public void A_decimators_output_is_within_its_input() =>
        Ranged.Of("x += u; if (++n == 10) { y = x / 10; x = 0; n = 0; } return y;").AssertResult(-1, 1);

    [Fact]
    public void A_sum_over_a_timed_mode_is_within_its_length_times_its_input() =>
        Ranged.Of(Machine("(x, n) = (0, 0);", "x += u; if (++n == 64) s = S.Run;", result: "x"), Members)
            .AssertResult(-64, 64, excess: 0.02);

    [Fact]
    public void A_sum_that_outlasts_its_timer_is_refused() =>
        AssertUnbounded(Machine("n = 0;", "x += u; if (++n == 64) s = S.Run;", result: "x"));

    static void AssertUnbounded(string body)
    {
        var design = Designs.Read(Ranged.Source(body, Members));
        Assert.Equal("EFC0201", Assert.Single(Assert.Throws<RefusalException>(() => RangeAnalysis.Run(design)).Problems).Rule.Id);
    }

    static string Machine(string enter, string wait, string run = "if (u < 0) s = S.Idle;", string result = "n") => $$"""
        switch (s)
        {
            case S.Idle: if (u > 0.5) { s = S.Wait; {{enter}} } break;
            case S.Wait: {{wait}} break;
            case S.Run: {{run}} break;
        }
        return {{result}};
        """;
}
