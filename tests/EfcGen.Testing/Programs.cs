using System.Diagnostics;
using Xunit;

namespace EfcGen.Testing;

public sealed record ProgramResult(int ExitCode, string Output, string Errors);

/// <summary>Compilers, emulators and browsers that tests run.</summary>
public static class Programs
{
    /// <summary>Skips the calling <c>[SkippableFact]</c>, visibly, where one of the programs is not installed.</summary>
    public static void Require(params string[] names)
    {
        var folders = (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator);
        foreach (var name in names)
        {
            var found = folders.Any(f => File.Exists(Path.Combine(f, name)) || File.Exists(Path.Combine(f, name + ".exe")));
            Skip.IfNot(found, $"{name} is not installed.");
        }
    }

    public static ProgramResult Run(string folder, string program, params string[] arguments)
    {
        var start = new ProcessStartInfo(program, arguments)
        {
            WorkingDirectory = folder,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        using var process = Process.Start(start)!;
        var output = process.StandardOutput.ReadToEndAsync();
        var errors = process.StandardError.ReadToEndAsync();
        if (!process.WaitForExit(TimeSpan.FromMinutes(10)))
        {
            process.Kill(entireProcessTree: true);
            throw new TimeoutException($"{program} did not end.");
        }

        return new(process.ExitCode, output.Result, errors.Result);
    }

    /// <summary>Runs a program that must succeed, and returns its standard output.</summary>
    public static string Succeed(string folder, string program, params string[] arguments)
    {
        var result = Run(folder, program, arguments);
        Assert.True(result.ExitCode == 0, $"{program} {string.Join(' ', arguments)}\n{result.Output}\n{result.Errors}");
        return result.Output;
    }
}
