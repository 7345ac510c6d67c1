using static EfcGen.Verification.Tests.Logs.Log;

namespace EfcGen.Verification.Tests.Logs;

/// <summary>What a serial terminal saves.</summary>
public class CaptureTests
{
    const string Banner = "=~=~=~=~=~=~= PuTTY log 2025.03.04 05:06:07 =~=~=~=~=~=~=\r\n";

    static readonly LogOptions ByNumber = Options("t=1 i_alpha=2 i_beta=3 v_alpha=4 v_beta=5");

    [Theory]
    [InlineData("t:{0:F4},i_alpha:{1},i_beta:{2},v_alpha:{3},v_beta:{4}")]
    [InlineData("t={0:F4} i_beta = {2} i_alpha = {1}\tv_alpha={3} v_beta={4}")]
    [InlineData("Time: {0:F4} s  Current alpha: {1}e3 mA | Current beta: {2}A | v alpha: {3} V | v beta: {4} V")]
    [InlineData("{{\"t\": {0:F4}, \"mode\": \"run\", \"i_alpha\": {1}, \"i_beta\": {2}, \"v_alpha\": {3}, \"v_beta\": {4}}}")]
    [InlineData(">t:{0:F4}\n>i_alpha:{1}\n>i_beta:{2}\n>v_alpha:{3}\n>v_beta:{4}")]
    [InlineData("\u001B[0;32mI (77) foc: t={0:F4}, i_alpha={1}, i_beta={2}, v_alpha={3}, v_beta={4}\u001B[0m")]
    public void Values_may_follow_their_names(string line) =>
        Read(Text("Drive 1.2 ready",
            cells: (r, _) => [string.Format(System.Globalization.CultureInfo.InvariantCulture, line, [.. r.Cast<object>()])]))
            .AssertClean();

    [Theory]
    [InlineData("10:11:12.345 -> ")]
    [InlineData("[2025-03-04 10:11:12.345] ")]
    [InlineData("[Tue Mar 04 10:11:12.345 2025] ")]
    [InlineData("[   12.345678] ")]
    [InlineData("[00:00:01.234,567] <inf> foc: ")]
    public void A_terminal_s_stamps_are_no_part_of_a_row(string prefix) =>
        Read(string.Concat(Clean.TrimEnd().Split('\n').Select(line => $"{prefix}{line}\n"))).AssertClean();

    [Fact]
    public void Lines_that_arrive_more_slowly_than_a_link_carries_them_give_the_rate() => AssertRefused(
        () => Read(string.Concat(Enumerable.Range(0, 20).Select(k => $"10:11:12.{50 * k:000} -> x:{k}\n")), signals: [new("x")]),
        "at 20 Hz",
        "the stamp before each line");

    [Fact]
    public void Nul_bytes_and_messages_are_reported_and_a_number_that_a_reset_broke_is_not_read()
    {
        var text = Banner + "\0\0" + Clean.Edit(9, line => $"{line}\n0.0008,1,2,3,4\0\01\n\0boot: 3 tasks");
        var warnings = Read(text).AssertTruth().Warnings;
        Assert.Equal(2, warnings.Count);
        Assert.Contains("NUL", warnings[0]);
        Assert.Matches("^Line 11 .* 2 such lines", warnings[1]);
    }

    [Fact]
    public void A_capture_may_be_cut_anywhere_in_its_first_and_last_lines()
    {
        const string Before = "0.000000,1.000000,2.000000,3.000000,44.000000\n", After = "0.004000,1.000000,2.000000,3.000000,44.000000";
        for (var cut = 1; cut < After.Length; cut++)
        {
            var text = Banner + Before[cut..] + Text("", format: "F6") + After[..cut];
            Assert.Equal(2, Read(text, ByNumber).AssertTruth().Warnings.Count(warning => warning.Contains("seems to be cut")));
        }
    }

    [Theory]
    [InlineData("21.500", "21.5", false)]
    [InlineData("9.500", "10.50", false)]
    [InlineData("2.15e+01", "2.15e+0", false)]
    [InlineData("2.15e+01", "2.15e", false)]
    [InlineData("2048", "20", false)]
    [InlineData("21.500", "9.500", true)]
    [InlineData("2048", "2047", true)]
    public void A_last_line_without_an_ending_is_left_out_where_its_number_is_cut(string usual, string last, bool isWhole)
    {
        var reading = Read("y,x\n" + string.Concat(Enumerable.Repeat($"1,{usual}\n", 10)) + $"1,{last}", signals: [new("x")], rate: null);
        Assert.Equal(isWhole ? (11, 0) : (10, 1), (reading.Rows.Count, reading.Warnings.Count));
    }
}
