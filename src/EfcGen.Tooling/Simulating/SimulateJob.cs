using EfcGen.Simulation;
using EfcGen.Tooling.Loading;
using EfcGen.Tooling.Shell;

namespace EfcGen.Tooling.Simulating;

/// <summary><c>efcgen simulate</c>.</summary>
internal static class SimulateJob
{
    public static ExitStatus Run(LoadedDesign design, SimulateOptions options, Terminal terminal)
    {
        var outputs = new Outputs(options.Force, design.Design.Place?.Path);
        outputs.Claim("--trace", options.Trace, advice: "To run a recording, use 'efcgen verify --trace'.");
        outputs.Claim("--plot", options.Plot);
        outputs.Claim("--report", options.Report);
        var plan = SimulationPlan.Of(design, options);
        var recordings = Record(plan, terminal);
        var scenarios = ScenarioRuns.Judge(plan, terminal);
        var result = SimulationResult.Of(plan, recordings.Select(each => each.Figures), scenarios);
        if (options.Json)
        {
            terminal.WriteJson(result);
        }
        else
        {
            terminal.Out.WriteLine($"{result.Design}, simulated as {(plan.Hookup.Wiring.IsDrive ? "a drive" : "an observer")}");
            SimulationText.Setup(plan).ToList().ForEach(line => terminal.Out.WriteLine($"{line.Label,-8} {line.Text}"));
            terminal.Out.WriteLine();
            terminal.WriteTable(SimulationText.Header, SimulationText.Rows(result), labels: 2);
            if (scenarios.Count > 0)
            {
                ScenarioRuns.Print(scenarios, terminal);
            }

            terminal.Out.WriteLine();
            terminal.Out.WriteLine(SimulationText.Verdict(result, scenarios));
        }

        SimulationText.Remarks(plan, result).ToList().ForEach(terminal.Error.WriteLine);
        Write(outputs, options.Trace, () => TraceOf(plan));
        Write(outputs, options.Plot, () => SimulationPage.FirstPlot(plan, recordings).Text);
        Write(outputs, options.Report, () => SimulationPage.Render(plan, result, recordings, scenarios));
        return result.Passed ? ExitStatus.Fine : ExitStatus.Failed;
    }

    static List<Recording> Record(SimulationPlan plan, Terminal terminal)
    {
        using var progress = new Progress(terminal, "Simulating");
        var (done, total) = (0.0, plan.Scenario.Samples * plan.Formats.Count);
        return [.. plan.Formats.Select(format => Recording.Of(plan, format, () => progress.Report(++done / total, format)))];
    }

    static string TraceOf(SimulationPlan plan)
    {
        using var text = new StringWriter();
        var wiring = plan.Hookup.Wiring;
        Trace.Write(text, plan.Run(plan.Formats[0]), wiring.Manifest.Inputs.Select(port => port.Name), wiring.Inputs);
        return TraceSeal.Apply(text.ToString());
    }

    static void Write(Outputs outputs, string? path, Func<string> text)
    {
        if (path is not null)
        {
            outputs.Write(path, text());
        }
    }
}
