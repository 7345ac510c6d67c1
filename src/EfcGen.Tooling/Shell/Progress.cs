using System.Diagnostics;

namespace EfcGen.Tooling.Shell;

/// <summary>A line of progress that rewrites itself, and is gone at the end. Short runs and redirected ones show none.</summary>
/// <param name="terminal">Where to show it.</param>
/// <param name="label">What is being done.</param>
/// <param name="interval">The time before the first line, and between lines: a quarter of a second unless given.</param>
internal sealed class Progress(Terminal terminal, string label, TimeSpan? interval = null) : IDisposable
{
    const int Cells = 24;

    readonly Stopwatch sinceShown = Stopwatch.StartNew();
    int shown;

    /// <summary>It may be called from any thread, and often.</summary>
    /// <param name="share">From 0 to 1.</param>
    /// <param name="detail">Follows the bar.</param>
    public void Report(double share, string detail = "")
    {
        lock (sinceShown)
        {
            if (terminal.IsInteractive && sinceShown.Elapsed >= (interval ?? TimeSpan.FromSeconds(0.25)))
            {
                share = Math.Clamp(share, 0, 1);
                var line = $"{label} [{new string('#', (int)(share * Cells)),-Cells}] {(int)(share * 100),3}% {detail}";
                terminal.Error.Write('\r' + line.PadRight(shown));
                shown = line.Length;
                sinceShown.Restart();
            }
        }
    }

    public void Dispose()
    {
        if (shown > 0)
        {
            terminal.Error.Write($"\r{new string(' ', shown)}\r");
            shown = 0;
        }
    }
}
