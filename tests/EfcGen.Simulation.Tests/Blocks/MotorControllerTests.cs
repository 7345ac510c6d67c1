using EfcGen.Blocks;
using EfcGen.Simulation.Scenarios;

namespace EfcGen.Simulation.Tests;

/// <summary>The block in double precision on the switched rig: what the scenarios of <c>efcgen simulate</c> do not cover.</summary>
public class MotorControllerTests
{
    static readonly Scenario Paper = new(Machine.Paper, Rig.Switched) { FromStandstill = true, Duration = 1, Load = _ => 0.5 };

    [Theory]
    [InlineData(0.4, ControllerFault.UnderVoltage)]
    [InlineData(1.4, ControllerFault.OverVoltage)]
    public void A_fault_of_the_bus_opens_the_gates_until_it_is_cleared(double supply, ControllerFault fault)
    {
        var scenario = Paper with { Supply = time => time is > 0.3 and < 0.31 ? supply : 1, Duration = 1.6 };

        var frames = Run(scenario, Settings(scenario), (controller, sample) =>
        {
            if (sample.Time is > 0.8 and < 0.81)
            {
                controller.ClearFault();
            }
        });

        Assert.All(Between(frames, 0.302, 0.8), frame => Assert.Equal(((int)fault, false), (frame.Fault, frame.Enabled)));
        Assert.Equal(0, frames[^1].Fault);
        Assert.Equal(1000, Machine.Paper.RpmOf(frames[^1].Speed), 20.0);
    }

    [Fact]
    public void A_short_between_the_phases_trips_in_the_step_that_sees_it()
    {
        var shorted = Paper with { Machine = Machine.Paper with { R = 0.1, Ld = 0.3e-3, Lq = 0.3e-3 }, Duration = 0.1 };

        var frames = Run(shorted, Settings(Paper));

        var first = frames.First(
            frame => new[] { frame.Sample.Phases.A, frame.Sample.Phases.B, frame.Sample.Phases.C }.Max(Math.Abs) > 15.2);
        Assert.Equal(((int)ControllerFault.OverCurrent, false), (first.Fault, first.Enabled));
        Assert.DoesNotContain(frames, frame => frame.Time > first.Time && frame.Enabled);
    }

    [Theory]
    [InlineData(0.0, false, ControllerFault.FailedStart)]
    [InlineData(0.4, false, ControllerFault.Stall)]
    [InlineData(0.0, true, ControllerFault.LostPhase)]
    [InlineData(0.4, true, ControllerFault.LostPhase)]
    public void Each_way_to_fail_has_its_code(double from, bool isCut, ControllerFault fault)
    {
        var scenario = Paper with { Jammed = time => !isCut && time >= from, PhaseLost = time => isCut && time >= from, Duration = 2 };

        var frames = Run(scenario, new(Plate(scenario)) { Attempts = 2, RetryPause = 0.05 });

        Assert.Equal(((int)fault, false), (frames[^1].Fault, frames[^1].Enabled));
    }

    [Theory]
    [InlineData(0.5, 0.6)]
    [InlineData(-0.5, -0.2)]
    public void The_current_of_the_bus_keeps_to_its_limit_either_way(double pull, double amps)
    {
        var scenario = Paper with { Load = _ => 0, Pull = time => time > 0.5 ? pull : 0, Rpm = _ => 1000, Duration = 0.8 };
        var limited = ControllerTuning.For(Plate(scenario)) with { SupplyCurrent = 0.6, RegenerationCurrent = 0.2 };

        var frames = Between(Run(scenario, Settings(scenario), (controller, _) => controller.Tuning = limited), 0.55, 0.6);

        // The shaft's power and the winding's loss are all that the bus gives.
        var drawn = frames.Average(frame => (frame.Torque * frame.Speed / Machine.Paper.PolePairs + frame.CopperLoss) / frame.Bus);
        Assert.Equal(amps, drawn, 0.03);
    }

    [Fact]
    public void With_Halls_the_torque_is_there_from_standstill_and_at_speed()
    {
        var scenario = Paper with { Dynamometer = true, Rpm = time => 1000 * Math.Max(time - 0.3, 0), StartAngle = 0.3 };
        var settings = new ControllerSettings(Plate(scenario)) { Control = ControlledQuantity.Torque, HallOffset = default(Angle) };

        var frames = Run(scenario, settings, (controller, sample) => controller.Hall = sample.Hall, _ => 3);

        // At rest the sensors leave a twelfth of a turn in doubt.
        Assert.InRange(Between(frames, 0.2, 0.3).Average(frame => frame.Torque), 3 * Math.Cos(Math.PI / 6), 3.1);
        Assert.Equal(3, Between(frames, 0.35, 1).Average(frame => frame.Torque), 0.1);
    }

    [Fact]
    public void Interior_magnets_get_the_d_current_that_gives_the_most_torque_per_ampere()
    {
        var linear = Paper with { Machine = Machine.Interior, Rig = Rig.Switched with { Saturation = 0 } };
        var scenario = linear with { Load = time => time > 0.4 ? 1 : 0, Rpm = _ => 600 };

        var (d, q) = Figures.Of(Run(scenario with { Duration = 1.3 }, Settings(scenario)), from: 1.1).Current;

        var half = Machine.Interior.Flux / (2 * (Machine.Interior.Lq - Machine.Interior.Ld));
        Assert.Equal(half - Math.Sqrt(half * half + q * q), d, 0.1);
    }

    [Fact]
    public void Injection_holds_the_rated_torque_at_standstill_and_through_a_reversal()
    {
        var scenario = Paper with
        {
            Machine = Machine.Interior,
            StartAngle = 2,
            Load = _ => 0,
            Pull = time => time > 0.2 ? 1 : 0,
            Rpm = time => time switch { < 0.9 => 0, < 1.3 => 150, _ => -150 },
            Duration = 2,
        };

        var frames = Run(scenario, new(Plate(scenario)) { Injection = true, HoldsStill = true });

        Assert.InRange(Between(frames, 0.2, 2).Max(frame => Math.Abs(frame.Error!.Value)), 0, 0.1);
        Assert.Equal(0, Between(frames, 0.8, 0.9).Average(frame => Machine.Interior.RpmOf(frame.Speed)), 5.0);
        Assert.Equal(-150, Between(frames, 1.9, 2).Average(frame => Machine.Interior.RpmOf(frame.Speed)), 5.0);
    }

    [Fact]
    public void A_motor_too_salient_to_be_dragged_starts_at_full_load_and_still_opens_its_gates_at_a_command_of_0()
    {
        var salient = Machine.Interior with { Lq = 4 * Machine.Interior.Ld };
        var scenario = Paper with { Machine = salient, Load = _ => 1, Rpm = time => time < 0.9 ? 500 : 0, Duration = 1.5 };

        var frames = Run(scenario, Settings(scenario));

        Assert.Equal(500, Between(frames, 0.8, 0.9).Average(frame => salient.RpmOf(frame.Speed)), 10.0);
        Assert.Equal((0, false), (frames[^1].Fault, frames[^1].Enabled));
    }

    [Fact]
    public void Injection_keeps_the_angle_of_a_warm_jammed_rotor_until_the_stall_is_a_fault()
    {
        var compressor = new Machine(0.45, 4.5e-3, 9.5e-3, 0.075, 3, 8e-4, 340, 3.3, 35, 3000);
        var cold = Paper with { Machine = compressor, Rig = Rig.Switched.Suiting(compressor) with { DeadTime = 2.2e-6 }, SampleRate = 6000 };
        var warm = cold with { Machine = compressor with { R = 1.4 * compressor.R }, Jammed = _ => true, Duration = 2 };

        var frames = Run(warm, new(Plate(cold)) { Attempts = 1 });

        Assert.InRange(Between(frames, 0.2, 1.5).Max(frame => Math.Abs(frame.Error!.Value)), 0, 0.5);
        Assert.Equal(((int)ControllerFault.FailedStart, false), (frames[^1].Fault, frames[^1].Enabled));
    }

    [Fact]
    public void A_salient_motor_at_its_current_limit_passes_from_MTPA_into_field_weakening()
    {
        var traction = new Machine(0.018, 0.37e-3, 1.2e-3, 0.066, 3, 0.04, 300, 33, 400, 3000);
        var told = Paper with { Machine = traction, Rig = Rig.Switched.Suiting(traction), Rpm = _ => 3000 };

        var frames = Run(told with { Machine = traction with { Inertia = 3 * traction.Inertia } }, Settings(told));

        Assert.Equal(0, frames[^1].Fault);
        Assert.Equal(3000, traction.RpmOf(frames[^1].Speed), 60.0);
    }

    [Fact]
    public void Coasting_from_above_the_base_speed_keeps_the_gates_on_until_the_back_EMF_is_below_the_bus()
    {
        var scenario = Paper with { Supply = _ => 0.7, Rpm = _ => 2150, Load = _ => 0.1, Duration = 1.6 };

        var frames = Run(scenario, Settings(scenario), (controller, sample) => controller.Coast = sample.Time > 1.2);

        var baseSpeed = Svpwm.MaxVoltage(0.7 * Machine.Paper.Bus) / Machine.Paper.Flux;
        Assert.True(Between(frames, 1.19, 1.2)[0].Speed > 1.05 * baseSpeed);
        Assert.InRange(frames.First(frame => frame.Time > 1.2 && !frame.Enabled).Speed / baseSpeed, 0.9, 1.01);
    }

    [Fact]
    public void A_scenario_is_missed_by_a_controller_that_may_draw_too_much()
    {
        var challenge = new Challenges(Paper, topRpm: 2600).Named("supply");
        var greedy = ControllerTuning.For(Plate(Paper)) with { CurrentLimit = 15, StartCurrent = 13 };

        var verdict = challenge.Judge(run => Run(run, Settings(Paper), (controller, _) => controller.Tuning = greedy));

        Assert.Contains(verdict.Checks, check => check is { Name: Requirement.PeakCurrent, Held: false, Worst: > 12 });
    }

    static Nameplate Plate(Scenario scenario)
    {
        var m = scenario.Machine;
        return new(m.Motor, m.Ld, m.PolePairs, m.Inertia, m.Bus, m.MaxCurrent, 0.9 * scenario.Rig.DeadTime, scenario.SampleRate);
    }

    static ControllerSettings Settings(Scenario scenario) => new(Plate(scenario));

    static List<Frame> Between(List<Frame> frames, double from, double to) =>
        frames.FindAll(frame => frame.Time >= from && frame.Time < to);

    static List<Frame> Run(
        Scenario scenario, ControllerSettings settings, Action<MotorController, Sample>? prepare = null,
        Func<Sample, double>? command = null)
    {
        var controller = new MotorController(settings);
        return
        [
            .. Bench.Drive(scenario, sample =>
            {
                prepare?.Invoke(controller, sample);
                var output = controller.Step(sample.Phases, sample.Bus, command?.Invoke(sample) ?? scenario.Machine.RpmOf(sample.Command));
                return new(output.Enabled ? output.Duty : null, new(output.Theta, Locked: output.Locked), (int)output.Fault);
            }),
        ];
    }
}
