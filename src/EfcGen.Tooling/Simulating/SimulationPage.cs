using EfcGen.Simulation;
using EfcGen.Simulation.Scenarios;
using EfcGen.Tooling.Reporting;

namespace EfcGen.Tooling.Simulating;

/// <summary>The report of <c>efcgen simulate</c>, and its plots.</summary>
internal static class SimulationPage
{
    const string Time = "time (s)";

    // Each takes another run, and half a megabyte of the page.
    const int MostPlottedMisses = 4;

    public static string Render(
        SimulationPlan plan, SimulationResult result, IReadOnlyList<Recording> recordings, IReadOnlyList<JudgedScenario> scenarios)
    {
        var missed = scenarios.Where(each => !each.Verdict.Held).ToList();
        return HtmlPage.Render($"{result.Design} in closed loop", "simulate.html", new
        {
            result.Passed,
            Verdict = SimulationText.Verdict(result, scenarios),
            Misses = missed.Select(each => each.Complaint),
            Remarks = SimulationText.Remarks(plan, result),
            Setup = SimulationText.Setup(plan).Select(line => new { line.Label, line.Text }),
            SimulationText.Header,
            Rows = SimulationText.Rows(result),
            Plots = Signals(plan, recordings).Select(signal => signal.Plot.Chart(signal.Curves)),
            Scenarios = scenarios.Select(each =>
                new { each.Challenge.Name, each.Challenge.Title, each.Format, each.Verdict.Held, each.Tightest }),
            PlottedMisses = missed.DistinctBy(each => each.Challenge.Name).Take(MostPlottedMisses).Select(each =>
                new { each.Challenge.Name, each.Challenge.Title, each.Complaint, Plots = WorstRun(plan, each) }),
        });
    }

    /// <summary>The angle's error, or the speed of a drive that reports no angle.</summary>
    public static Markup FirstPlot(SimulationPlan plan, IReadOnlyList<Recording> recordings)
    {
        var (plot, curves) = Signals(plan, recordings).First();
        return plot.Lines(curves);
    }

    static IEnumerable<(Plot Plot, Curve[] Curves)> Signals(SimulationPlan plan, IReadOnlyList<Recording> recordings)
    {
        (string Label, Func<Recording, Curve> Curve)[] signals =
        [
            ("angle error (rad)", each => each.Error),
            ("speed (rpm)", each => each.Rpm),
            ("q current (A)", each => each.Current),
            ("flux estimate (Wb)", each => each.Flux),
        ];
        return signals
            .Where(signal => signal.Curve(recordings[0]).Points.Any())
            .Select(signal => (
                new Plot(Time, signal.Label) { Shaded = (0, plan.Skip), IsOverlaid = true }, recordings.Select(signal.Curve).ToArray()));
    }

    static IEnumerable<Markup> WorstRun(SimulationPlan plan, JudgedScenario missed)
    {
        var run = missed.Challenge.Runs[missed.Verdict.WorstRun];
        Curve command = new("command"), speed = new("rotor"), current = new("any phase"), bus = new("bus"), error = new("while locked");
        foreach (var frame in plan.Run(missed.Format, run))
        {
            command.Add(frame.Time, run.RpmAt(frame.Time));
            speed.Add(frame.Time, run.Machine.RpmOf(frame.Speed));
            current.Add(frame.Time, frame.PeakCurrent);
            bus.Add(frame.Time, frame.Bus);
            error.Add(frame.Time, frame.Estimate?.Locked == false ? 0 : frame.Error ?? 0);
        }

        // The page zooms together all plots with one time axis, so each scenario has its own.
        var plot = new Plot($"time in {missed.Challenge.Name} (s)", "speed (rpm)") { Height = 180 };
        yield return plot.Chart(speed, command);
        yield return (plot with { YLabel = "peak current (A)", Limits = LimitsOn(Requirement.PeakCurrent) }).Chart(current);
        yield return (plot with { YLabel = "angle error (rad)" }).Chart(error);
        if (run.Capacitance is not null)
        {
            yield return (plot with { YLabel = "bus (V)", Limits = LimitsOn(Requirement.PeakBus) }).Chart(bus);
        }

        double[] LimitsOn(string name) => [.. missed.Verdict.Checks.Where(check => check.Name == name).Select(check => check.Limit)];
    }
}
