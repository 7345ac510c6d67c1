using System.Diagnostics;

namespace EfcGen.Tooling.Shell;

internal sealed record ProgramOutput(int ExitCode, string Out, string Error);

/// <summary>Runs compilers, emulators and MSBuild. No shell sees the arguments.</summary>
internal static class ExternalProgram
{
    /// <summary>The program's full path, or null where it is not on the PATH.</summary>
    public static string? Find(string name) =>
        (Environment.GetEnvironmentVariable("PATH") ?? "")
            .Split(Path.PathSeparator, StringSplitOptions.RemoveEmptyEntries)
            .Select(folder => Path.GetFullPath(Path.Combine(folder, OperatingSystem.IsWindows() ? name + ".exe" : name)))
            .FirstOrDefault(File.Exists);

    /// <exception cref="TimeoutException">It ran past <paramref name="limit"/>, and was stopped with its children.</exception>
    public static ProgramOutput Run(string name, IEnumerable<string> arguments, string folder, TimeSpan limit)
    {
        var start = new ProcessStartInfo(Find(name) ?? throw new UsageException($"'{name}' is not on the PATH."), arguments)
        {
            WorkingDirectory = folder,
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        using var process = Process.Start(start)!;
        process.StandardInput.Close();
        Task<string>[] streams = [ReadToEnd(process.StandardOutput), ReadToEnd(process.StandardError)];
        if (!process.WaitForExit(limit) || !Task.WaitAll(streams, limit))
        {
            process.Kill(entireProcessTree: true);
            throw new TimeoutException($"{name} had not ended after {limit.TotalSeconds:0.#} s, and was stopped.");
        }

        return new(process.ExitCode, streams[0].Result, streams[1].Result);
    }

    // A thread of its own, since callers block the pool's. A program that prints without end must not fill the memory.
    static Task<string> ReadToEnd(StreamReader reader) => Task.Factory.StartNew(
        () =>
        {
            const int Kept = 1 << 27;
            var text = new System.Text.StringBuilder();
            var buffer = new char[1 << 14];
            for (int count; (count = reader.Read(buffer)) > 0;)
            {
                text.Append(buffer, 0, Math.Min(count, Kept - text.Length));
            }

            return text.ToString();
        },
        CancellationToken.None,
        TaskCreationOptions.LongRunning,
        TaskScheduler.Default);
}
