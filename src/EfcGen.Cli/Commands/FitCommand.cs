using System.CommandLine;
using EfcGen.Tooling.Fitting;
using EfcGen.Tooling.Shell;

namespace EfcGen.Cli.Commands;

internal sealed class FitCommand : ToolCommand
{
    const double LargestMargin = 1e6;

    readonly DesignArgument design;
    readonly LogArguments log;
    readonly Option<string[]> traces = new("--trace")
    {
        Description = "A recording of the inputs; may be repeated (default: verify's stimulus)",
        HelpName = "LOG",
        Arity = ArgumentArity.OneOrMore,
    };

    readonly Option<double?> margin = NewOption.Number(
        "--margin", "FACTOR", $"A range is this many times the largest value seen (default: {FitJob.DefaultMargin})");

    readonly Option<string[]> set = LogArguments.Pairs("--set", "NAME=VALUE", "Hold a tunable or an input at one value");
    readonly Option<bool> write = new("--write") { Description = "Apply the diff to the design's source" };
    readonly Option<bool> json = NewOption.Json();

    public FitCommand() : base(
        "fit",
        "Run a design as plain C#, and propose the limits and output ranges that it lacks.",
        "efcgen fit Tracker.cs --trace run.csv",
        "efcgen fit Tracker.cs --trace slow.csv --trace fast.csv --margin 4 --write")
    {
        design = new(this);
        AddOptions(traces, margin, write, set, json);
        log = new(this);
    }

    public override ExitStatus Run(ParseResult arguments, Terminal terminal)
    {
        var job = new FitJob
        {
            Traces = arguments.GetValue(traces)!,
            Log = log.Read(arguments),
            Options = new() { Set = Assignments.Numbers(set.Name, arguments.GetValue(set)!) },
            Margin = arguments.GetValue(margin) ?? FitJob.DefaultMargin,
            Write = arguments.GetValue(write),
            Json = arguments.GetValue(json),
        };
        if (job.Margin is < 1 or > LargestMargin)
        {
            throw new UsageException($"--margin is a factor from 1 to {LargestMargin}, so that a range holds what was seen.");
        }

        if (job.Traces.Count == 0 && log.FirstGiven(arguments) is { } flag)
        {
            throw new UsageException($"{flag} says how to read a log, but there is no --trace.");
        }

        return job.Run(design.Sources(arguments), design.Name(arguments), terminal);
    }
}
