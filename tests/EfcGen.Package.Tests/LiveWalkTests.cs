using System.Diagnostics;
using System.Globalization;
using System.Net;
using System.Net.Sockets;
using System.Text.RegularExpressions;
using PuppeteerSharp;

namespace EfcGen.Package.Tests;

/// <summary>A design becomes firmware on an emulated chip, and is tuned in a browser, all by the installed command.</summary>
[Collection(nameof(Feed))]
public sealed class LiveWalkTests(Feed feed) : IDisposable
{
    const int PatienceMilliseconds = 120_000;

    static readonly string[] Quiet = ["--disable-gpu", "--disable-component-update"];
    static readonly HttpClient Downloads = new(new HttpClientHandler { UseProxy = false });

    readonly TempFolder folder = new();
    readonly List<Process> started = [];

    public void Dispose()
    {
        foreach (var process in started)
        {
            process.Kill(entireProcessTree: true);
            process.Dispose();
        }

        folder.Dispose();
    }

    [SkippableFact]
    public async Task The_example_runs_a_slider_slows_it_and_the_capture_and_the_tuned_design_can_be_saved()
    {
        Programs.Require("cmake", "make", "patch", "arm-none-eabi-gcc", "qemu-system-arm", "chromium");
        var example = Repository.PathOf("targets", "firmware");
        Programs.Succeed(folder.Path, "cmake", "-S", example, "-B", "build", $"-DEFCGEN={feed.Tool}");
        Programs.Succeed(folder.Path, "cmake", "--build", "build");

        // By itself it reaches its command, and then the lower top speed that its main loop sets.
        var reports = Regex.Matches(
            Programs.Run(folder.Path, "cmake", "--build", "build", "--target", "run").Errors,
            @"locked 1, estimated rpm (\d+), model's rpm (\d+)");
        Assert.Equal(
            [1500, 1500, 1000, 1000],
            reports.SelectMany(report => report.Groups.Values.Skip(1)).Select(rpm => int.Parse(rpm.Value, CultureInfo.InvariantCulture)),
            (wanted, reached) => Math.Abs(wanted - reached) <= 15);

        var design = folder.Write("Blower.cs", File.ReadAllText(Path.Combine(example, "Blower.cs")).ReplaceLineEndings("\r\n"));
        var uart = FreePort();
        Process PowerUp() => Start(
            "qemu-system-arm", "-M", "mps2-an385", "-display", "none", "-monitor", "none", "-semihosting", "-icount", "shift=0",
            "-serial", $"tcp:127.0.0.1:{uart},server=on,wait=off,nodelay=on", "-kernel", "build/live.elf");
        var board = PowerUp();
        var address = await Start(feed.Tool, "live", "Blower.cs", "--port", $"tcp:127.0.0.1:{uart}").StandardOutput.ReadLineAsync();

        await using var browser = await Puppeteer.LaunchAsync(new()
        {
            ExecutablePath = Programs.Succeed(folder.Path, "which", "chromium").Trim(),
            Args = Environment.IsPrivilegedProcess ? [.. Quiet, "--no-sandbox"] : Quiet,
            Timeout = PatienceMilliseconds,
        });
        var page = await browser.NewPageAsync();
        List<string> errors = [];
        page.PageError += (_, error) => errors.Add(error.Message);
        page.DefaultTimeout = PatienceMilliseconds;
        await page.GoToAsync(address);
        await page.WaitForSelectorAsync("#run[aria-pressed=true]");

        // The Home key takes the slider to its least value, 500 rpm.
        await page.FocusAsync("#slider-top_speed");
        await page.Keyboard.PressAsync("Home");
        await page.ClickAsync("#all-inputs");
        await page.ClickAsync("#signal-rpm");
        await page.WaitForSelectorAsync(".uplot canvas");
        var log = await CaptureAt(500, address!);
        await page.ClickAsync("#stop");
        folder.Write("tuned.diff", await Downloads.GetStringAsync(address + "tuned.diff"));

        board.Kill();
        await page.WaitForSelectorAsync("#connection:not(.fine)");
        PowerUp();
        await page.WaitForFunctionAsync("() => Math.abs(document.getElementById('slider-top_speed').value - 2000) < 1");

        Assert.Empty(errors);
        Programs.Succeed(folder.Path, "patch", "-p0", "-i", "tuned.diff");
        Assert.Matches(@"TopSpeed = 500(\.\d+)?;", File.ReadAllText(design));
        Assert.StartsWith("t,i_a,i_b,i_c,bus,command,", log);
    }

    static int FreePort()
    {
        using var probe = new TcpListener(IPAddress.Loopback, 0);
        probe.Start();
        return ((IPEndPoint)probe.LocalEndpoint).Port;
    }

    static async Task<string> CaptureAt(double rpm, string address)
    {
        using var limit = new CancellationTokenSource(PatienceMilliseconds);
        while (true)
        {
            var log = await Downloads.GetStringAsync(address + "capture.csv", limit.Token);
            var rows = log.Split('\n', StringSplitOptions.RemoveEmptyEntries).Select(line => line.Split(',')).ToList();
            var column = Array.IndexOf(rows[0], "rpm");
            if (column > 0 && rows.Skip(1).All(row => Math.Abs(double.Parse(row[column], CultureInfo.InvariantCulture) - rpm) < 5))
            {
                return log;
            }

            await Task.Delay(200, limit.Token);
        }
    }

    Process Start(string program, params string[] arguments)
    {
        var start = new ProcessStartInfo(program, arguments) { WorkingDirectory = folder.Path, RedirectStandardOutput = true };
        started.Add(Process.Start(start)!);
        return started[^1];
    }
}
