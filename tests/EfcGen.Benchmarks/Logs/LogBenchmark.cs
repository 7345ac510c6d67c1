using System.CommandLine;
using System.Diagnostics;
using EfcGen.Testing;
using EfcGen.Tooling.Loading;
using EfcGen.Tooling.Shell;
using EfcGen.Tooling.Verifying;

namespace EfcGen.Benchmarks.Logs;

/// <summary>The time and memory of <c>efcgen verify --report</c> on long logs. docs/logs.md gives the figures.</summary>
static class LogBenchmark
{
    public static Command Command()
    {
        var rows = new Option<int[]>("--rows")
        {
            Description = "The lengths of the logs; ten million rows take 460 MB of scratch space",
            DefaultValueFactory = _ => [1_000_000, 10_000_000],
        };
        var command = new Command("logs", "Time and memory of verifying long logs") { rows };
        command.SetAction(arguments => Run(arguments.GetRequiredValue(rows)));
        return command;
    }

    // The peak is the process's, so the logs are run from the shortest up. The first run also pays for starting the compiler.
    static void Run(int[] lengths)
    {
        using var folder = new TempFolder();
        var terminal = new Terminal(Console.Out, Console.Error, !Console.IsErrorRedirected);
        var results = lengths.Order().Select(rows =>
        {
            var log = folder.PathOf("run.csv");
            Write(log, rows);
            using var process = Process.GetCurrentProcess();
            var (clock, cpu) = (Stopwatch.StartNew(), process.TotalProcessorTime);
            var design = DesignLoader.LoadOne(DesignSources.Open(Repository.PathOf("src", "EfcGen.Examples", "Pump.cs")));
            new VerifyJob { Trace = log, ReportFile = folder.PathOf("report.html") }.Run(
                design, terminal with { Out = TextWriter.Null });
            process.Refresh();
            return new[]
            {
                $"{rows}", $"{new FileInfo(log).Length / 1e6:0}", $"{clock.Elapsed.TotalSeconds:0.0}",
                $"{(process.TotalProcessorTime - cpu).TotalSeconds:0.0}", $"{process.PeakWorkingSet64 / 1e6:0}",
            };
        }).ToList();
        terminal.WriteTable(["Rows", "File (MB)", "Time (s)", "CPU (s)", "Peak memory (MB)"], results, labels: 0);
    }

    // Pump's motor in the steady state, at 400 rad/s and 5 A on the q axis.
    static void Write(string path, int rows)
    {
        using var file = new StreamWriter(path);
        file.Write("t,i_alpha,i_beta,v_alpha,v_beta\n");
        var (current, voltage) = (new Dq(0, 5), new Dq(-400 * 3.21e-3 * 5, 1.38 * 5 + 400 * 0.148));
        for (var k = 0; k < rows; k++)
        {
            var (i, v) = (current.ToAlphaBeta(Angle.FromRadians(0.04 * k)), voltage.ToAlphaBeta(Angle.FromRadians(0.04 * (k - 0.5))));
            file.Write($"{k / 1e4:F4},{i.Alpha:G7},{i.Beta:G7},{v.Alpha:G7},{v.Beta:G7}\n");
        }
    }
}
