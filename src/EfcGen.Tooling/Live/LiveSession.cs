using System.Collections.Concurrent;
using EfcGen.Tooling.Emulation;

namespace EfcGen.Tooling.Live;

/// <summary>All that the page shows of the firmware at one moment.</summary>
/// <param name="Design">The format that the firmware was last found to have.</param>
/// <param name="Fault">Why there is no connection, or null while there is one.</param>
/// <param name="Tunables">Raw, as the firmware last reported them.</param>
internal sealed record LiveState(LiveInterface Design, string? Fault, IReadOnlyList<int> Tunables)
{
    public LinkStatus? Status { get; init; }

    /// <summary>Whether prepared tunables have waited for a step for so long that none can be running.</summary>
    public bool IsStalled { get; init; }

    public Capture? Capture { get; init; }

    /// <summary>How many captures have finished.</summary>
    public int Captures { get; init; }
}

/// <summary>Keeps in touch with the firmware. One thread runs it, and any other may ask for changes and read its state.</summary>
/// <param name="line">Where the firmware is.</param>
/// <param name="formats">What it may have been built from.</param>
/// <param name="report">Told each time that the connection is made, or lost for a new reason.</param>
internal sealed class LiveSession(Line line, IReadOnlyList<LiveInterface> formats, Action<string> report)
{
    const int PollMilliseconds = 30, RetryMilliseconds = 500, StallMilliseconds = 2000;

    readonly ConcurrentDictionary<int, int> wanted = new();
    volatile LiveState state = new(formats[0], "Connecting...", []);
    Scope? scope;
    long lastCommit;

    public LiveState State => state;

    /// <summary>What is being captured, or null. It outlasts a lost connection.</summary>
    public Scope? Scope
    {
        get => Volatile.Read(ref scope);
        set => Volatile.Write(ref scope, value);
    }

    /// <summary>Asks for a tunable to change. Of several requests that wait, only the latest is sent.</summary>
    public void Tune(int index, double value) => wanted[index] = state.Design.Manifest.Tunables[index].RawOf(value);

    /// <param name="opened">The line, open for the first time.</param>
    /// <param name="stop">Ends the session.</param>
    public void Run(Stream opened, CancellationToken stop)
    {
        Stream? first = opened;
        do
        {
            try
            {
                using var stream = first ?? line.Open();
                first = null;
                Attend(stream, stop);
            }
            catch (IOException failure)
            {
                Note(failure.Message);
            }
        }
        while (!stop.WaitHandle.WaitOne(RetryMilliseconds));
    }

    void Attend(Stream stream, CancellationToken stop)
    {
        while (!stop.IsCancellationRequested)
        {
            try
            {
                Poll(new(stream, state.Design.Hash), stop);
            }
            catch (OtherDesignException other) when (formats.FirstOrDefault(format => format.Hash == other.Hash) is { } format)
            {
                (state, Scope) = (state with { Design = format, Fault = "Connecting...", Tunables = [] }, null);
            }
            catch (OtherDesignException)
            {
                Note($"The firmware was built from another design than this {state.Design.Manifest.Design}, "
                    + "or by another version of EfcGen. Nothing was changed. Generate the C again and flash it.");
                stop.WaitHandle.WaitOne(RetryMilliseconds);
            }
        }
    }

    void Poll(LinkClient link, CancellationToken stop)
    {
        // A change that was meant for the firmware of a moment ago must not surprise whoever is at the machine now.
        wanted.Clear();
        lastCommit = Environment.TickCount64;
        Started? started = null;
        do
        {
            SendTunables(link);
            var status = link.Status();
            lastCommit = status.IsPending ? lastCommit : Environment.TickCount64;
            state = state with
            {
                Status = status,
                IsStalled = Environment.TickCount64 - lastCommit > StallMilliseconds,
                Tunables = link.Tunables(state.Design.Manifest.Tunables.Count),
            };
            Note(null);
            started = Advance(link, status, started);
        }
        while (!stop.WaitHandle.WaitOne(PollMilliseconds));
    }

    // Returns the capture that the firmware is now making.
    Started? Advance(LinkClient link, LinkStatus status, Started? started)
    {
        if (Scope is not { } now || now.Fault(state.Design, status.Words) is not null)
        {
            return null;
        }

        if (!ReferenceEquals(now, started?.Scope) || status.Capture == CaptureState.None)
        {
            return now.Start(link, state.Design, status.Words);
        }

        if (status.Capture != CaptureState.Done)
        {
            return started;
        }

        var capture = now.Fetch(link, state.Design, status, started.LowHalves, () => SendTunables(link));
        if (ReferenceEquals(Interlocked.CompareExchange(ref scope, now.Repeats ? now : null, now), now))
        {
            state = state with { Capture = capture, Captures = state.Captures + 1 };
        }

        return null;
    }

    void SendTunables(LinkClient link)
    {
        foreach (var change in wanted)
        {
            if (link.Set(change.Key, change.Value))
            {
                wanted.TryRemove(change);
                lastCommit = Environment.TickCount64;
                state = state with { Tunables = link.Tunables(state.Design.Manifest.Tunables.Count) };
            }
        }
    }

    void Note(string? fault)
    {
        if (fault != state.Fault)
        {
            state = state with { Fault = fault };
            var manifest = state.Design.Manifest;
            report(fault is null ? $"Connected to {manifest.Design} in {manifest.Format}." : $"Not connected. {fault}");
        }
    }
}
