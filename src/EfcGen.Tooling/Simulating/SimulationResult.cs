using EfcGen.Simulation;

namespace EfcGen.Tooling.Simulating;

/// <summary>What <c>efcgen simulate --json</c> prints. docs/simulating.md gives each key.</summary>
internal sealed record SimulationResult(
    string Design,
    string Kind,
    double SampleRate,
    double Duration,
    double Skip,
    double Rpm,
    double Load,
    SimulatedMotor Motor,
    Rig Rig,
    IReadOnlyList<SimulatedFormat> Formats,
    bool AlignsVoltage,
    IReadOnlyList<ScenarioResult> Scenarios)
{
    /// <summary>Whether every format kept its lock and every scenario was held.</summary>
    public bool Passed => Formats.All(each => each.Locked) && Scenarios.All(each => each.Held);

    public static SimulationResult Of(SimulationPlan plan, IEnumerable<SimulatedFormat> formats, IEnumerable<JudgedScenario> scenarios)
    {
        var (scenario, machine) = (plan.Scenario, plan.Scenario.Machine);
        return new(
            plan.Design.Name,
            plan.Hookup.Wiring.IsDrive ? "drive" : "observer",
            scenario.SampleRate,
            scenario.Duration,
            plan.Skip,
            scenario.RpmAt(0),
            scenario.TorqueAt(0),
            new(machine.R, machine.Ld, machine.Lq, machine.Flux, machine.PolePairs, machine.Inertia, machine.Bus),
            scenario.Rig,
            [.. formats],
            scenario.AlignsVoltage,
            [.. scenarios.Select(each => each.Result)]);
    }
}

internal sealed record SimulatedMotor(double R, double Ld, double Lq, double Flux, int PolePairs, double Inertia, double Bus);

/// <summary>The figures of one format. Those of the angle are null where lock was lost, or the design gives no angle.</summary>
internal sealed record SimulatedFormat(
    string Format,
    bool Locked,
    double? Rmse,
    double? Mean,
    double? Max,
    double? Rpm,
    double? Current,
    double? ThdPercent,
    double? LockTime,
    long Clipped);
