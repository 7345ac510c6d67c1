using System.Numerics;
using EfcGen.Blocks;

namespace EfcGen.Simulation.Tests;

/// <summary>Each effect of the switched rig alone, against its closed form.</summary>
public class SwitchedRigTests
{
    const double Ts = 1e-4, R = 1.38, L = 3.21e-3, Flux = 0.148, Bus = 300;

    static readonly Rig Bare = new("bare") { Switching = true };

    static readonly Scenario Coasting = new(Machine.Paper, Bare) { Load = _ => 0, Duration = 0.1 };

    static List<Frame> GatesOff(Scenario scenario) => [.. Bench.Drive(scenario, _ => new(null))];

    [Theory]
    [InlineData(0)]
    [InlineData(1.55e-6)]
    public void Centred_PWM_gives_the_mean_current_at_the_sample_and_a_triangle_about_it(double deadTime)
    {
        var scenario = Coasting with { Rig = Bare with { DeadTime = deadTime }, FromStandstill = true, Jammed = _ => true };
        var last = Bench.Drive(scenario, _ => new(new Abc(0.53, 0.47, 0.47))).Last();

        // Twice a period, two thirds of the bus lie across the winding for half of the duties' difference.
        var share = 0.06 - 2 * deadTime / Ts;
        var (mean, ripple) = (2 * Bus / 3 * share / R, 2 * Bus / 3 * (1 - share) * share * Ts / 2 / L);
        Assert.Equal(mean, last.Current.Alpha, 0.002);
        Assert.Equal(mean + ripple / 2, last.PeakCurrent, 0.002);
        Assert.Equal(1.5 * R * (mean * mean + ripple * ripple / 12), last.CopperLoss, 0.02);
    }

    [Fact]
    public void With_the_gates_off_no_current_flows_and_the_terminals_show_the_back_EMF_with_its_harmonics()
    {
        var frames = GatesOff(Coasting with { Rig = Bare with { Fifth = 0.03, Seventh = 0.015 }, Rpm = _ => 150, Duration = 0.2 })[1000..];
        double Harmonic(int order) => Complex.Abs(frames.Aggregate(
            Complex.Zero,
            (sum, frame) => sum + new Complex(frame.Applied.Alpha, frame.Applied.Beta)
                * Complex.FromPolarCoordinates(1.0 / frames.Count, -order * frame.Theta.Radians)));

        Assert.All(frames, frame => Assert.Equal(0, frame.PeakCurrent));
        Assert.Equal(20 * Math.PI * Flux, Harmonic(1), 1e-3);
        Assert.Equal(0.03, Harmonic(-5) / Harmonic(1), 1e-4);
        Assert.Equal(0.015, Harmonic(7) / Harmonic(1), 1e-4);
    }

    [Fact]
    public void Above_base_speed_the_diodes_charge_the_capacitor_to_the_peak_of_the_line_voltage()
    {
        var frames = GatesOff(Coasting with { Rpm = _ => 3500, Dynamometer = true, Capacitance = 100e-6, Duration = 0.3 });

        Assert.Equal(1, frames[^1].Bus / (Math.Sqrt(3) * Flux * Machine.Paper.SpeedOf(3500)), 0.003);
    }

    [Fact]
    public void Braking_keeps_the_energy_with_saturation_harmonics_and_dead_time()
    {
        const double Farads = 2e-3;
        var scenario = new Scenario(Machine.Interior, Rig.Switched)
        {
            Rpm = _ => 300,
            StartRpm = 1200,
            Load = _ => 0,
            Capacitance = Farads,
            Duration = 0.08,
        };
        var frames = Bench.Record(scenario).ToList();
        double Stored(Frame frame) => 15e-3 * Math.Pow(frame.Speed / 3, 2) / 2 + 0.75 * 51e-3 * frame.Current.NormSquared;

        // The bus is above the supply by then, so the rectifier is shut.
        var (first, last) = (frames[200], frames[^1]);
        var charged = Farads * (last.Bus * last.Bus - first.Bus * first.Bus) / 2;
        Assert.InRange(first.Bus, 541, last.Bus);
        Assert.Equal(1, (charged + frames[201..].Sum(frame => frame.CopperLoss) * Ts) / (Stored(first) - Stored(last)), 0.02);
    }

    [Fact]
    public void The_iron_loses_its_share_of_L_at_full_load_and_more_along_the_magnet_than_against_it()
    {
        var (iron, linkage) = (new Magnetics(Machine.Paper, Rig.Switched), L * Machine.Paper.FullLoadCurrent);

        Assert.Equal(1.05 * linkage / L, iron.Current(new(0, linkage)).Imaginary, 1e-9);
        Assert.True(iron.Current(linkage).Real > 1.04 * -iron.Current(-linkage).Real);
    }

    [Fact]
    public void A_cut_phase_carries_nothing_and_the_other_two_are_in_series()
    {
        var scenario = Coasting with { FromStandstill = true, Jammed = _ => true, PhaseLost = _ => true };
        var i = Clarke.Inverse(Bench.Drive(scenario, _ => new(new Abc(0.52, 0.48, 0.9))).Last().Current);

        Assert.Equal(0.04 * Bus / (2 * R), i.A, 0.005);
        Assert.Equal(0, i.C, 1e-3);
    }

    [Fact]
    public void Wind_takes_a_fan_to_its_terminal_speed_along_a_tanh()
    {
        var frames = GatesOff(Coasting with { FromStandstill = true, Fan = 1, Pull = _ => -0.25, Duration = 0.3 });
        var timeConstant = 2e-3 * (500 * Math.Tau / 60) / 1;

        Assert.All(frames, frame => Assert.Equal(500 * Math.Tanh(frame.Time / timeConstant), Machine.Paper.RpmOf(frame.Speed), 0.5));
    }

    [Fact]
    public void The_sensors_have_their_offset_and_gain_error()
    {
        var read = new Adc(Rig.Switched with { Noise = 0, AdcBits = null }, 16, 1).Read(new(10, 0), drift: 0.001);

        Assert.Equal([10.1 + 0.048, -4.95 - 0.048, -5], [read.A, read.B, read.C], (a, b) => Math.Abs(a - b) < 1e-9);
    }

    [Fact]
    public void Each_Hall_sensor_is_high_while_the_magnet_faces_its_phase() => Assert.All(
        Enumerable.Range(0, 100).Select(k => Angle.FromRadians(0.01 + k * Math.Tau / 100)),
        theta =>
        {
            var facing = Clarke.Inverse(new(theta.Cos, theta.Sin));
            Assert.Equal((facing.A > 0 ? 1 : 0) + (facing.B > 0 ? 2 : 0) + (facing.C > 0 ? 4 : 0), Halls.CodeAt(theta));
        });
}
