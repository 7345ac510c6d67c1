using System.CommandLine;
using System.Runtime.InteropServices;
using EfcGen.Tooling.Live;
using EfcGen.Tooling.Shell;

namespace EfcGen.Cli.Commands;

internal sealed class LiveCommand : ToolCommand
{
    const int FastestBaud = 100_000_000;

    readonly DesignArgument design;
    readonly Option<string> port =
        new("--port") { Description = "The firmware's serial port, or a TCP address", HelpName = "DEVICE|tcp:HOST:PORT", Required = true };
    readonly Option<int?> baud = NewOption.Count("--baud", $"The serial port's speed (default: {Line.DefaultBaud})", FastestBaud);
    readonly Option<int?> listen = NewOption.Count("--listen", "The page's port on 127.0.0.1 (default: any that is free)", ushort.MaxValue);

    public LiveCommand() : base(
        "live",
        "Watch and tune running firmware in a browser. Generate its C with --live.",
        "efcgen live Fan --port /dev/ttyACM0",
        "efcgen live Fan --port tcp:localhost:4444")
    {
        design = new(this);
        AddOptions(port, baud, listen);
    }

    public override ExitStatus Run(ParseResult arguments, Terminal terminal)
    {
        var sources = design.Sources(arguments);
        using var stop = new CancellationTokenSource();
        using var interrupt = PosixSignalRegistration.Create(PosixSignal.SIGINT, signal =>
        {
            signal.Cancel = !stop.IsCancellationRequested;
            stop.Cancel();
        });
        return new LiveJob(new(arguments.GetRequiredValue(port), arguments.GetValue(baud) ?? Line.DefaultBaud), arguments.GetValue(listen))
            .Run(sources, design.Name(arguments), terminal, stop.Token);
    }
}
