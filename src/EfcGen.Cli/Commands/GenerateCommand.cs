using System.CommandLine;
using EfcGen.Tooling.Generating;
using EfcGen.Tooling.Shell;

namespace EfcGen.Cli.Commands;

internal sealed class GenerateCommand : ToolCommand
{
    readonly DesignArgument design;
    readonly Option<string> output =
        new("--output", "-o") { Description = "The folder for the files", HelpName = "DIR" };
    readonly Option<string> dump =
        new("--dump") { Description = "Write the compiler's Real, Fixed and Machine programs there, as text", HelpName = "DIR" };
    readonly Option<bool> live = new("--live") { Description = "Add the link in C through which efcgen live reaches the firmware" };
    readonly Option<bool> force = NewOption.Force();
    readonly Option<bool> check = new("--check") { Description = "Write nothing, and fail if the files in DIR are out of date" };

    public GenerateCommand() : base(
        "generate",
        "Write the C files and manifests, as the build does, with no project needed.",
        "efcgen generate Pump.cs -o firmware/generated",
        "efcgen generate Fan -o firmware/generated --check")
    {
        design = new(this);
        AddOptions(output, check, dump, live, force);
    }

    public override ExitStatus Run(ParseResult arguments, Terminal terminal) =>
        new GenerateJob(Folder(arguments), arguments.GetValue(check), arguments.GetValue(force))
        {
            DumpFolder = arguments.GetValue(dump),
            Live = arguments.GetValue(live),
        }.Run(design.Sources(arguments), design.Name(arguments), terminal);

    /// <summary>With only <c>--dump</c>, the C goes beside the listings.</summary>
    string Folder(ParseResult arguments) =>
        arguments.GetValue(output) ?? arguments.GetValue(dump) ?? throw new UsageException("Option '--output' is required.");
}
