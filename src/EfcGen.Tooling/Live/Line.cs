using System.Globalization;
using System.IO.Ports;
using System.Net.Sockets;
using EfcGen.Tooling.Shell;

namespace EfcGen.Tooling.Live;

/// <summary>The way to the firmware: a serial port, or <c>tcp:HOST:PORT</c>.</summary>
internal sealed record Line(string Name, int Baud)
{
    public const int DefaultBaud = 115_200;

    const string Tcp = "tcp:";
    static readonly TimeSpan ConnectLimit = TimeSpan.FromSeconds(3);

    /// <summary>How long a reply may take: the longest request and reply on the wire, and some slack for a busy main loop.</summary>
    public int PatienceMilliseconds => 500 + 3_000_000 / Baud;

    /// <exception cref="IOException">It cannot be opened.</exception>
    public Stream Open()
    {
        try
        {
            var stream = Name.StartsWith(Tcp, StringComparison.OrdinalIgnoreCase) ? Connect() : OpenSerial();
            stream.ReadTimeout = stream.WriteTimeout = PatienceMilliseconds;
            return stream;
        }
        catch (Exception failure) when (failure is SocketException or IOException or UnauthorizedAccessException or ArgumentException
            or OperationCanceledException or InvalidOperationException)
        {
            var reason = failure is OperationCanceledException ? "It does not answer." : failure.GetBaseException().Message;
            throw new IOException($"{Name} cannot be opened. {reason.TrimEnd('.')}.", failure);
        }
    }

    NetworkStream Connect()
    {
        var colon = Name.LastIndexOf(':');
        if (colon <= Tcp.Length || !ushort.TryParse(Name.AsSpan(colon + 1), NumberStyles.None, CultureInfo.InvariantCulture, out var port))
        {
            throw new UsageException($"'{Name}' is not an address. Write tcp:HOST:PORT, such as tcp:localhost:4444.");
        }

        var socket = new Socket(SocketType.Stream, ProtocolType.Tcp) { NoDelay = true };
        try
        {
            using var limit = new CancellationTokenSource(ConnectLimit);
            socket.ConnectAsync(Name[Tcp.Length..colon].Trim('[', ']'), port, limit.Token).AsTask().GetAwaiter().GetResult();
            return new(socket, ownsSocket: true);
        }
        catch
        {
            socket.Dispose();
            throw;
        }
    }

    // Many USB adapters on a chip send nothing until DTR is raised. A pseudo-terminal has no such wire.
    Stream OpenSerial()
    {
        var port = new SerialPort(Name, Baud);
        port.Open();
        try
        {
            port.DtrEnable = true;
        }
        catch (IOException)
        {
        }

        return port.BaseStream;
    }
}
