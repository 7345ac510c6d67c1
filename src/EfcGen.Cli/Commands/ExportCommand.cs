using System.CommandLine;
using EfcGen.Tooling.Exporting;
using EfcGen.Tooling.Shell;

namespace EfcGen.Cli.Commands;

internal sealed class ExportCommand : ToolCommand
{
    readonly DesignArgument design;
    readonly Option<string?> fmu = Text("--fmu", "FILE", "Write an FMI 2.0 co-simulation unit around the generated C");
    readonly Option<string?> a2l = Text("--a2l", "FILE", "Write an ASAP2 description for an XCP tool");
    readonly Option<string?> elf = Text("--elf", "FIRMWARE", "The linked firmware, from which the addresses come");
    readonly Option<string?> instance = Text("--instance", "SYMBOL", "Its variable that holds the instance");
    readonly Option<string?> parameters = Text("--params", "SYMBOL", "Its params struct, for characteristics");
    readonly Option<string?> inputs = Text("--inputs", "SYMBOL", "Its struct of inputs, to measure those too");
    readonly Option<string?> outputs = Text("--outputs", "SYMBOL", "Its struct of outputs, to measure those too");
    readonly Option<string?> format =
        NewOption.Choice("--format", "The format (default: the firmware's, or else the design's first)", ["q15", "q31", "float32"]);
    readonly Option<bool> force = NewOption.Force();

    public ExportCommand() : base(
        "export",
        "Take a design into other tools: an FMU for a simulator, or an A2L file for calibration.",
        "efcgen export Fan --fmu fan.fmu",
        "efcgen export Fan --a2l fan.a2l --elf firmware.elf --instance fan --params fan_params")
    {
        design = new(this);
        AddOptions(fmu, a2l, elf, instance, parameters, inputs, outputs, format, force);
    }

    public override ExitStatus Run(ParseResult arguments, Terminal terminal) => new ExportJob(
        arguments.GetValue(fmu),
        arguments.GetValue(a2l),
        arguments.GetValue(elf),
        new(arguments.GetValue(instance), arguments.GetValue(parameters), arguments.GetValue(inputs), arguments.GetValue(outputs)),
        arguments.GetValue(format),
        arguments.GetValue(force)).Run(design.Sources(arguments), design.Name(arguments), terminal);

    static Option<string?> Text(string name, string value, string description) => new(name) { Description = description, HelpName = value };
}
