using EfcGen.Tooling.Loading;
using EfcGen.Tooling.Shell;

namespace EfcGen.Tooling.Live;

/// <summary><c>efcgen live</c>. <paramref name="Listen"/> is the page's port, or null for any.</summary>
internal sealed record LiveJob(Line Line, int? Listen)
{
    public ExitStatus Run(DesignSources sources, string? name, Terminal terminal, CancellationToken stop)
    {
        var design = DesignLoader.LoadOne(sources, name).Warn(terminal);
        var session = new LiveSession(Line, LiveInterface.AllOf(design), terminal.Error.WriteLine);
        using var stream = Line.Open();
        using var server = new LoopbackServer(new(session, new(sources, design.Design)), Listen);
        terminal.Out.WriteLine(server.Address);
        terminal.Out.Flush();
        terminal.Error.WriteLine("Open that address in a browser. Ctrl+C ends the session, and the firmware keeps its tunables.");
        session.Run(stream, stop);
        return ExitStatus.Fine;
    }
}
