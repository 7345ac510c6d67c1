using System.Buffers.Binary;
using System.Net.Sockets;

namespace EfcGen.Tooling.Live;

internal enum CaptureState : byte
{
    None,
    Running,
    Done,
}

/// <summary>What the firmware says of itself.</summary>
/// <param name="Words">The size of its buffer.</param>
/// <param name="Oldest">The word at which a finished capture starts.</param>
/// <param name="Capture">How far the capture is.</param>
/// <param name="IsPending">Whether prepared tunables still wait for a step.</param>
/// <param name="Damaged">The frames that it has ignored, modulo 256.</param>
internal sealed record LinkStatus(int Words, int Oldest, CaptureState Capture, bool IsPending, int Damaged);

/// <summary>Part of a capture. It ends after so many samples whose word is from the first up to the last, modulo 2³².</summary>
internal readonly record struct Stage(int First, int Last, int Count);

/// <summary>The firmware has another interface, with this hash.</summary>
internal sealed class OtherDesignException(uint hash) : Exception
{
    public uint Hash => hash;
}

/// <summary>The requests of docs/live-protocol.md. Each can safely be repeated, and is when no reply comes.</summary>
/// <remarks>They throw <see cref="IOException"/> for a lost line, and <see cref="OtherDesignException"/>.</remarks>
internal sealed class LinkClient(Stream line, uint hash)
{
    public const int FewestChannels = 4, MostChannels = 16;

    const int Attempts = 3, MostStages = 4, ReplyHead = 7, StatusBytes = 11;
    const byte ReplyBit = 0x80;

    readonly Frames frames = new();
    readonly byte[] received = new byte[512];
    byte sequence = (byte)Random.Shared.Next();
    bool heardNoise;

    enum Command : byte
    {
        Status = 1,
        Get,
        Set,
        Start,
        Read,
    }

    enum Result : byte
    {
        Fine,
        OtherDesign,
        BadRequest,
        Busy,
    }

    public LinkStatus Status() => Ask(Command.Status, []) is { Length: StatusBytes } body
        ? new((int)Math.Min(int.MaxValue, (uint)Word(body, 0)), Word(body, 1), (CaptureState)body[8], body[9] != 0, body[10])
        : throw Refused();

    public int[] Tunables(int count) => Words(Command.Get, count, () => { });

    /// <returns>False while an earlier change waits for a step.</returns>
    public bool Set(int tunable, int raw) => Ask(Command.Set, [.. Bytes(tunable, 4), .. Bytes(raw, 4)]) is not null;

    /// <param name="signals">The stages look at the first.</param>
    /// <param name="rows">The samples to keep.</param>
    /// <param name="every">One step in this many is sampled.</param>
    /// <param name="stages">From one to four. The capture ends with the last.</param>
    /// <returns>A bit for each channel whose 16 bits will be the low half of its word.</returns>
    public int Start(IEnumerable<int> signals, int rows, int every, IEnumerable<Stage> stages)
    {
        byte[] body =
        [
            .. Bytes(rows, 2), .. Bytes(every, 2),
            .. stages.Concat(new Stage[MostStages]).Take(MostStages).SelectMany(stage =>
                Bytes(stage.First, 4).Concat(Bytes(unchecked(stage.Last - stage.First), 4)).Concat(Bytes(stage.Count, 2))),
            .. signals.SelectMany(signal => Bytes(signal, 2)),
        ];
        return Ask(Command.Start, body) is [var low, var high] ? low | (high << 8) : throw Refused();
    }

    /// <summary>The buffer of a finished capture. That can take seconds, so <paramref name="between"/> runs between its parts.</summary>
    public int[] Read(int count, Action between) => Words(Command.Read, count, between);

    static IEnumerable<byte> Bytes(int value, int count) => Enumerable.Range(0, count).Select(k => (byte)(value >> (8 * k)));

    static int Word(byte[] body, int index) => BinaryPrimitives.ReadInt32LittleEndian(body.AsSpan(4 * index));

    static IOException Refused() => new("The firmware refused a request. It may have restarted.");

    int[] Words(Command command, int count, Action between)
    {
        List<int> words = [];
        while (words.Count < count)
        {
            var body = Ask(command, [.. Bytes(words.Count, 4)]) is { Length: >= 4 } some ? some : throw Refused();
            words.AddRange(Enumerable.Range(0, body.Length / 4).Select(k => Word(body, k)));
            between();
        }

        return [.. words.Take(count)];
    }

    // Null where the firmware is busy.
    byte[]? Ask(Command command, byte[] body)
    {
        heardNoise = false;
        for (var attempt = 0; attempt < Attempts; attempt++)
        {
            Send(Frames.Wrap([(byte)command, ++sequence, .. Bytes(unchecked((int)hash), 4), .. body]));
            if (Await((byte)((byte)command | ReplyBit)) is not { } reply)
            {
                continue;
            }

            var theirs = BinaryPrimitives.ReadUInt32LittleEndian(reply.AsSpan(2));
            return (Result)reply[ReplyHead - 1] switch
            {
                _ when theirs != hash => throw new OtherDesignException(theirs),
                Result.Fine => reply[ReplyHead..],
                Result.Busy => null,
                _ => throw Refused(),
            };
        }

        throw new IOException(heardNoise
            ? "Bytes arrive, but no whole reply. Check the baud rate and the wiring, and that nothing else prints to this UART."
            : "The firmware does not answer. Check that it runs, and that it passes bytes to and from the link.");
    }

    void Send(byte[] frame)
    {
        try
        {
            line.Write(frame);
        }
        catch (Exception failure) when (failure is TimeoutException or InvalidOperationException or UnauthorizedAccessException)
        {
            throw new IOException("The port takes no more bytes.", failure);
        }
    }

    byte[]? Await(byte command)
    {
        var deadline = Environment.TickCount64 + line.ReadTimeout;
        byte[]? reply = null;
        while (reply is null && Environment.TickCount64 < deadline && Receive() is > 0 and var count)
        {
            heardNoise = true;
            foreach (var next in received.AsSpan(0, count))
            {
                reply = frames.Take(next) is { Length: >= ReplyHead } frame && frame[0] == command && frame[1] == sequence ? frame : reply;
            }
        }

        return reply;
    }

    // 0 where nothing came in time.
    int Receive()
    {
        try
        {
            return line.Read(received) is > 0 and var count ? count : throw new IOException("The other end closed the connection.");
        }
        catch (Exception failure) when (failure is TimeoutException
            or IOException { InnerException: SocketException { SocketErrorCode: SocketError.TimedOut } })
        {
            return 0;
        }
        catch (Exception failure) when (failure is InvalidOperationException or UnauthorizedAccessException or OperationCanceledException)
        {
            throw new IOException("The port has gone.", failure);
        }
    }
}
