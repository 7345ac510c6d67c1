using static EfcGen.Verification.Tests.BiasedTwin;

namespace EfcGen.Verification.Tests;

public class ComparisonTests
{
    static Stimulus Rows(params double[] x) => Stimulus.FromRows(x.Select(value => new[] { value, 0 }));

    [Fact]
    public void The_reference_gets_the_same_quantised_and_clamped_inputs()
    {
        var result = Comparison.Run(new BiasedTwin(_ => 0), Rows(0.12345, -2, 4, -7, 4.5, 1e9));
        Assert.Equal(0, result.Output("y").Max);
        Assert.Equal((3, -7, 1e9), (result.Inputs[0].Clipped, result.Inputs[0].Lowest, result.Inputs[0].Highest));
        Assert.Contains("x was clipped in 3 of 6 samples", Assert.Single(result.Warnings));
    }

    [Fact]
    public void The_rounding_of_a_tunable_counts_as_error() =>
        Assert.Equal(0.2 * 4, Comparison.Run(new BiasedTwin(_ => 0) { Initial = 2.2 }, Rows(1, 4)).Output("y").Max, 1e-12);

    [Fact]
    public void A_guard_that_acted_is_reported()
    {
        var result = Comparison.Run(new BiasedTwin(_ => 0) { Guards = [("x + 1", 0), ("y * x", 3)] }, Rows(1));
        Assert.Contains("the guard on 'y * x' acted 3 times", Assert.Single(result.Warnings));
    }

    [Fact]
    public void An_end_of_a_range_between_two_counts_is_quantised_inwards()
    {
        var port = new Twins.ManifestPort { Name = "x", Type = "int16_t", Lsb = 0.25, Min = 0.3, Max = 1.2 };
        Assert.Equal((2, 4), (Measuring.Lane.Quantise(port, 0.3), Measuring.Lane.Quantise(port, 5)));
    }

    [Fact]
    public void Rms_largest_and_mean_are_those_of_the_difference()
    {
        var y = Comparison.Run(new BiasedTwin(step => new[] { 0, 3, -4, 0 }[step]), Rows(1, 1, 1, 1)).Output("y");
        Assert.Equal((2.5 * Lsb, 4 * Lsb, -0.25 * Lsb, 2), (y.Rms, y.Max, y.Mean, y.MaxAtSample));
    }

    [Fact]
    public void An_angle_s_error_is_taken_the_shorter_way_round()
    {
        var result = Comparison.Run(new BiasedTwin(_ => 2), Stimulus.FromRows([[0, Math.PI - 1e-4], [0, 7 * Math.PI - 1e-4]]));
        Assert.Equal(2 * Math.PI / 32768, result.Output("RotorAngle", Format.Q15).Mean, 1e-12);
        Assert.Empty(result.Warnings);
    }

    [Theory]
    [InlineData(0, 10, 0)]
    [InlineData(0.07, 3, 7)]
    [InlineData(0.071, 2, 8)]
    public void Skipped_samples_are_run_and_counted_but_not_measured(double seconds, int counts, int skipped)
    {
        var result = Comparison.Run(new BiasedTwin(step => 10 - step), Rows(new double[10]), new() { Skip = seconds });
        Assert.Equal((counts * Lsb, 10, skipped), (result.Output("y").Max, result.Samples, result.Skipped));
    }

    [Theory]
    [InlineData(3, true, "within its tolerance of 0.003 V")]
    [InlineData(-4, false, "over its tolerance of 0.003 V")]
    public void One_sample_over_the_tolerance_fails(int counts, bool passed, string words)
    {
        var result = Comparison.Run(new BiasedTwin(step => step == 500 ? counts : 0), Stimulus.Sweeps());
        Assert.Equal(passed, result.Passed);
        Assert.Contains(words, result.ToString());
    }

    [Fact]
    public void A_state_s_use_is_its_peak_over_its_range()
    {
        var state = Assert.Single(Comparison.Run(new BiasedTwin(_ => 0), Rows(0.5, -1, 0)).Formats[0].States);
        Assert.Equal(("last", -1, 0.5, 0.25), (state.Name, state.Lowest, state.Highest, state.Used));
    }

    [Fact]
    public void Sweeps_reach_the_ends_of_every_range_and_clip_nothing()
    {
        var twin = new BiasedTwin(_ => 0);
        var result = Comparison.Run(twin, Stimulus.Sweeps());
        Assert.Equal((-2, 4, 0), (result.Inputs[0].Lowest, result.Inputs[0].Highest, result.Inputs[0].Clipped));
        Assert.InRange(result.Inputs[1].Highest - result.Inputs[1].Lowest, Math.Tau - 1e-3, Math.Tau);
        Assert.Equal([1, 2, 3, 4, 5], twin.Gains.Distinct().Order());
        Assert.Equal(0, result.Output("y").Max);
    }

    [Fact]
    public void Held_values_outlast_the_stimulus_and_need_no_column()
    {
        using var folder = new TempFolder();
        var twin = new BiasedTwin(_ => 0);
        var options = new ComparisonOptions { Set = { ["Gain"] = 3, ["phase"] = 1 } };
        foreach (var stimulus in new[] { Stimulus.Sweeps(100), Stimulus.FromLog(folder.Write("x.csv", "t,x [mV]\n0,-2000\n0.01,4000\n")) })
        {
            var result = Comparison.Run(twin, stimulus, options);
            Assert.Equal([(-2, 4), (1, 1)], result.Inputs.Select(input => (input.Lowest, input.Highest)));
            Assert.Equal(0, result.Output("y").Max);
        }

        Assert.Equal([3], twin.Gains.Distinct());
    }

    [Fact]
    public void A_comparison_that_would_measure_nothing_or_something_else_is_refused()
    {
        static string Refusal(Stimulus stimulus, ComparisonOptions? options = null, string rate = "100") =>
            Assert.Throws<ArgumentException>(() => Comparison.Run(new BiasedTwin(_ => 0, rate), stimulus, options)).Message;
        Assert.Contains("no samples", Refusal(Rows()));
        Assert.Contains("0.02 s long", Refusal(Rows(1, 2), new() { Skip = 0.02 }));
        Assert.Contains("SampleRate", Refusal(Rows(1, 2), new() { Skip = 0.01 }, rate: "null"));
        Assert.Contains("Row 2", Refusal(Rows(1, double.NaN)));
        Assert.Contains("x, phase", Refusal(Stimulus.FromRows([[1]])));
        Assert.Contains("none of gain, x, phase", Refusal(Rows(1), new() { Set = { ["gian"] = 1 } }));
        Assert.Contains("1 to 5", Refusal(Rows(1), new() { Set = { ["gain"] = 9 } }));
    }
}
