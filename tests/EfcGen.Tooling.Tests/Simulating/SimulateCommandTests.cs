using System.Text.Json;
using System.Xml.Linq;
using EfcGen.Simulation;
using EfcGen.Tooling.Loading;
using EfcGen.Tooling.Shell;
using EfcGen.Tooling.Simulating;

namespace EfcGen.Tooling.Tests.Simulating;

public sealed class SimulateCommandTests : IDisposable
{
    // A drone's observer in the user's own equations, on phase currents in mA, with no Motor.
    const string OwnObserver = """
        using EfcGen;
        using EfcGen.Blocks;

        [FixedPoint(SampleRate = 1 / Ts, Formats = Format.Q31)]
        public partial class Own
        {
            const double Ts = 50e-6, Rs = 0.07, Ls = 40e-6, Psi = 2.7e-3;
            const int PolePairs = 7;
            [Tunable(-1, 1)] public double Offset;
            AlphaBeta x = new(Psi, 0);

            public Angle Step(
                [Input(80e3, Unit = "mA")] double ia, [Input(80e3, Unit = "mA")] double ib, [Input(16)] AlphaBeta u, bool enable)
            {
                var i = Clarke.Forward(ia, ib) / 1000;
                x = (x + Ts * (u - Rs * i)).Clamp(3 * Psi);
                var eta = x - Ls * i;
                x = (x + Ts * 200 * (1 - eta.NormSquared / (Psi * Psi)) * eta).Clamp(3 * Psi);
                return enable ? eta.Angle + Angle.FromRadians(Offset) : default;
            }
        }
        """;

    static readonly string Pump = Repository.PathOf("src", "EfcGen.Examples", "Pump.cs");

    readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    static JsonElement Json(params string[] arguments) =>
        JsonDocument.Parse(CommandLine.Succeed([.. arguments, "--json"])).RootElement;

    static List<double> Each(JsonElement result, string key) =>
        [.. result.GetProperty("formats").EnumerateArray().Select(each => each.GetProperty(key).GetDouble())];

    [Theory]
    [InlineData("R=0.5,flux=1.2", 0)]
    [InlineData("L=0.5", 3.21e-3)]
    public void With_a_parameter_wrong_every_format_settles_at_the_closed_form(string mismatch, double missingInductance)
    {
        var result = Json(
            "simulate", Pump, "--rig", "ideal", "--speed", "1200", "--load", "3", "--mismatch", mismatch, "--duration", "1");
        var flux = result.GetProperty("motor").GetProperty("flux").GetDouble();

        Assert.Equal(3, Each(result, "mean").Count);
        Assert.All(
            Each(result, "mean"),
            mean => Assert.Equal(-Math.Asin(missingInductance * 3 / (1.5 * 4 * flux) / flux), mean, 0.002));
        Assert.All(Each(result, "rpm"), rpm => Assert.Equal(1200, rpm, 0.5));
    }

    [Fact]
    public void A_users_own_equations_get_the_motor_of_their_constants_and_the_values_that_were_set()
    {
        var result = Json(
            "simulate", folder.Write("Own.cs", OwnObserver), "--rig", "ideal", "--set", "enable=1,Offset=0.25", "--duration", "0.8");

        Assert.Equal(2.7e-3, result.GetProperty("motor").GetProperty("flux").GetDouble());
        Assert.Equal(7, result.GetProperty("motor").GetProperty("polePairs").GetInt32());
        Assert.Equal([-0.25, -0.25], Each(result, "mean"), (a, b) => Math.Abs(a - b) < 0.02);
    }

    [Fact]
    public Task The_drive_example_starts_the_motor_in_every_format()
    {
        var result = Json(
            "simulate", Repository.PathOf("src", "EfcGen.Examples", "Drive.cs"), "--design", "Drive", "--duration", "1.6");

        Assert.Equal("drive", result.GetProperty("kind").GetString());
        Assert.Equal([1000, 1000, 1000], Each(result, "rpm"), (a, b) => Math.Abs(a - b) < 1);
        Assert.All(Each(result, "lockTime"), time => Assert.InRange(time, 0.2, 0.5));
        return Verify(JsonShape.Of(result)).UseDirectory("Snapshots").UseFileName("simulate");
    }

    [Fact]
    public void The_trace_is_a_log_that_verify_reads_and_the_plots_are_whole()
    {
        var (trace, report, plot) = (folder.PathOf("run.csv"), folder.PathOf("run.html"), folder.PathOf("run.svg"));
        var printed = CommandLine.Succeed(
            "simulate", Pump, "--duration", "0.5", "--trace", trace, "--report", report, "--plot", plot);

        Assert.Contains("R 1.38 ohm, L 0.00321 H, flux 0.148 Wb", printed, StringComparison.Ordinal);
        Assert.Equal("t,i_alpha,i_beta,v_alpha,v_beta,theta", File.ReadLines(trace).First());
        Assert.Equal(5000, Json("verify", Pump, "--trace", trace).GetProperty("samples").GetInt32());
        Assert.Equal(3, File.ReadAllText(report).Split("<svg").Length - 1);
        Assert.Equal("svg", XDocument.Load(plot).Root!.Name.LocalName);
    }

    // Behind one period of delay the latest command is ω·Ts ahead, and the estimate leads by that times v/(ω·ψ).
    [Fact]
    public void An_observer_gets_the_voltage_that_has_acted_unless_told_otherwise()
    {
        string[] run = ["simulate", Pump, "--duration", "1", "--format", "q15"];
        var (usual, latest) = (Json(run), Json([.. run, "--latest-voltage"]));

        Assert.True(usual.GetProperty("alignsVoltage").GetBoolean());
        var volts = 1000 * 4 * Math.Tau / 60 * 0.148 + 1.38 * 4.5 + 4 / Math.PI * 1.55e-6 * 10_000 * 300;
        Assert.Equal(volts / 10_000 / 0.148, Each(usual, "mean")[0] - Each(latest, "mean")[0], 0.002);
    }

    [Fact]
    public void A_run_that_loses_lock_has_no_error_figure_says_why_it_may_have_and_fails()
    {
        var result = CommandLine.Run("simulate", Pump, "--speed", "6000", "--duration", "1", "--format", "q15", "--json");

        Assert.Equal(1, result.ExitCode);
        Assert.Equal(
            JsonValueKind.Null,
            JsonDocument.Parse(result.Output).RootElement.GetProperty("formats")[0].GetProperty("rmse").ValueKind);
        Assert.Contains("the bus gives only 173 V", result.Errors, StringComparison.Ordinal);
    }

    [Fact]
    public void Options_that_do_not_suit_the_design_are_named()
    {
        var design = DesignLoader.LoadOne(DesignSources.Open(Pump));
        var plain = new SimulateOptions(new(), Rig.Inverter);
        (SimulateOptions Options, string Message)[] cases =
        [
            (plain with { Rate = 20_000 }, "Pump is written for 10000 Hz"),
            (plain with { Motor = new() { L = 1e-9 } }, "Is L in henries"),
            (plain with { Rpm = 1e6 }, "fewer than four samples"),
            (plain with { Duration = 1e6 }, "A run takes from 2 to 2000000"),
            (plain with { Skip = 3 }, "leaves no sample"),
            (plain with { Rig = Rig.Inverter with { DeadTime = 1.55 } }, "half of the period"),
            (plain with { Mismatch = new Dictionary<string, double> { ["J"] = 2 } }, "takes R, L or flux"),
            (plain with { Mismatch = new Dictionary<string, double> { ["R"] = 0 } }, "a factor from 0.01 to 100"),
            (plain with { Set = new Dictionary<string, double> { ["gain"] = 1 } }, "no tunable or input 'gain'"),
        ];

        Assert.All(cases, each => Assert.Contains(
            each.Message, Assert.Throws<UsageException>(() => SimulationPlan.Of(design, each.Options)).Message, StringComparison.Ordinal));
    }

    [Fact]
    public void An_earlier_trace_is_replaced_but_a_recording_and_the_design_are_not()
    {
        const string Recording = "Time;Ia;Ib\n0;1;2\n";
        var (design, log) = (folder.Write("Own.cs", OwnObserver), folder.Write("scope.csv", Recording));
        var earlier = folder.PathOf("earlier.csv");
        CommandLine.Run("simulate", design, "--set", "enable=1", "--duration", "0.02", "--trace", earlier);

        AssertRefused("--trace would overwrite", design, "--set", "enable=1", "--trace", log);
        AssertRefused("--report would overwrite", design, "--set", "enable=1", "--report", design);
        CommandLine.Run("simulate", design, "--set", "enable=1", "--duration", "0.01", "--trace", earlier);

        Assert.Equal((OwnObserver, Recording), (File.ReadAllText(design), File.ReadAllText(log)));
        Assert.Equal(1 + 200, File.ReadLines(earlier).Count());
    }

    [Fact]
    public void A_negative_resistance_is_refused() => AssertRefused("--r takes a number from", Pump, "--r", "-1");

    [Fact]
    public void An_input_with_no_signal_must_be_given_a_value() =>
        AssertRefused("--set enable=VALUE", folder.Write("Own.cs", OwnObserver));

    [Fact]
    public void A_design_that_is_no_observer_and_no_drive_is_told_what_it_lacks() => AssertRefused(
        "Gain is neither an observer nor a drive: it takes no current",
        folder.Write(
            "Gain.cs",
            "[EfcGen.FixedPoint] public partial class Gain { public double Step([EfcGen.Input(1)] double x) => 2 * x; }"));

    static void AssertRefused(string message, params string[] arguments)
    {
        var result = CommandLine.Run(["simulate", .. arguments]);

        Assert.Equal((2, ""), (result.ExitCode, result.Output));
        Assert.Contains(message, result.Errors, StringComparison.Ordinal);
    }
}
