using System.Numerics;
using EfcGen.Simulation;
using EfcGen.Tooling.Identification;
using Estimate = EfcGen.Tooling.Identification.Estimate;

namespace EfcGen.Tooling.Tests.Identification;

public class MotorEstimateTests
{
    static readonly ExactLog Surface = ExactLog.Surface;

    [Theory]
    [InlineData(1, 0.0)]
    [InlineData(1, 2.5)]
    [InlineData(-1, -1.0)]
    [InlineData(5, 0.3)]
    public void An_encoder_may_be_offset_reversed_or_mechanical(int ratio, double offset)
    {
        var found = MotorEstimate.From((Surface with { Encoder = angle => (angle - offset) / ratio }).Record());

        Holds(Surface.R, found.R, 0.01);
        Holds(Surface.Lq, found.L, 0.01);
        Holds(Surface.Flux, found.Flux, 0.01);
        Assert.Null(found.Ld);
        Assert.Equal(ratio, found.EncoderRatio);
        Assert.Equal(offset, found.Effects[Unknown.EncoderOffset].Value, 0.002);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void Steps_on_both_axes_tell_Ld_from_Lq(bool encoder)
    {
        var motor = ExactLog.Interior with
        {
            Current = t => new(ExactLog.Steps(17 * t) - 1, 3 + 2 * ExactLog.Steps(30 * t)),
            Angle = t => -400 * t,
            Encoder = encoder ? angle => angle + 1 : null,
        };

        var found = MotorEstimate.From(motor.Record());

        Holds(motor.R, found.R, 0.02);
        Holds(motor.Lq, found.L, 0.02);
        Holds(motor.Ld, found.Ld!.Value, 0.02);
        Holds(motor.Flux, found.Flux, 0.02);
    }

    [Theory]
    [InlineData(1.38, 3.21e-3, 0.148, 4.5, 0.05)]
    [InlineData(5.6, 2e-3, 5e-3, 0.6, 0.005)]
    public void One_load_step_is_enough_where_the_only_misfit_is_the_noise_of_the_currents(
        double r, double l, double flux, double load, double noise)
    {
        var motor = new ExactLog(r, l, l, flux)
        {
            Current = t => new(0, load * (0.6 + 0.4 * Math.Tanh(200 * (t - 0.3)))),
            Noise = noise,
            Samples = 6000,
        };

        var found = MotorEstimate.From(motor.Record());

        Holds(r, found.R, 0.01);
        Holds(l, found.L, 0.01);
        Holds(flux, found.Flux, 0.01);
        Assert.DoesNotContain(found.Effects.Keys, effect => effect is Unknown.Delay or Unknown.Saliency);
    }

    [Theory]
    [InlineData(true, 0.0)]
    [InlineData(true, 0.05)]
    [InlineData(false, 0.0)]
    [InlineData(false, 0.05)]
    public void One_operating_point_determines_nothing(bool encoder, double noise)
    {
        var motor = Surface with { Current = _ => new(0, 5), Noise = noise, Encoder = encoder ? angle => angle : null };

        var found = MotorEstimate.From(motor.Record());

        Assert.DoesNotContain(new[] { found.R, found.L, found.Flux, found.Ld ?? default }, each => each.IsDetermined);
    }

    [Theory]
    [InlineData(true, 0.0)]
    [InlineData(true, 0.02)]
    [InlineData(false, 0.0)]
    [InlineData(false, 0.02)]
    public void With_no_current_only_the_flux_shows(bool encoder, double noise)
    {
        var motor = Surface with { Current = _ => 0, Noise = noise, Encoder = encoder ? angle => angle : null };

        var found = MotorEstimate.From(motor.Record());

        Holds(Surface.Flux, found.Flux, 0.005);
        Assert.False(found.R.IsDetermined || found.L.IsDetermined);
    }

    [Fact]
    public void Steps_at_standstill_give_R_and_L_but_no_flux()
    {
        var found = MotorEstimate.From((Surface with { Angle = _ => 0.7 }).Record());

        Holds(Surface.R, found.R, 0.01);
        Holds(Surface.Lq, found.L, 0.01);
        Assert.False(found.Flux.IsDetermined);
    }

    [Fact]
    public void Less_than_a_turn_without_an_encoder_is_not_taken_for_a_resistor()
    {
        var motor = Surface with { Current = _ => new(0, 5), Angle = t => 60 * t, Encoder = null, Samples = 400 };

        var found = MotorEstimate.From(motor.Record());

        Assert.False(found.R.IsDetermined);
    }

    [Fact]
    public void An_angle_that_has_nothing_to_do_with_the_motor_is_left_out()
    {
        var found = MotorEstimate.From((Surface with { Encoder = angle => 2.7 * angle }).Record());

        Assert.Null(found.EncoderRatio);
        Holds(Surface.R, found.R, 0.02);
    }

    [Fact]
    public void An_inverters_dead_time_and_delay_are_found_and_kept_out_of_R()
    {
        var machine = Machine.Hub;
        var scenario = new Scenario(machine, Rig.Inverter) { Duration = 0.5, Rpm = t => Math.Min(300, 60 + 600 * t) };
        var frames = Simulation.Bench.Record(scenario).ToList();
        static Complex Vector(AlphaBeta x) => new(x.Alpha, x.Beta);

        var found = MotorEstimate.From(new(
            1 / scenario.SampleRate,
            [.. frames.Select(frame => Vector(frame.Sample.Current))],
            [.. frames.Select(frame => Vector(frame.Sample.Voltage))],
            [.. frames.Select(frame => frame.Theta.Radians)]));

        Holds(machine.R, found.R, 0.02);
        Holds(machine.Lq, found.L, 0.02);
        Holds(machine.Flux, found.Flux, 0.02);
        Assert.Equal(1.55e-6 * 10_000 * 48, found.Effects[Unknown.DeadTime].Value, 0.02);
        Assert.Equal(1, found.Effects[Unknown.Delay].Value, 0.05);
    }

    // Near the truth, and with the truth inside the stated interval.
    static void Holds(double truth, Estimate estimate, double tolerance)
    {
        Assert.True(estimate.IsDetermined, $"{estimate} is not determined.");
        Assert.Equal(truth, estimate.Value, Math.Min(tolerance * truth, estimate.Uncertainty));
    }
}
