using System.Numerics;
using EfcGen.Blocks;

namespace EfcGen.Simulation.Tests.Blocks;

public class SignalBlockTests
{
    const double Rate = 1000;

    [Fact]
    public void Each_biquad_has_the_gains_that_define_it_at_zero_at_its_frequency_and_at_half_the_rate()
    {
        (Func<Biquad> Make, double[] Gains)[] cases =
        [
            (() => Biquad.LowPass(100, Rate), [1, Math.Sqrt(0.5), 0]),
            (() => Biquad.HighPass(100, Rate, quality: 3), [0, 3, 1]),
            (() => Biquad.BandPass(100, Rate, 2), [0, 1, 0]),
            (() => Biquad.Notch(100, Rate, 2), [1, 0, 1]),
            (() => Biquad.Peak(100, Rate, 2, decibels: 20), [1, 10, 1]),
        ];
        Assert.All(cases, each => Assert.Equal(
            each.Gains, new[] { 0, 100, Rate / 2 }.Select(hertz => Gain(each.Make().Step, hertz)), (a, b) => Math.Abs(a - b) < 1e-9));
        Assert.Throws<ArgumentOutOfRangeException>(() => Biquad.LowPass(500, Rate));
    }

    [Fact]
    public void A_FIR_answers_an_impulse_with_its_taps_and_its_low_pass_has_the_stopband_of_a_Hamming_window()
    {
        Assert.Equal([3, -1, 2, 0, 0], new double[] { 1, 0, 0, 0, 0 }.Select(new Fir(3, -1, 2).Step));
        Assert.Equal(1, Gain(Fir.LowPass(65, 100, Rate).Step, 0), 1e-12);
        Assert.Equal(0.5, Gain(Fir.LowPass(65, 100, Rate).Step, 100), 0.01);
        Assert.InRange(Enumerable.Range(13, 37).Max(k => Gain(Fir.LowPass(65, 100, Rate).Step, 10 * k)), 0, Math.Pow(10, -50 / 20.0));
    }

    [Fact]
    public void A_moving_average_is_the_mean_of_its_window() =>
        Assert.Equal([1, 3, 6, 5, 3, 0], new double[] { 3, 6, 9, 0, 0, 0 }.Select(new MovingAverage(3).Step));

    [Fact]
    public void A_rate_limiter_rises_and_falls_at_its_own_slopes_and_arrives_exactly() =>
        Assert.Equal([3, 5, 5.5, 4.5, 3.5], new[] { 5.5, 5.5, 5.5, 0, 0 }.Select(new RateLimiter(2000, 1000, Rate, initial: 1).Step));

    [Theory]
    [InlineData(0, 2, 4)]
    [InlineData(0, 3, 4)]
    public void Tables_meet_their_points_are_straight_between_and_level_beyond(double first, double middle, double last)
    {
        double[] points = [first, middle, last];
        Assert.Equal([10, 10, 15, 20, 12, 4, 4], new[] { -9, first, middle / 2, middle, (middle + last) / 2, last, 9 }
            .Select(new Table1D(points, [10, 20, 4]).At));

        // Bilinear interpolation is exact for x·y + x.
        var map = new Table2D(points, [1, 2], new[,] { { 0, 0 }, { 2 * middle, 3 * middle }, { 2 * last, 3 * last } });
        Assert.Equal(3.5 * 1.25 + 3.5, map.At(3.5, 1.25), 1e-12);
        Assert.Equal(2 * last, map.At(99, -99));
        Assert.Throws<ArgumentException>(() => new Table1D([0, 0, 1], [1, 2, 3]));
    }

    // The Fourier transform of the impulse response.
    static double Gain(Func<double, double> step, double hertz) => Enumerable.Range(0, 2000)
        .Aggregate(Complex.Zero, (sum, k) =>
            sum + Complex.FromPolarCoordinates(step(k == 0 ? 1 : 0), -Math.Tau * hertz / Rate * k)).Magnitude;
}
