using System.Text.Json;

namespace EfcGen.Tooling.Tests.Identification;

public sealed class IdentifyCommandTests : IDisposable
{
    readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void It_prints_the_line_to_paste()
    {
        var output = CommandLine.Succeed("identify", Write((ExactLog.Surface with { Noise = 0 }).Lines()));

        Assert.Matches(@"new Motor\(R: 0\.42\d*, L: 9(\.00\d)?e-4, Flux: 0\.031\)", output);
    }

    [Fact]
    public void What_is_not_determined_gets_no_value_but_advice()
    {
        var path = Write((ExactLog.Surface with { Current = _ => 0 }).Lines());

        var text = CommandLine.Succeed("identify", path);
        var json = JsonDocument.Parse(CommandLine.Succeed("identify", path, "--json")).RootElement;

        Assert.Contains("new Motor(R: ?, L: ?, Flux: 0.031)", text);
        Assert.Contains("R is not determined by this log. Record two or more loads", text);
        Assert.Equal(JsonValueKind.Null, json.GetProperty("parameters").GetProperty("r").GetProperty("value").ValueKind);
        Assert.Equal(JsonValueKind.Null, json.GetProperty("motor").ValueKind);
    }

    [Fact]
    public void A_gap_is_not_fitted_across()
    {
        var result = CommandLine.Run("identify", Write(ExactLog.Surface.Lines().Where((_, line) => line is < 501 or > 600)), "--json");

        Assert.Contains("2400 of 2900 rows", result.Errors);
        Assert.Equal(ExactLog.Surface.R, ValueOf("r", result.Output), 0.004);
    }

    [Fact]
    public void A_log_that_cannot_be_fitted_is_refused_with_its_cause()
    {
        Refused("99 rows without a gap, and a fit needs 200", ExactLog.Surface.Lines().Take(100));
        Refused("the voltage is 0 throughout", new ExactLog(0, 0, 0, 0).Lines());
        Refused("above 1e9", (ExactLog.Surface with { Flux = 1e200 }).Lines());
        Refused("--rate", ExactLog.Surface.Lines().Select(line => line[(line.IndexOf(',', StringComparison.Ordinal) + 1)..]));

        void Refused(string cause, IEnumerable<string> lines)
        {
            var result = CommandLine.Run("identify", Write(lines));
            Assert.Equal((2, ""), (result.ExitCode, result.Output));
            Assert.Contains(cause, result.Errors);
        }
    }

    [Fact]
    public void Logs_give_the_values_they_were_made_with()
    {
        (string? Path, double R, double L, double Flux, double Tolerance)[] cases =
        [
            (Write(ExactLog.Surface.Lines()), 0.42, 0.9e-3, 0.031, 0.01),
            (Recordings.Named("spmsm_load_step").SingleOrDefault(), 1.38, 3.21e-3, 0.148, 0.03),
            (Recordings.Named("ipmsm_load_step").SingleOrDefault(), 3.6, 51e-3, 0.545, 0.03),
            (Recordings.Named("drone_steps").SingleOrDefault(), 0.069, 39.7e-6, 2.70e-3, 0.1),
            (Recordings.Named("drone_reversals").SingleOrDefault(), 0.069, 39.7e-6, 2.70e-3, 0.1),
        ];

        Assert.All(cases.Where(each => each.Path is not null), each =>
        {
            var json = CommandLine.Succeed("identify", each.Path!, "--json");
            Assert.Equal(each.R, ValueOf("r", json), each.Tolerance * each.R);
            Assert.Equal(each.L, ValueOf("l", json), each.Tolerance * each.L);
            Assert.Equal(each.Flux, ValueOf("flux", json), each.Tolerance * each.Flux);
        });
    }

    static double ValueOf(string parameter, string json) =>
        JsonDocument.Parse(json).RootElement.GetProperty("parameters").GetProperty(parameter).GetProperty("value").GetDouble();

    string Write(IEnumerable<string> lines) => folder.Write("log.csv", string.Join('\n', lines));
}
