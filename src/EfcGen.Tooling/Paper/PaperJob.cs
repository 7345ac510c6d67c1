using EfcGen.Simulation;
using EfcGen.Simulation.Paper;
using EfcGen.Simulation.Robust;
using EfcGen.Tooling.Reporting;
using EfcGen.Tooling.Shell;

namespace EfcGen.Tooling.Paper;

/// <summary><c>efcgen paper</c>. As JSON it runs only Table II, unless all is asked for or a file needs the rest.</summary>
internal sealed record PaperJob(IReadOnlyList<Contender> Contenders, bool Json, bool All, string? Report, string? Plots, bool Force)
{
    // Plots start here, in s: after the start of a run, and before its disturbance.
    const double PlotFrom = Experiments.Onset - 0.2;

    public ExitStatus Run(Terminal terminal)
    {
        var outputs = new Outputs(Force);
        outputs.Claim("--report", Report);
        var two = RunAll("Table II", TableTwo.Jobs(Contenders), terminal);
        if (Json && !All && Report is null && Plots is null)
        {
            terminal.WriteJson(new PaperResult(two));
            return ExitStatus.Fine;
        }

        var three = RunAll("Table III", TableThree.Jobs(Contenders), terminal);
        var trials = RunAll("Experiments", Trials(), terminal);
        List<TextTable> tables = [.. PaperTables.Two(two), PaperTables.Three(three)];
        RobustCell[]? robust = null, switched = null;
        if (Contenders.Contains(Contender.RobustEfc))
        {
            robust = RunAll("Beyond the paper", RobustTable.Jobs(Rig.Inverter, Contender.Formats), terminal);
            switched = RunAll("The same, switched", RobustTable.Jobs(Rig.Switched, [PaperPage.Plotted]), terminal);
            tables.AddRange([PaperTables.Beyond(Rig.Inverter, robust), PaperTables.Beyond(Rig.Switched, switched)]);
        }

        if (Json)
        {
            terminal.WriteJson(new PaperResult(two, three, trials, robust, switched));
        }
        else
        {
            var experiments = trials.GroupBy(cell => cell.Experiment).Select(cells => PaperTables.Of([.. cells]));
            foreach (var table in tables.Concat(experiments))
            {
                terminal.Out.WriteLine($"{table.Caption}\n");
                terminal.WriteTable(table.Header, table.Rows, table.Labels);
                terminal.Out.WriteLine();
            }
        }

        if (TableThree.Missing is { } missing)
        {
            terminal.Error.WriteLine($"Instructions were not counted: {missing}");
        }

        if (Report is not null)
        {
            outputs.Write(Report, PaperPage.Render(tables, trials));
        }

        if (Plots is not null)
        {
            foreach (var figure in PaperPage.Figures(trials))
            {
                outputs.Write(Path.Combine(Plots, $"{figure.Name.Replace(' ', '-')}.svg"), figure.Error.Text);
            }
        }

        return ExitStatus.Fine;
    }

    IEnumerable<Func<TrialCell>> Trials() =>
        from experiment in Experiments.All
        from panel in experiment.Panels
        from trial in panel.Trials
        where Contenders.Contains(trial.Contender)
        from format in Contender.Formats
        select new Func<TrialCell>(() => Measure(experiment, panel, trial, format));

    static TrialCell Measure(Experiment experiment, Panel panel, Trial trial, string format)
    {
        var (frames, figures, settling) = trial.Run(format);
        var plotted = format == PaperPage.Plotted ? frames.Where(frame => frame.Time >= PlotFrom) : [];
        var max = figures.Locked ? figures.Max : null;
        var (error, flux) = (CurveOf(frame => frame.Error), CurveOf(frame => frame.Estimate?.Flux));
        return new(experiment.Name, panel.Title, trial.Label, trial.Contender.Name, format, figures.Rmse, max, settling, error, flux);

        Curve CurveOf(Func<Frame, double?> signal) =>
            Curve.Of(trial.Label, plotted.Select(frame => (frame.Time, signal(frame) ?? double.NaN)));
    }

    static T[] RunAll<T>(string label, IEnumerable<Func<T>> source, Terminal terminal)
    {
        var jobs = source.ToList();
        var (results, done) = (new T[jobs.Count], 0);
        if (!terminal.IsInteractive)
        {
            terminal.Error.WriteLine($"{label}: {jobs.Count} runs...");
        }

        using var progress = new Progress(terminal, label);
        Parallel.For(0, jobs.Count, new() { MaxDegreeOfParallelism = Environment.ProcessorCount }, i =>
        {
            results[i] = jobs[i]();
            progress.Report((double)Interlocked.Increment(ref done) / jobs.Count);
        });
        return results;
    }
}
