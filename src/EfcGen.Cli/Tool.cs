using System.CommandLine;
using System.CommandLine.Help;
using System.Globalization;
using EfcGen.Cli.Commands;
using EfcGen.Tooling.Shell;

namespace EfcGen.Cli;

/// <summary>The <c>efcgen</c> command: parses the arguments, runs one command and turns any failure into a message.</summary>
internal static class Tool
{
    static ToolCommand[] Commands() =>
    [
        new NewCommand(),
        new GenerateCommand(),
        new FitCommand(),
        new SimulateCommand(),
        new VerifyCommand(),
        new BenchCommand(),
        new LiveCommand(),
        new ExportCommand(),
        new IdentifyCommand(),
        new PaperCommand(),
    ];

    public static int Run(IReadOnlyList<string> arguments, Terminal terminal)
    {
        var culture = (CultureInfo.CurrentCulture, CultureInfo.CurrentUICulture);
        CultureInfo.CurrentCulture = CultureInfo.CurrentUICulture = CultureInfo.InvariantCulture;
        try
        {
            return (int)Dispatch(arguments, terminal);
        }
        catch (Exception failure)
        {
            return (int)Report(failure, terminal.Error);
        }
        finally
        {
            (CultureInfo.CurrentCulture, CultureInfo.CurrentUICulture) = culture;
        }
    }

    static ExitStatus Dispatch(IReadOnlyList<string> arguments, Terminal terminal)
    {
        var root = new Command("efcgen", "Turns control equations written in C# into fixed-point C.") { new HelpOption() };
        root.Options.Add(new Option<bool>("--version") { Description = "Show the version" });
        Array.ForEach(Commands(), root.Subcommands.Add);
        if (arguments is ["--version"])
        {
            terminal.Out.WriteLine(Product.Version);
            return ExitStatus.Fine;
        }

        var parsed = root.Parse(
            arguments switch { [] => ["--help"], ["help", ..] => [.. arguments.Skip(1), "--help"], _ => arguments },
            new() { ResponseFileTokenReplacer = null, EnablePosixBundling = false });
        Usage.Check(parsed);
        if (parsed.Action is HelpAction)
        {
            Usage.WriteHelp(parsed, arguments.Count == 0 ? terminal.Error : terminal.Out);
            return arguments.Count == 0 ? ExitStatus.Usage : ExitStatus.Fine;
        }

        return ((ToolCommand)parsed.CommandResult.Command).Run(parsed, terminal);
    }

    static ExitStatus Report(Exception failure, TextWriter error)
    {
        switch (failure)
        {
            case AggregateException { InnerException: { } inner }:
                return Report(inner, error);
            case DesignException design:
                error.WriteLine(design.Message);
                return ExitStatus.Failed;
            case UsageException or IOException or InvalidDataException or UnauthorizedAccessException or TimeoutException:
                error.WriteLine($"efcgen: {failure.Message}");
                return ExitStatus.Usage;
            default:
                error.WriteLine(Environment.GetEnvironmentVariable("EFCGEN_TRACE") is { Length: > 0 }
                    ? $"efcgen: internal error: {failure}"
                    : $"efcgen: internal error: {failure.Message} Set EFCGEN_TRACE=1 to see where.");
                return ExitStatus.Usage;
        }
    }
}
