using System.CommandLine;
using EfcGen.Tooling.Identification;
using EfcGen.Tooling.Shell;

namespace EfcGen.Cli.Commands;

internal sealed class IdentifyCommand : ToolCommand
{
    readonly Argument<string> path = new("LOG") { Description = "Currents and voltages, and the encoder's angle if there is one" };
    readonly Option<bool> noEncoder = new("--no-encoder") { Description = "Leave the log's angle unread" };
    readonly Option<bool> json = NewOption.Json();
    readonly LogArguments log;

    public IdentifyCommand() : base(
        "identify",
        "Estimate a motor's R, L and flux from a recording.",
        "efcgen identify run.csv",
        "efcgen identify scope.csv --map i_a=CH1,i_b=CH2,v_a=CH3,v_b=CH4 --scale i=10")
    {
        Arguments.Add(path);
        log = new(this);
        AddOptions(noEncoder, json);
    }

    public override ExitStatus Run(ParseResult arguments, Terminal terminal) =>
        new IdentifyJob(arguments.GetValue(path)!, log.Read(arguments), !arguments.GetValue(noEncoder), arguments.GetValue(json))
            .Run(terminal);
}
