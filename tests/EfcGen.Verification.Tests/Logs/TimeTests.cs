using System.Globalization;
using static EfcGen.Verification.Tests.Logs.Log;

namespace EfcGen.Verification.Tests.Logs;

public class TimeTests
{
    [Fact]
    public void Another_sample_rate_is_refused_with_both_rates() =>
        AssertRefused(() => Read(Clean, rate: 4500), "at 10000 Hz", "is 4500 Hz", "--resample");

    [Fact]
    public void A_rate_within_half_a_percent_is_taken_but_reported()
    {
        Assert.Contains("10030 Hz", Assert.Single(Stamped(40, k => k / 10_030.0, "F9", 10_000).Warnings));
        AssertRefused(() => Stamped(40, k => k / 10_060.0, "F9", 10_000), "10060 Hz");
    }

    [Fact]
    public void A_given_rate_takes_the_place_of_the_time_column_and_is_checked_too()
    {
        Assert.Equal(4500, Read(Clean, new() { SampleRate = 4500 }, rate: 4500).AssertTruth().SampleRate);
        AssertRefused(() => Read(Clean, new() { SampleRate = 4500 }), "at 4500 Hz", "is 10000 Hz");
    }

    [Fact]
    public void Milliseconds_without_a_unit_are_settled_by_a_scale()
    {
        var text = Text(Titles, cells: (r, _) => [r[0] * 1e3, .. r.Skip(1)]);
        AssertRefused(() => Read(text), "at 10 Hz", "--scale t=1e-3");
        Assert.Contains("--scale t=1e-3", Assert.Single(Read(text, rate: null).Warnings));
        Read(text, Options(scale: "t=1e-3")).AssertClean();
    }

    [Theory]
    [InlineData(1, 1)]
    [InlineData(20, 1)]
    [InlineData(20, 500)]
    [InlineData(2500, 1)]
    public void A_gap_is_reported_with_its_line_and_length(int after, int missing)
    {
        var warning = Assert.Single(Stamped(3000, k => (k < after ? k : k + missing) / 1e4, "F4", 10_000).Warnings);
        Assert.Contains($"Line {after + 2}: a gap", warning);
        Assert.Contains($"missing: {missing})", warning);
    }

    [Theory]
    [InlineData(1, "stalls")]
    [InlineData(20, "goes back")]
    public void Time_that_does_not_advance_is_reported(int back, string words) =>
        Assert.Contains(words, Assert.Single(Stamped(40, k => (k < 20 ? k : k - back) / 1e4, "F4", 10_000).Warnings));

    [Fact]
    public void Many_gaps_are_counted_and_not_all_listed()
    {
        var warnings = Stamped(3000, k => (k + k / 100) / 1e4, "F4", 10_000).Warnings;
        Assert.Equal((6, "There are 29 gaps in time in all."), (warnings.Count, warnings[^1]));
    }

    [Theory]
    [InlineData(4500, "F4", 0)]
    [InlineData(8000, "F4", 0)]
    [InlineData(16_000, "F4", 0)]
    [InlineData(10_000, "F3", 0)]
    [InlineData(4500, "G6", 99.6)]
    [InlineData(20_000, "G6", 9.88)]
    [InlineData(10_000, "F6", 1.7e9)]
    public void Stamps_with_few_digits_have_no_gaps(double rate, string format, double start)
    {
        Assert.Empty(Stamped(4000, k => start + k / rate, format, rate).Warnings);
        Assert.Equal(rate, Stamped(4000, k => start + k / rate, format, null).SampleRate!.Value, rate * 0.01);
    }

    [Fact]
    public void Jitter_is_no_gap() => Assert.Empty(Stamped(3000, k => (k + 0.2 * Math.Sin(k * k)) / 1e4, "F8", 10_000).Warnings);

    [Fact]
    public void A_rate_that_changes_along_the_way_is_refused() =>
        AssertRefused(() => Stamped(5000, k => k < 3000 ? k / 1e4 : 0.3 + (k - 3000) / 8e3, "F8", 10_000), "from 10000 Hz to 8000 Hz");

    [Fact]
    public void A_clock_that_stands_still_is_refused() =>
        AssertRefused(() => Stamped(10, _ => 0, "F4", 10_000), "does not advance", "--rate");

    static Outcome Stamped(int rows, Func<int, double> time, string format, double? rate) => Read(
        "t,x\n" + string.Concat(Enumerable.Range(0, rows).Select(k => time(k).ToString(format, CultureInfo.InvariantCulture) + ",1\n")),
        signals: [new("x")],
        rate: rate);
}
