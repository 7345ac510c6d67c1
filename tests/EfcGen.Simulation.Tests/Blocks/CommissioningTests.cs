using EfcGen.Blocks;

namespace EfcGen.Simulation.Tests;

/// <summary>The block in double precision on the switched rig, told nothing of the motor.</summary>
public class CommissioningTests
{
    const double Rate = 4000, DeadTime = 3e-6;

    static readonly Scenario Free = new(Machine.Interior, Rig.Switched with { DeadTime = DeadTime })
    {
        SampleRate = Rate,
        Duration = 25,
        FromStandstill = true,
        StartAngle = Math.PI,
        Load = _ => 0.01,
    };

    [Fact]
    public void It_measures_a_salient_motor_and_its_inverter_within_five_per_cent()
    {
        var (truth, found) = (Free.Machine, Run(Free));

        Assert.Equal((true, ControllerFault.None, false), (found.Done, found.Fault, found.Enabled));
        Assert.All(
            [found.R / truth.R, found.Ld / truth.Ld, found.Lq / truth.Lq, found.Flux / truth.Flux, found.DeadTime / DeadTime],
            ratio => Assert.Equal(1, ratio, 0.05));
    }

    [Fact]
    public void A_cut_wire_is_a_fault_and_no_result()
    {
        var found = Run(Free with { PhaseLost = _ => true });

        Assert.Equal((false, ControllerFault.LostPhase, false), (found.Done, found.Fault, found.Enabled));
    }

    [Fact]
    public void A_jammed_rotor_is_a_fault_and_no_result()
    {
        var found = Run(Free with { Jammed = _ => true });

        Assert.Equal((false, ControllerFault.FailedStart, false), (found.Done, found.Fault, found.Enabled));
    }

    static CommissioningOutput Run(Scenario scenario)
    {
        var (block, latest) = (new Commissioning(scenario.Machine.Bus, scenario.Machine.MaxCurrent, Rate), default(CommissioningOutput));
        var frames = Bench.Drive(scenario, sample =>
        {
            latest = block.Step(sample.Phases, sample.Bus, run: true);
            return new(latest.Enabled ? latest.Duty : null);
        });
        _ = frames.Any(_ => latest.Done || latest.Fault != ControllerFault.None);
        return latest;
    }
}
