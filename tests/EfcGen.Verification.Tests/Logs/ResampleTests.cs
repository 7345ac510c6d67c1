using EfcGen.Verification.Logs;
using static System.FormattableString;
using static EfcGen.Verification.Tests.Logs.Log;

namespace EfcGen.Verification.Tests.Logs;

public class ResampleTests
{
    static readonly LogOptions Resample = new() { Resample = true };

    [Theory]
    [InlineData(100_000, 191, 20)]
    [InlineData(10_000, 50, 50)]
    [InlineData(3000, 31, 101)]
    public void A_ramp_keeps_its_slope_from_any_rate(double rate, int rows, int samples)
    {
        var reading = Read(Ramp(Enumerable.Range(0, rows).Select(k => k / rate)), Resample, [new("x")]);
        Assert.Equal((10_000, 0), (reading.SampleRate, reading.Warnings.Count));
        AssertRamp(reading, samples, 1e-6);
    }

    [Fact]
    public void A_step_that_varies_is_refused_until_it_is_resampled()
    {
        var text = Ramp(Enumerable.Range(0, 100).Select(k => (k / 4 * 70 + new[] { 0, 0.001, 3, 40 }[k % 4]) * 1e-6));
        AssertRefused(() => Read(text, signals: [new("x")]), "varies, from 1E-09 s to 3.7E-05 s", "--resample");
        AssertRamp(Read(text, Resample, [new("x")]), 18, 1e-3);
    }

    [Fact]
    public void Stamps_with_few_digits_do_not_distort_the_signal()
    {
        var text = "t,x\n" + string.Concat(Enumerable.Range(0, 1601).Select(k => Invariant($"{k / 16e3:F3},{k / 1.6}\n")));
        var rows = Read(text, Resample, [new("x")]).Rows;
        Assert.All(rows.Zip(rows.Skip(1)), pair => Assert.Equal(1, pair.Second[0] - pair.First[0], 0.02));
    }

    [Fact]
    public void An_angle_goes_the_shorter_way_and_a_flag_is_held()
    {
        LogSignal[] signals = [new("theta", IsAngle: true), new("on", IsWhole: true)];
        var middle = Read("theta,on\n3,0\n-3,1\n", Resample with { SampleRate = 5000 }, signals).Rows[1];
        Assert.Equal([Math.PI, 0], middle, (a, b) => Math.Abs(a - b) < 1e-12);
    }

    [Fact]
    public void A_long_gap_is_reported_and_not_filled()
    {
        var reading = Read(Ramp(Enumerable.Range(0, 40).Select(k => k / 1e4 + (k < 20 ? 0 : 1e6))), Resample, [new("x")]);
        Assert.Equal(40, reading.Rows.Count);
        Assert.Contains("Line 22: a gap", Assert.Single(reading.Warnings));
    }

    [Fact]
    public void A_log_without_a_time_or_without_its_unit_cannot_be_resampled()
    {
        AssertRefused(() => Read("x\n1\n2\n", Resample, [new("x")]), "--rate HZ");
        AssertRefused(() => Read("t,x\n0,1\n50,2\n100,3\n", Resample, [new("x")]), "--scale t=");
    }

    // It rises by 1 in each period of 10 kHz.
    static string Ramp(IEnumerable<double> times) => "t,x\n" + string.Concat(times.Select(t => Invariant($"{t:R},{t * 1e4:R}\n")));

    static void AssertRamp(Outcome reading, int samples, double tolerance) => Assert.Equal(
        Enumerable.Range(0, samples).Select(k => (double)k), reading.Rows.Select(row => row[0]), (a, b) => Math.Abs(a - b) < tolerance);
}
