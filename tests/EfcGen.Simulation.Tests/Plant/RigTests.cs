using EfcGen.Blocks;

namespace EfcGen.Simulation.Tests;

public class RigTests
{
    static List<Frame> Record(Rig rig, int seed = 1, bool aligned = false) =>
        [.. Bench.Record(new(Machine.Paper, rig) { Duration = 0.6, Seed = seed, AlignsVoltage = aligned }).Skip(3000)];

    [Fact]
    public void The_bench_holds_the_speed_with_the_current_and_voltage_of_the_steady_state()
    {
        var frame = Record(Rig.Ideal)[^1];
        var (speed, amps) = (1000 * 4 * Math.Tau / 60, 4 / (1.5 * 4 * 0.148));
        var v = frame.Applied.ToDq(frame.Theta - Angle.FromRadians(speed * 50e-6));

        Assert.Equal(speed, frame.Speed, 0.01);
        Assert.Equal(amps, frame.Current.ToDq(frame.Theta).Q, 0.002);
        Assert.Equal(-speed * 3.21e-3 * amps, v.D, 0.02);
        Assert.Equal(speed * 0.148 + 1.38 * amps, v.Q, 0.02);
    }

    [Theory]
    [InlineData(0, false, 0)]
    [InlineData(1, false, 1)]
    [InlineData(1, true, 0)]
    public void An_observer_sees_a_voltage_early_by_the_delay_unless_firmware_aligns_it(int delay, bool aligned, int early)
    {
        var frames = Record(new("test", Delay: delay), aligned: aligned);

        Assert.All(
            frames.Zip(frames.Skip(early)),
            pair => Assert.InRange((pair.First.Sample.Voltage - pair.Second.Applied).Norm, 0, 1e-9));
    }

    [Fact]
    public void Dead_time_takes_the_fundamental_of_a_square_wave_against_the_true_current()
    {
        var frames = Record(Rig.Inverter, aligned: true);
        var lost = frames.Average(frame => (frame.Sample.Voltage - frame.Applied).ToDq(frame.Current.Angle).D);

        // A little less, since the current dwells at each zero crossing, which rounds the wave's edges.
        Assert.InRange(lost / (4 / Math.PI * 1.55e-6 * 1e4 * 300), 0.98, 1);
    }

    [Fact]
    public void The_converter_gives_whole_counts_with_the_stated_noise()
    {
        const double Lsb = 32.0 / 4096;
        var frames = Record(Rig.Inverter);
        var misses = frames.Select(frame => frame.Sample.Phases.B - Clarke.Inverse(frame.Current).B).ToList();

        Assert.All(frames, frame => Assert.Equal(0, frame.Sample.Phases.B % Lsb));
        Assert.Equal(0, misses.Average(), 3 * 0.02 / Math.Sqrt(misses.Count));
        Assert.Equal(Math.Sqrt(0.02 * 0.02 + Lsb * Lsb / 12), Math.Sqrt(misses.Average(miss => miss * miss)), 0.001);
    }

    [Fact]
    public void The_converter_saturates_at_its_full_scale()
    {
        var read = new Adc(Rig.Inverter, 16, 1).Read(new(100, 0));

        Assert.Equal(new(16 - 32.0 / 4096, -16, -16), read);
    }

    [Fact]
    public void A_run_repeats_with_its_seed_and_differs_with_another()
    {
        Assert.Equal(Record(Rig.Inverter), Record(Rig.Inverter));
        Assert.NotEqual(Record(Rig.Inverter), Record(Rig.Inverter, seed: 2));
    }

    [Fact]
    public void After_the_handover_the_observer_steers_and_its_dither_reaches_the_d_axis()
    {
        var efc = new Efc(Machine.Paper.Motor, 1e4);
        var frames = Bench.Observe(
            new(Machine.Paper, Rig.Ideal) { Duration = 0.6, Dynamometer = true },
            sample => new(efc.Step(sample.Current, sample.Voltage) + Angle.FromRadians(0.3), Dither: 1)).ToList();
        var wanted = new Dq(1, Machine.Paper.FullLoadCurrent);

        Assert.InRange((frames[2900].Current.ToDq(frames[2900].Theta) - wanted).Norm, 0, 0.01);
        Assert.InRange((frames[^1].Current.ToDq(frames[^1].Theta + Angle.FromRadians(0.3)) - wanted).Norm, 0, 0.01);
    }

    [Fact]
    public void Distortion_is_the_harmonics_over_the_fundamental()
    {
        var frames = Enumerable.Range(0, 600).Select(k => k * Math.Tau / 200).Select(theta => default(Frame) with
        {
            Theta = Angle.FromRadians(theta),
            Current = Tone(10, theta) + Tone(0.3, -5 * theta) + Tone(0.4, 7 * theta),
        });

        Assert.Equal(0.05, Figures.Of(frames, 0).Thd, 1e-9);

        static AlphaBeta Tone(double amps, double phase) => new Dq(0, amps).ToAlphaBeta(Angle.FromRadians(phase));
    }

    [Fact]
    public void A_run_that_is_steered_by_a_stuck_angle_has_no_figure() =>
        Assert.Null(Figures.Of(Bench.Observe(new(Machine.Paper, Rig.Ideal) { Duration = 0.6 }, _ => default), 0.5).Rmse);
}
