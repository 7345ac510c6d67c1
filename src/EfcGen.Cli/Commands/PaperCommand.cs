using System.CommandLine;
using EfcGen.Simulation.Paper;
using EfcGen.Tooling.Paper;
using EfcGen.Tooling.Shell;

namespace EfcGen.Cli.Commands;

internal sealed class PaperCommand : ToolCommand
{
    readonly Option<string[]> observers =
        NewOption.Choices("--observer", "The observers to run (default: all)", [.. Contender.All.Select(each => each.Name)]);
    readonly Option<bool> force = NewOption.Force();
    readonly Option<bool> json = new("--json") { Description = "Print Table II as JSON" };
    readonly Option<bool> all = new("--all") { Description = "With --json, add Table III and the experiments" };
    readonly Option<string?> report =
        new("--report") { Description = "Write an HTML page with a plot for each experiment", HelpName = "FILE" };
    readonly Option<string?> plots =
        new("--plots") { Description = "Write each plot of the angle's error as an SVG file", HelpName = "DIR" };

    public PaperCommand()
        : base(
            "paper",
            "Run the experiments of the EFC paper in double, Q15 and Q31.",
            "efcgen paper --report paper.html",
            "efcgen paper --json") =>
        AddOptions(observers, json, all, report, plots, force);

    public override ExitStatus Run(ParseResult arguments, Terminal terminal) => new PaperJob(
        arguments.GetValue(observers) is [_, ..] names ? [.. names.Select(Contender.Named)] : Contender.All,
        arguments.GetValue(json),
        arguments.GetValue(all),
        arguments.GetValue(report),
        arguments.GetValue(plots),
        arguments.GetValue(force)).Run(terminal);
}
