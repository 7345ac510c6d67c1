using EfcGen.Examples;
using EfcGen.Twins;

namespace EfcGen.Simulation.Tests;

public class DriveTests
{
    static readonly Scenario Start = new(Machine.Paper, Rig.Inverter) { FromStandstill = true, Duration = 1.2 };

    public static TheoryData<string> Formats { get; } = ["double", "q15", "q31"];

    static List<Frame> Run(string format, Scenario scenario)
    {
        ITwin twin = format == "q31" ? new Drive.Q31() : new Drive.Q15();
        var wiring = new Wiring(Manifest.Parse(twin.Manifest), scenario.Machine.PolePairs);
        return [.. new Firmware(format == "double" ? twin.CreateReference() : twin, wiring, []).Run(scenario)];
    }

    static bool Locked(Frame frame) => frame.Estimate!.Value.Locked!.Value;

    static void AssertEndsAt(double rpm, List<Frame> frames)
    {
        Assert.InRange(frames[^1000..].Max(frame => Math.Abs(Machine.Paper.RpmOf(frame.Speed) - rpm)), 0, 5);
        Assert.True(frames[^1000..].TrueForAll(Locked));
    }

    [Theory]
    [MemberData(nameof(Formats))]
    public void It_starts_from_any_angle_with_any_load_and_is_right_whenever_it_says_locked(string format)
    {
        foreach (var (angle, load) in new[] { (3.14, 1.0), (3.14, 0), (-2, 1), (1.5, 0.5), (0, 1) })
        {
            var frames = Run(format, Start with { StartAngle = angle, Load = _ => load });

            AssertEndsAt(1000, frames);
            Assert.False(Locked(frames[1000]));
            Assert.InRange(frames.Where(Locked).Max(frame => Math.Abs(frame.Error!.Value)), 0, 0.6);
            Assert.InRange(frames.Max(frame => frame.Current.Norm), 0, 14);
        }
    }

    [Theory]
    [MemberData(nameof(Formats))]
    public void It_holds_the_angle_of_a_hot_motor_at_full_load(string format)
    {
        var frames = Run(format, Start with { Machine = Machine.Paper with { R = 1.5 * 1.38, Flux = 0.85 * 0.148 }, Duration = 1.5 });

        AssertEndsAt(1000, frames);
        Assert.InRange(Figures.Of(frames, 1.2).Rmse!.Value, 0, 0.01);
    }

    [Theory]
    [MemberData(nameof(Formats))]
    public void It_reverses_through_open_loop(string format)
    {
        var frames = Run(format, Start with { Rpm = t => t < 0.6 ? 600 : -800, Duration = 2.4 });

        AssertEndsAt(-800, frames);
        Assert.DoesNotContain(frames, frame => Locked(frame) && Math.Abs(Machine.Paper.RpmOf(frame.Speed)) < 200);
    }

    [Theory]
    [MemberData(nameof(Formats))]
    public void It_reports_a_stall_within_150_ms_and_starts_again_when_freed(string format)
    {
        var frames = Run(format, Start with { Load = t => t is > 0.8 and < 1.2 ? 5 : 1, Duration = 3.5 });

        Assert.True(Locked(frames[7999]));
        Assert.DoesNotContain(frames[9500..12_000], Locked);
        AssertEndsAt(1000, frames);
    }

    [Fact]
    public void Below_the_handover_speed_it_stays_in_open_loop()
    {
        var frames = Run("q15", Start with { Rpm = _ => 150 });

        Assert.Equal(150, Machine.Paper.RpmOf(Figures.Of(frames, 0.7).Speed), 0.5);
        Assert.DoesNotContain(frames, Locked);
    }

    [Fact]
    public void It_does_not_hunt_with_no_load() => AssertEndsAt(450, Run("q15", Start with { Rpm = _ => 450, Load = _ => 0 }));
}
