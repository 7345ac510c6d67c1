using EfcGen.Blocks;
using static System.FormattableString;

namespace EfcGen.Tooling.Simulating;

/// <summary>A simulation in words and as a table, for the terminal and the page alike.</summary>
internal static class SimulationText
{
    public static IReadOnlyList<string> Header { get; } =
        ["Format", "Locked", "RMS error (rad)", "Mean (rad)", "Largest (rad)", "Speed (rpm)", "Current (A)", "THD (%)"];

    public static IEnumerable<string[]> Rows(SimulationResult result) => result.Formats.Select(each => new[]
    {
        each.Format,
        !each.Locked ? "NO" : each.LockTime is { } time ? Invariant($"from {time:0.000} s") : "yes",
        Cell($"{each.Rmse:0.00000}"),
        Cell($"{each.Mean:0.00000}"),
        Cell($"{each.Max:0.00000}"),
        Cell($"{each.Rpm:0.0}"),
        Cell($"{each.Current:0.00}"),
        Cell($"{each.ThdPercent:0.00}"),
    });

    /// <summary>The outcome in a sentence or two.</summary>
    public static string Verdict(SimulationResult result, IReadOnlyList<JudgedScenario> scenarios)
    {
        var held = scenarios.Count > 0 ? ScenarioRuns.Summary(scenarios) + " " : "";
        var lost = result.Formats.Where(each => !each.Locked).Select(each => each.Format).ToList();
        if (lost.Count > 0)
        {
            return held + Invariant($"At {result.Rpm} rpm the lock or the speed was lost in {string.Join(", ", lost)}.");
        }

        var error = result.Formats.Max(each => each.Rmse) is { } worst ? Invariant($", with the angle within {worst:G2} rad RMS") : "";
        return held + Invariant(
            $"The motor runs at {result.Rpm} rpm in {string.Join(", ", result.Formats.Select(each => each.Format))}{error}.");
    }

    public static IEnumerable<(string Label, string Text)> Setup(SimulationPlan plan)
    {
        var (scenario, m, rig) = (plan.Scenario, plan.Scenario.Machine, plan.Scenario.Rig);
        var inductance = m.Ld == m.Lq ? Invariant($"L {m.Lq:G4} H") : Invariant($"Ld {m.Ld:G4} H, Lq {m.Lq:G4} H");
        var converter = rig.AdcBits is { } bits ? Invariant($"{bits}-bit ADC over ±{m.MaxCurrent:G4} A") : "exact ADC";
        var offset = rig.EncoderOffset == 0 ? "" : Invariant($", encoder offset {rig.EncoderOffset} rad (fitted to the paper)");
        var start = plan.Hookup.Wiring.IsDrive
            ? "from standstill"
            : Invariant($"steered by the observer from {scenario.Handover:G4} s");
        var shaft = Invariant($"{m.PolePairs} pole pairs, {m.Inertia:G3} kg m2");
        var sensors = Invariant($"{converter}, noise {rig.Noise:G3} A{offset}");
        yield return ("Motor", Invariant($"R {m.R:G4} ohm, {inductance}, flux {m.Flux:G4} Wb, {shaft}, {m.Bus:G4} V bus"));
        yield return ("Rig", Invariant($"{rig.Name}: dead time {rig.DeadTime * 1e6:G3} us, delay {rig.Delay}, {sensors}"));
        if (rig.Switching)
        {
            yield return (
                "Errors",
                Invariant($"sensor offset {rig.CurrentOffset * m.MaxCurrent:G3} A and gain {100 * rig.GainError} %, ")
                + Invariant($"saturation {100 * rig.Saturation} %, harmonics {100 * rig.Fifth} % and {100 * rig.Seventh} %"));
        }

        if (!plan.Hookup.Wiring.IsDrive && rig.Delay > 0)
        {
            yield return ("Voltage", scenario.AlignsVoltage
                ? "the command that has just acted: firmware must hold each one back for a period (else see --latest-voltage)"
                : "the latest command, which has yet to act (else see --align-voltage)");
        }

        yield return ("Run", Invariant($"{scenario.RpmAt(0)} rpm, {scenario.TorqueAt(0):G4} N m, {scenario.SampleRate:G6} Hz, {start}"));
        yield return (
            "Figures", Invariant($"from {plan.Skip:G4} to {scenario.Duration:G4} s; the error is the true angle less the estimate"));
    }

    /// <summary>What may explain the figures.</summary>
    public static IEnumerable<string> Remarks(SimulationPlan plan, SimulationResult result)
    {
        var (scenario, machine) = (plan.Scenario, plan.Scenario.Machine);
        var (speed, amps) = (Math.Abs(scenario.SpeedAt(0)), scenario.TorqueAt(0) / machine.TorqueConstant);
        var volts = new Dq(speed * machine.Lq * amps, speed * machine.Flux + machine.R * amps).Norm;
        if (plan.Hookup.Guessed.Count > 0)
        {
            var names = string.Join(", ", plan.Hookup.Guessed);
            var flags = string.Join(", ", plan.Hookup.Guessed.Select(name => "--" + name.ToLowerInvariant()));
            yield return $"{result.Design} holds no Motor, so {names} had to be chosen to suit its ranges. Give yours with {flags}.";
        }

        if (plan.Hookup.Known.IsControlled && scenario.Rig.Saturation == 0)
        {
            yield return $"A MotorController finds a resting rotor by saturation, which the rig '{scenario.Rig.Name}' lacks, so it may not start.";
        }

        if (volts > Svpwm.MaxVoltage(machine.Bus))
        {
            yield return Invariant(
                $"This speed and load take {volts:G3} V, and the bus gives only {Svpwm.MaxVoltage(machine.Bus):G3} V. See --bus.");
        }

        if (amps > Simulation.FieldOrientedControl.UsableCurrent * machine.MaxCurrent)
        {
            yield return Invariant($"This load takes {amps:G3} A, too much for a current input of ±{machine.MaxCurrent:G4} A.");
        }

        if (result.Formats.MaxBy(each => each.Clipped) is { Clipped: > 0 } worst)
        {
            yield return Invariant(
                $"In {worst.Format}, {worst.Clipped} samples had an input outside its declared range. A twin clamps those.");
        }
    }

    static string Cell(FormattableString figure) => figure.GetArgument(0) is null ? "-" : Invariant(figure);
}
