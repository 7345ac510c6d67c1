using EfcGen.Cli;

namespace EfcGen.Tooling.Tests;

/// <summary>Runs the <c>efcgen</c> command in this process.</summary>
static class CommandLine
{
    public static ProgramResult Run(params string[] arguments)
    {
        using var output = new StringWriter { NewLine = "\n" };
        using var errors = new StringWriter { NewLine = "\n" };
        var status = Tool.Run(arguments, new(output, errors));
        return new(status, output.ToString(), errors.ToString());
    }

    /// <summary>Runs a command that must succeed, and returns its standard output.</summary>
    public static string Succeed(params string[] arguments)
    {
        var result = Run(arguments);
        Assert.True(result.ExitCode == 0, result.Output + result.Errors);
        return result.Output;
    }
}
