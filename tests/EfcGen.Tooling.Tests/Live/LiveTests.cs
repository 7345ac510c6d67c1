using System.Globalization;
using System.Net;
using System.Net.Sockets;
using System.Text;
using System.Text.Json.Nodes;
using EfcGen.Tooling.Live;
using EfcGen.Tooling.Loading;

namespace EfcGen.Tooling.Tests.Live;

/// <summary>The command's side, through the requests that its page makes, against the link's real C.</summary>
public sealed class LiveTests(HostFirmware firmware) : IClassFixture<HostFirmware>, IDisposable
{
    static readonly HttpClient Browser = new(new HttpClientHandler { UseProxy = false });

    readonly CancellationTokenSource stop = new();
    readonly List<IDisposable> started = [];
    string address = "";

    public void Dispose()
    {
        stop.Cancel();
        started.ForEach(each => each.Dispose());
    }

    [SkippableTheory]
    [InlineData("q15", 0, 1, -1)]
    [InlineData("q31", 2, 3, 3)]
    [InlineData("float32", 2, 1, -3)]
    public async Task A_tuned_gain_shows_in_a_triggered_capture_which_verify_reads(string format, int trigger, int every, double level)
    {
        Start(firmware.Serve(format));
        await Until(state => state["fault"] is null);

        await Post("tune", """{"name": "gain", "value": 3}""");
        await Until(state => Math.Abs((double)state["tunables"]![0]! - 3) < 1e-3);
        await Post("scope", $$$"""
            {"signals": [0, 1, 2, 3, 4], "every": {{{every}}},
             "trigger": {"signal": {{{trigger}}}, "level": {{{level + 0.01}}}, "falls": true, "before": 0.25}}
            """);
        Assert.Equal(7, (double)(await Until(state => (int)state["captures"]! == 1))["tunables"]![2]!);

        var log = await Browser.GetStringAsync(address + "capture.csv");
        var rows = log.Split('\n')[1..^1]
            .Select(line => line.Split(',').Select(cell => double.Parse(cell, CultureInfo.InvariantCulture)).ToArray()).ToList();
        Assert.StartsWith("t,x,y,level,high,watch_square\n", log);
        Assert.Equal(160 / 5, rows.Count);
        Assert.True(rows[7][1 + trigger] > level + 0.01 && rows[8][1 + trigger] <= level + 0.01, log);
        Assert.All(rows.Zip(rows.Skip(1)), pair => Assert.Equal(0.1 * every, (pair.First[1] - pair.Second[1] + 10) % 10, 1e-6));
        Assert.All(rows, row =>
            Assert.Equal([3 * row[1], row[1] > 2.001 ? 1 : 0, row[1] * row[1]], row[3..], (a, b) => Math.Abs(a - b) < 0.01));
        Assert.Contains("public double Gain = 3;", await Browser.GetStringAsync(address + "tuned.diff"));
        if (format == "q15")
        {
            CommandLine.Succeed("verify", firmware.Design, "--trace", firmware.Folder.Write("capture.csv", log));
        }
    }

    [SkippableFact]
    public async Task A_lost_connection_is_reported_and_the_restarted_firmware_is_found_again()
    {
        TcpClient? connection = null;
        Start(firmware.Serve("q15", client => connection = client));
        await Until(state => state["fault"] is null);
        await Post("tune", """{"name": "bias", "value": 0.25}""");
        await Until(state => (double)state["tunables"]![1]! == 0.25);
        Assert.Contains(
            "+    [Tunable(0, 1)] public double Bias { get; set; } = 0.25;", await Browser.GetStringAsync(address + "tuned.diff"));

        connection!.Close();

        await Until(state => state["fault"] is not null);
        await Until(state => state["fault"] is null && (double)state["tunables"]![1]! == 0);
    }

    [SkippableFact]
    public async Task Firmware_from_another_design_is_named_and_cannot_be_tuned()
    {
        Start(firmware.Serve("q15"), firmware.Folder.Write("Other.cs", File.ReadAllText(firmware.Design).Replace("0.5, 4", "0.5, 40")));

        await Until(state => ((string?)state["fault"])!.Contains("built from another design", StringComparison.Ordinal));

        Assert.Equal(HttpStatusCode.Conflict, await Post("tune", """{"name": "gain", "value": 30}"""));
    }

    [SkippableFact]
    public async Task Only_its_own_page_with_a_value_in_range_can_change_a_tunable()
    {
        const string Change = """{"name": "gain", "value": 2}""";
        Start(firmware.Serve("q15"));
        await Until(state => state["fault"] is null);

        HttpStatusCode[] refusals =
        [
            await Post("../tune", Change),
            await Post("../0123/tune", Change),
            await Post("tune", Change, request => request.Headers.Add("Origin", "http://elsewhere.example")),
            await Post("tune", Change, request => request.Headers.Host = "elsewhere.example"),
            await Post("tune", Change, request => request.Content!.Headers.ContentType = new("text/plain")),
            await Post("tune", """{"name": "gain", "value": 5}"""),
            await Post("tune", """{"name": "gain", "value": "NaN"}"""),
            await Post("scope", """{"signals": [99], "every": 1}"""),
        ];

        Assert.All(refusals, status => Assert.InRange((int)status, 400, 404));
        await Post("tune", """{"name": "bias", "value": 0.5}""");
        Assert.Equal(1, (double)(await Until(state => (double)state["tunables"]![1]! == 0.5))["tunables"]![0]!);
    }

    [Theory]
    [InlineData("tcp:nowhere", "Write tcp:HOST:PORT")]
    [InlineData("no such device", "cannot be opened")]
    public void A_port_that_cannot_be_opened_is_an_error(string port, string message)
    {
        var result = CommandLine.Run("live", firmware.Folder.Write("Scaler.cs", Designs.Scaler()), "--port", port);

        Assert.Equal(2, result.ExitCode);
        Assert.Contains(message, result.Errors);
    }

    [Fact]
    public void A_frame_ends_in_the_published_check_value_of_CRC_32() =>
        Assert.Equal([0xC0, .. "123456789"u8, 0x26, 0x39, 0xF4, 0xCB, 0xC0], Frames.Wrap("123456789"u8));

    void Start(TcpListener uart, string? path = null)
    {
        var sources = DesignSources.Open(path ?? firmware.Design);
        var design = DesignLoader.LoadOne(sources);
        var line = new Line($"tcp:{uart.LocalEndpoint}", Line.DefaultBaud);
        var session = new LiveSession(line, LiveInterface.AllOf(design), _ => { });
        var server = new LoopbackServer(new(session, new(sources, design.Design)), port: null);
        started.AddRange([uart, server]);
        address = server.Address;
        var (stream, token) = (line.Open(), stop.Token);
        new Thread(() => session.Run(stream, token)) { IsBackground = true }.Start();
    }

    async Task<HttpStatusCode> Post(string name, string json, Action<HttpRequestMessage>? change = null)
    {
        using var request = new HttpRequestMessage(HttpMethod.Post, address + name);
        request.Content = new ByteArrayContent(Encoding.UTF8.GetBytes(json));
        request.Content.Headers.ContentType = new("application/json");

        // A browser shares no connection between hosts. After refusing a foreign one, HttpListener can leave a stray reply on it.
        request.Headers.ConnectionClose = true;
        change?.Invoke(request);
        using var response = await Browser.SendAsync(request);
        return response.StatusCode;
    }

    async Task<JsonNode> Until(Func<JsonNode, bool> holds)
    {
        for (var turn = 0; ; turn++)
        {
            var state = JsonNode.Parse(await Browser.GetStringAsync(address + "state"))!;
            if (holds(state))
            {
                return state;
            }

            Assert.True(turn < 3000, state.ToJsonString());
            await Task.Delay(20);
        }
    }
}
