using EfcGen.Blocks;

namespace EfcGen.Simulation.Tests.Robust;

public class RobustBlocksTests
{
    const double Rate = 10_000;

    static readonly Motor Motor = Machine.Paper.Motor;

    [Theory]
    [InlineData(0, new[] { 4.0, 0, 0, 0 })]
    [InlineData(1, new[] { 0.0, 4, 0, 0 })]
    [InlineData(1.25, new[] { 0.0, 3, 1, 0 })]
    public void A_delayed_command_is_shared_among_the_periods_that_it_overlaps(double periods, double[] expected)
    {
        var delay = new VoltageDelay(periods);

        Assert.Equal(expected, expected.Select((_, k) => delay.Step(new(k == 0 ? 4 : 0, 0)).Alpha));
    }

    [Fact]
    public void The_dead_time_loss_is_a_square_wave_whose_fundamental_follows_the_current()
    {
        var deadTime = new DeadTime(band: 0.01);
        var angles = Enumerable.Range(0, 3600).Select(k => Angle.FromRadians(k * Math.Tau / 3600));

        var losses = angles.Select(angle => deadTime.Step(new Dq(5, 0).ToAlphaBeta(angle)).ToDq(angle)).ToList();

        Assert.Equal(4 / Math.PI, losses.Average(loss => loss.D), 0.001);
        Assert.Equal(0, losses.Average(loss => loss.Q), 0.002);
    }

    [Theory]
    [InlineData(5, 0, 0)]
    [InlineData(0, 5, 4.0 / 3)]
    public void The_dead_time_is_in_doubt_only_while_a_phase_is_near_zero(double alpha, double beta, double doubt)
    {
        var deadTime = new DeadTime(band: 0.1);

        deadTime.Step(new(alpha, beta));
        deadTime.Step(new(alpha, beta));

        Assert.Equal(doubt, deadTime.Doubt, 1e-9);
    }

    // With a triple pole at −ω, a small first error ε in the angle decays as ε·(1 + x − x²)·e^−x, where x = |ω|·t.
    [Theory]
    [InlineData(20)]
    [InlineData(-20)]
    [InlineData(100)]
    public void The_scheduled_observer_has_a_triple_pole_at_the_speed(double speed)
    {
        const double First = 0.001;
        var observer = new ScheduledEfc(Motor, Rate);
        AlphaBeta Flux(int k) => new Dq(Motor.Flux, 0).ToAlphaBeta(Angle.FromRadians(First + speed * k / Rate));

        for (var k = 1; k < 8 * Rate / Math.Abs(speed); k++)
        {
            var error = (Flux(k).Angle - observer.Step(default, Rate * (Flux(k) - Flux(k - 1)))).Radians;
            var x = Math.Abs(speed) * k / Rate;
            Assert.Equal(First * (1 + x - x * x) * Math.Exp(-x), error, 0.02 * First);
        }
    }

    [Theory]
    [InlineData(0.5, 0.0)]
    [InlineData(1.8, 2.0)]
    [InlineData(1.0, -1.0)]
    public void The_tracker_finds_L_whatever_the_current_loops_lag_and_the_error_of_R(double times, double lag)
    {
        var tracker = new InductanceTracker(Motor.L, amplitude: 1, frequency: 500, Rate);
        double Current(int k) => 0.7 * Math.Sin(Math.Tau * 500 * k / Rate - lag);

        for (var k = 1; k < 5000; k++)
        {
            var inductive = Motor.L * (times - 1 - tracker.Correction) * (Current(k) - Current(k - 1));
            tracker.Step(Current(k), inductive + 0.5 * Motor.R * (Current(k) + Current(k - 1)) / 2 / Rate, speed: 400);
        }

        Assert.Equal(times - 1, tracker.Correction, 0.005);
    }

    [Theory]
    [InlineData(0.0, 400)]
    [InlineData(1.0, 2500)]
    public void The_tracker_rests_without_its_dither_and_at_speeds_near_it(double amplitude, double speed)
    {
        var tracker = new InductanceTracker(Motor.L, amplitude: 1, frequency: 500, Rate);
        double Current(int k) => amplitude * Math.Sin(Math.Tau * 500 * k / Rate) + Math.Sin(Math.Tau * 130 * k / Rate);

        for (var k = 1; k < 2000; k++)
        {
            tracker.Step(Current(k), Motor.L * (Current(k) - Current(k - 1)), speed);
        }

        Assert.Equal(0, tracker.Correction);
    }

    [Fact]
    public void Trust_takes_half_a_turn_to_earn_and_two_milliseconds_to_lose()
    {
        var detector = new LockDetector(Motor, Rate);
        int StepsUntil(bool trusted, double residual) =>
            Enumerable.Range(1, 10_000).First(_ => detector.Step(100, Motor.Flux, residual, leastEmf: 2) == trusted);

        Assert.Equal(Math.Ceiling(Math.PI / 100 * Rate), StepsUntil(true, residual: 0));
        Assert.All(Enumerable.Range(0, 1000), _ => Assert.True(detector.Step(100, Motor.Flux, 0, leastEmf: 2)));
        Assert.InRange(StepsUntil(false, residual: 0.1 * Motor.Flux), 20, 21);
    }
}
