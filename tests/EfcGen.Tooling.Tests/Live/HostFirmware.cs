using System.Diagnostics;
using System.Net;
using System.Net.Sockets;

namespace EfcGen.Tooling.Tests.Live;

/// <summary>A design and its link, built for this machine under the sanitizers, with a loopback socket for a UART.</summary>
public sealed class HostFirmware : IDisposable
{
    const string Source = """
        using EfcGen;

        [FixedPoint(SampleRate = 1000, Formats = Format.Q15 | Format.Q31 | Format.Float32)]
        public partial class Meter
        {
            [Tunable(0.5, 4)] public double Gain = 1;
            [Tunable(0, 1)] public double Bias { get; set; }
            [Tunable(0, 9)] public int Trim = 1;
            [Watch(Unit = "V")] double square;

            public (double Level, bool High) Step([Input(-8, 8, Unit = "V", RawMin = 1600, RawMax = 0)] double x, [Input(1)] double y)
            {
                square = x * x;
                return (Gain * x + Bias + Trim * y, x > 2);
            }
        }
        """;

    // It steps ten times for each byte, on a sawtooth that falls by 0.1 V a step from 5 V. It sets Trim itself.
    const string Main = """
        #include <unistd.h>
        #include HEADER
        #define JOIN(a, b) a##b
        #define NAME(a, b) JOIN(a, b)
        #define M(name) NAME(PREFIX, _##name)
        int main(void)
        {
            static M(t) meter; static M(live_t) live; static int32_t buffer[160];
            unsigned char byte, reply[256]; int tick = 0;
            M(init)(&meter);
            M(live_init)(&live, &meter, buffer, 160);
            M(set_trim)(&meter, 7);
            while (read(0, &byte, 1) == 1) {
                size_t length = 0;
                M(live_receive)(&live, byte);
                for (int next; (next = M(live_transmit)(&live)) >= 0;) reply[length++] = (unsigned char)next;
                if (length > 0 && write(1, reply, length) < 0) return 1;
                for (int k = 0; k < 10; k++) {
                    live.in.x = (int16_t)(300 + 10 * (tick++ % 100));
                    M(step)(&meter, &live.in, &live.out);
                    M(live_sample)(&live);
                }
            }
            return 0;
        }
        """;

    public HostFirmware()
    {
        Folder.Write("main.c", Main);
        CommandLine.Succeed("generate", Folder.Write("Meter.cs", Source), "-o", Folder.Path, "--live");
    }

    public TempFolder Folder { get; } = new();

    public string Design => Folder.PathOf("Meter.cs");

    public void Dispose() => Folder.Dispose();

    /// <summary>Compiles a program with one format's C, unless that has been done.</summary>
    public string Build(string format, string main = "main.c")
    {
        Programs.Require("gcc");
        var (prefix, program) = ($"meter_{format}", Folder.PathOf($"{Path.GetFileNameWithoutExtension(main)}_{format}"));
        if (!File.Exists(program))
        {
            Programs.Succeed(
                Folder.Path, "gcc", "-O1", "-I.", "-fsanitize=address,undefined", "-fno-sanitize-recover", $"-DPREFIX={prefix}",
                $"-DHEADER=\"{prefix}_live.h\"", main, $"{prefix}.c", $"{prefix}_live.c", "-lm", "-o", program);
        }

        return program;
    }

    /// <summary>Each connection meets firmware that has just been reset.</summary>
    public TcpListener Serve(string format, Action<TcpClient>? accepted = null)
    {
        var program = Build(format);
        var listener = new TcpListener(IPAddress.Loopback, 0);
        listener.Start();
        _ = Task.Run(async () =>
        {
            while (true)
            {
                using var client = await listener.AcceptTcpClientAsync();
                client.NoDelay = true;
                accepted?.Invoke(client);
                using var process = Process.Start(
                    new ProcessStartInfo(program) { RedirectStandardInput = true, RedirectStandardOutput = true })!;
                await Task.WhenAny(
                    client.GetStream().CopyToAsync(process.StandardInput.BaseStream),
                    process.StandardOutput.BaseStream.CopyToAsync(client.GetStream()));
                process.Kill();
            }
        });
        return listener;
    }
}
