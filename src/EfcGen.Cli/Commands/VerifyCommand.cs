using System.CommandLine;
using EfcGen.Tooling.Shell;
using EfcGen.Tooling.Verifying;
using EfcGen.Verification;

namespace EfcGen.Cli.Commands;

internal sealed class VerifyCommand : ToolCommand
{
    readonly DesignArgument design;
    readonly LogArguments log;
    readonly Option<string?> trace = new("--trace") { Description = "Take the inputs from a recording", HelpName = "LOG" };
    readonly Option<double?> skip = NewOption.Number(
        "--skip", "SECONDS", "Leave the start out of the errors, as while an observer locks");
    readonly Option<string[]> call =
        LogArguments.Pairs("--call", "ENTRY=N", "Call an entry before every Nth step; --set ENTRY.INPUT gives its inputs");
    readonly Option<string[]> set = LogArguments.Pairs("--set", "NAME=VALUE", "Hold a tunable or an input at one value");
    readonly Option<string[]> formats =
        NewOption.Choices("--format", "The formats to verify (default: the design's)", ["q15", "q31", "float32"]);
    readonly Option<bool> strict =
        new("--strict") { Description = "Fail on any warning, such as an output that is off by over 1% of its span" };
    readonly Option<bool> force = NewOption.Force();
    readonly Option<bool> json = NewOption.Json();
    readonly Option<string?> report = new("--report")
    {
        Description = "Write a self-contained HTML page with plots",
        HelpName = "FILE",
    };

    readonly Option<string?> stimulus = NewOption.Choice(
        "--stimulus", "Without a trace (default: a motor for an observer or a drive)", [VerifyJob.Motor, VerifyJob.Sweeps]);

    readonly Option<int?> samples = NewOption.Count(
        "--samples", $"Run sweeps of this length (default: {Stimulus.DefaultSamples})", 1_000_000_000);

    readonly Option<string?> vectors = new("--vectors")
    {
        Description = "Write raw inputs, expected outputs and a C self-test (default: to vectors/)",
        HelpName = "DIR",
        Arity = ArgumentArity.ZeroOrOne,
    };

    readonly Option<int?> vectorSteps = NewOption.Count(
        "--vector-steps", $"The steps of the stimulus that the vectors hold (default: {Vectors.DefaultSteps})", Vectors.MostSteps);

    public VerifyCommand() : base(
        "verify",
        "Measure the quantization error of each format against the design run as plain C#.",
        "efcgen verify Pump.cs --trace run.csv --skip 0.2 --report pump.html",
        "efcgen verify Fan --vectors selftest",
        "efcgen verify Fan --trace adc.csv --map i_a=CH1,i_b=CH2 --offset i=2048 --scale i=16/2048")
    {
        design = new(this);
        AddOptions(trace, skip, set, call, formats, strict, json, report, vectors, vectorSteps, stimulus, samples, force);
        log = new(this);
    }

    public override ExitStatus Run(ParseResult arguments, Terminal terminal)
    {
        bool Has(Option option) => arguments.GetResult(option) is not null;
        var misuse = Array.Find([trace, report, vectors], option => arguments.GetValue(option) == "") is { } empty
            ? $"{empty.Name} needs a path."
            : Has(trace) && (Has(stimulus) || Has(samples)) ? "--stimulus and --samples are for a run without --trace."
            : Has(samples) && arguments.GetValue(stimulus) == VerifyJob.Motor ? "--samples is for --stimulus sweeps."
            : !Has(trace) && log.FirstGiven(arguments) is { } flag ? $"{flag} says how to read a log, but there is no --trace."
            : Has(vectorSteps) && !Has(vectors) ? "--vector-steps needs --vectors."
            : null;
        var job = misuse is not null ? throw new UsageException(misuse) : new VerifyJob
        {
            Trace = arguments.GetValue(trace),
            Log = log.Read(arguments),
            BuiltIn = arguments.GetValue(stimulus),
            Samples = arguments.GetValue(samples),
            Options = new()
            {
                Skip = arguments.GetValue(skip) ?? 0,
                Set = Assignments.Numbers(set.Name, arguments.GetValue(set)!),
                Call = Assignments.Counts(call.Name, arguments.GetValue(call)!),
            },
            Formats = arguments.GetValue(formats)!,
            ReportFile = arguments.GetValue(report),
            VectorFolder = Has(vectors) ? arguments.GetValue(vectors) ?? "vectors" : null,
            VectorSteps = arguments.GetValue(vectorSteps) ?? Vectors.DefaultSteps,
            Strict = arguments.GetValue(strict),
            Force = arguments.GetValue(force),
            Json = arguments.GetValue(json),
        };
        return job.Run(design.LoadOne(arguments).Warn(terminal), terminal);
    }
}
