using EfcGen.Simulation.Paper;
using EfcGen.Tooling.Reporting;

namespace EfcGen.Tooling.Paper;

/// <summary>The report of <c>efcgen paper</c>, and its plots.</summary>
internal static class PaperPage
{
    /// <summary>The coarsest format, so that a plot shows the worst that quantization does.</summary>
    public const string Plotted = "q15";

    public static string Render(IReadOnlyList<TextTable> tables, IReadOnlyList<TrialCell> trials) =>
        HtmlPage.Render("Equivalent Flux Compensation, reproduced in fixed point", "paper.html", new
        {
            Tables = tables,
            Experiments = trials.GroupBy(cell => cell.Experiment).Select(cells => new
            {
                About = Heading(Experiments.Named(cells.Key)),
                Figures = Figures(cells),
                Table = PaperTables.Of([.. cells]),
            }),
        });

    /// <summary>
    /// A figure for each panel. A trial that loses lock sweeps all angles and would hide the others, so it is only named.
    /// </summary>
    public static IEnumerable<Figure> Figures(IEnumerable<TrialCell> trials) =>
        from cell in trials
        where cell.Format == Plotted
        group cell by (cell.Experiment, cell.Panel) into curves
        let showsFlux = Experiments.Named(curves.Key.Experiment).Panels.Single(panel => panel.Title == curves.Key.Panel).ShowsFlux
        select new Figure(
            $"{curves.Key.Experiment}-{curves.Key.Panel}",
            curves.Key.Panel,
            string.Join(", ", curves.Where(cell => cell.Rmse is null).Select(cell => cell.Trial)),
            Draw(curves, "angle error (rad)", cell => cell.Error),
            showsFlux && curves.Any(cell => cell.Flux.Points.Any()) ? Draw(curves, "flux estimate (Wb)", cell => cell.Flux) : null);

    static object Heading(Experiment experiment) => new { experiment.Name, experiment.Title, experiment.Method };

    // An empty curve keeps its place, so that a trial has the same colour in every plot.
    static Markup Draw(IEnumerable<TrialCell> cells, string label, Func<TrialCell, Curve> signal) =>
        new Plot("time (s)", label).Lines([.. cells.Select(cell => cell.Rmse is null ? new(cell.Trial) : signal(cell))]);

    internal sealed record Figure(string Name, string Title, string Lost, Markup Error, Markup? Flux);
}
