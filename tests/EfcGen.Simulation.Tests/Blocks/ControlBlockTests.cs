using EfcGen.Blocks;

namespace EfcGen.Simulation.Tests;

public class ControlBlockTests
{
    const double Rate = 10_000;

    static readonly double[] Circle = [.. Enumerable.Range(0, 72).Select(k => k * Math.Tau / 72)];

    static Abc Balanced(double peak, double phase, double common = 0) =>
        new(
            common + peak * Math.Cos(phase),
            common + peak * Math.Cos(phase - Math.Tau / 3),
            common + peak * Math.Cos(phase + Math.Tau / 3));

    static AlphaBeta Polar(double length, double phase) => new(length * Math.Cos(phase), length * Math.Sin(phase));

    [Fact]
    public void Clarke_keeps_the_amplitude_and_phase_of_a_balanced_set() => Assert.All(Circle, phase =>
    {
        var (phases, vector) = (Balanced(5, phase), Polar(5, phase));
        Assert.Equal(0, (Clarke.Forward(Balanced(5, phase, common: 2)) - vector).Norm, 1e-12);
        Assert.Equal(0, (Clarke.Forward(phases.A, phases.B) - vector).Norm, 1e-12);
        Assert.Equal(phases.B, Clarke.Inverse(vector).B, 1e-12);
        Assert.Equal(phases.C, Clarke.Inverse(vector).C, 1e-12);
    });

    [Fact]
    public void Svpwm_makes_the_line_voltages_of_the_largest_circle_with_equal_zero_vectors() => Assert.All(Circle, phase =>
    {
        var (wanted, duty) = (Balanced(300 / Math.Sqrt(3), phase), Svpwm.Duties(Polar(Svpwm.MaxVoltage(300), phase), 300));
        double[] duties = [duty.A, duty.B, duty.C];
        Assert.Equal(wanted.A - wanted.B, 300 * (duty.A - duty.B), 1e-9);
        Assert.Equal(wanted.B - wanted.C, 300 * (duty.B - duty.C), 1e-9);
        Assert.Equal(duties.Min(), 1 - duties.Max(), 1e-12);
    });

    [Fact]
    public void Svpwm_saturates_at_a_corner_of_the_hexagon_and_says_what_it_made()
    {
        var duty = Svpwm.Duties(new(1000, 0), 300);

        Assert.Equal(new(1, 0, 0), duty);
        Assert.Equal(200, Svpwm.Voltage(duty, 300).Alpha, 1e-9);
    }

    [Fact]
    public void Inside_its_limit_a_PI_is_the_sum_of_its_three_parts()
    {
        var pi = new PiController(new(Kp: 2, Ki: 50), 100, Rate);
        var outputs = Enumerable.Range(0, 1000).Select(_ => pi.Step(3, feedForward: 7)).ToList();

        Assert.Equal(2 * 3 + 50 * 3 * 0.1 + 7, outputs[^1], 1e-9);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(-1)]
    public void A_PI_leaves_its_limit_at_once_however_long_it_was_held_there(int sign)
    {
        var pi = new PiController(new(Kp: 2, Ki: 50), 10, Rate);
        var held = Enumerable.Range(0, 10_000).Select(_ => pi.Step(sign * 4)).ToList();

        Assert.Equal(sign * 10, held[^1], 1e-12);
        Assert.Equal(sign * 2, pi.Step(0), 1e-12);
    }

    [Theory]
    [InlineData(400)]
    [InlineData(-150)]
    public void A_PLL_answers_a_step_of_speed_as_a_double_pole_and_ends_with_no_lag(double speed)
    {
        var pll = new Pll(200, 2000, Rate);
        for (var k = 1; k <= 2000; k++)
        {
            var t = k / Rate;
            Assert.Equal(1 - (1 + 200 * t) * Math.Exp(-200 * t), pll.Step(Angle.FromRadians(speed * t)) / speed, 0.01);
        }

        Assert.Equal(0, (pll.Angle - Angle.FromRadians(speed * 0.2)).Radians, 1e-9);
    }

    [Fact]
    public void A_current_loop_follows_a_step_with_one_pole_on_each_axis_of_a_spinning_salient_motor()
    {
        var machine = Machine.Interior;
        var motor = new Pmsm(machine, default, 20);
        var loop = new CurrentLoop(machine.Motor, bandwidth: 500, 300, Rate, delay: 0, machine.Ld);
        for (var k = 1; k <= 200; k++)
        {
            var v = loop.Step(new(-1, 2), motor.Current, motor.Theta, motor.Speed);
            motor.Conduct(1 / Rate, _ => v);
            Assert.InRange((motor.Current.ToDq(motor.Theta) - (1 - Math.Exp(-500 * k / Rate)) * new Dq(-1, 2)).Norm, 0, 0.05);
        }
    }

    [Fact]
    public void The_speed_gains_give_the_dip_of_a_double_pole_after_a_load_step()
    {
        var frames = Bench.Record(new(Machine.Paper, Rig.Ideal) { Duration = 0.3, Load = t => t < 0.1 ? 0 : 1 }).ToList();

        // The dip is T / (J·bandwidth·e), here in electrical rad/s.
        Assert.Equal(4 * 4 / (2e-3 * 25 * Math.E), frames[0].Speed - frames.Min(frame => frame.Speed), 2.0);
    }
}
