using System.CommandLine;
using EfcGen.Tooling.Benchmarking;
using EfcGen.Tooling.Emulation;
using EfcGen.Tooling.Shell;

namespace EfcGen.Cli.Commands;

internal sealed class BenchCommand : ToolCommand
{
    readonly DesignArgument design;
    readonly Option<string[]> targets =
        NewOption.Choices("--target", "The chips to run on (default: all)", [.. Target.BuiltIn.Select(each => each.Name)]);
    readonly Option<string[]> formats =
        NewOption.Choices("--format", "The formats to run (default: the design's)", ["q15", "q31", "float32"]);
    readonly Option<string?> family = new("--family") { Description = "Run on the chips of your own family.json", HelpName = "DIR" };
    readonly Option<int?> samples =
        NewOption.Count("--samples", $"Steps to run (default: {BenchJob.DefaultSamples})", BenchJob.MostSamples);
    readonly Option<int?> timeout = NewOption.Count(
        "--timeout", $"Seconds after which an emulator is stopped (default: {Emulator.Default.Limit.TotalSeconds})", 86_400);
    readonly Option<string?> keep =
        new("--keep") { Description = "Leave each build and its disassembly in this folder", HelpName = "DIR" };
    readonly Option<double?> clock = NewOption.Frequency("--clock", "The chips' clock, to show the share of the sample period");
    readonly Option<string?> flags =
        new("--cflags") { Description = "Further options for the C compiler, such as \"-Os -DEFC_PORTABLE\"", HelpName = "TEXT" };
    readonly Option<bool> json = NewOption.Json();

    public BenchCommand() : base(
        "bench",
        "Run on emulated chips: bit-exactness, cycles, flash, RAM and stack.",
        "efcgen bench Fan --clock 64MHz",
        "efcgen bench Pump.cs --target cortex-m0,cortex-m3 --format q15 --keep build")
    {
        design = new(this);
        AddOptions(targets, formats, family, samples, timeout, keep, clock, flags, json);
    }

    public override ExitStatus Run(ParseResult arguments, Terminal terminal) => new BenchJob(
        [
            .. arguments.GetValue(targets)!.Select(Target.Named),
            .. arguments.GetValue(family) is { } folder ? Target.InFolder(folder) : [],
        ],
        arguments.GetValue(formats)!,
        arguments.GetValue(samples) ?? BenchJob.DefaultSamples,
        new(TimeSpan.FromSeconds(arguments.GetValue(timeout) ?? Emulator.Default.Limit.TotalSeconds), arguments.GetValue(keep)),
        arguments.GetValue(json))
    {
        Clock = arguments.GetValue(clock),
        Flags = arguments.GetValue(flags) ?? "",
    }.Run(design.Sources(arguments), design.Name(arguments), terminal);
}
