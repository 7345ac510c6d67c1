using System.Globalization;
using System.Text;
using EfcGen.Verification.Logs;
using static EfcGen.Verification.Tests.Logs.Log;

namespace EfcGen.Verification.Tests.Logs;

public class FaultTests
{
    [Theory]
    [InlineData("0.0001,abc,1,2,3", "'i_alpha' holds 'abc', which is not a number")]
    [InlineData("0.0001,1,,2,3", "'i_beta' is empty")]
    [InlineData("0.0001,1,2,NaN,3", "not finite")]
    [InlineData("0.0001,1,2,3,-inf", "not finite")]
    [InlineData("0.0001,1,2,3,1e999", "not finite")]
    [InlineData("#DIV/0!,1,2,3,4", "'#DIV/0!'")]
    [InlineData("0.0001,(1.5),2,3,4", "'(1.5)'")]
    [InlineData("0.0001,1,2,3", "4 cells where 5")]
    [InlineData("0.0001,1,5,2,3,4", "6 cells where 5")]
    [InlineData("x,y,z,1,w", "'x'")]
    public void A_bad_row_is_named_by_its_line_in_the_file_wherever_it_stands(string row, string cause)
    {
        foreach (var line in new[] { 4, 5, 20, 43 })
        {
            AssertRefused(() => Read(("Title\n\n" + Clean).Edit(line, _ => row)), $"run.csv: line {line}:", cause);
        }
    }

    [Theory]
    [InlineData(Titles)]
    [InlineData("overcurrent trip")]
    public void Text_among_the_rows_is_not_passed_over(string text) =>
        AssertRefused(() => Read(Clean.Edit(9, line => $"{text}\n{line}")), "line 9:");

    [Fact]
    public void A_first_row_without_any_number_is_reported() =>
        Assert.Contains("Line 2 ", Read(Clean.Edit(1, line => line + "\nn/a,n/a,n/a,n/a,n/a")).Warnings[0]);

    [Fact]
    public void Decimal_commas_between_commas_are_refused() =>
        AssertRefused(() => Read(Clean.Replace('.', ',')), "5 names", "Decimal commas");

    [Theory]
    [InlineData("", "empty")]
    [InlineData(Titles + "\n", "no rows")]
    [InlineData("PK\u0003\u0004", "workbook")]
    [InlineData("\u0001\0\0\0\u0002\u0003\0\0MATLAB 5.0 MAT-file", "not a text file")]
    public void A_file_without_a_table_says_what_it_is(string text, string cause) => AssertRefused(() => Read(text), cause);

    [Fact]
    public void Lines_and_columns_have_limits()
    {
        AssertRefused(() => Read(Clean + new string('1', 1_000_000)), "line 42:", "65536 characters");
        AssertRefused(() => Read(string.Concat(Enumerable.Repeat("1,", 5000))), "limit of 4096");
    }

    [Fact]
    public void A_missing_file_is_named() =>
        Assert.Equal(
            "nowhere.csv: there is no such file.",
            Assert.Throws<LogException>(() => LogReader.Open("nowhere.csv", Motor, new())).Message);

    [Theory(Timeout = 120_000)]
    [InlineData(Titles + "\ns,A,A,V,V", "{0},{1},{2},{3},{4}")]
    [InlineData("TraceName,i_alpha,i_beta,v_alpha,v_beta\nVUnit,mA,A,V,V\nHResolution,1e-4,1e-4", ",{1},{2},{3},{4}")]
    [InlineData("", "Sample Interval,1e-4,,{0},{1},,Source,i_alpha,,{0},{2}")]
    [InlineData("=~=~=~=", "10:11:12.345 -> t:{0} i_alpha:{1}A,i_beta={2};v_alpha:{3} v_beta:{4}")]
    public Task Any_damage_gives_rows_or_a_message_and_never_a_crash_or_a_hang(string header, string row) => Task.Run(() =>
    {
        string[] pieces =
        [
            ",", ";", "\t", " ", "\n", "\r", "\"", "#", "[", "]", "t", "ms", "i_alpha", "-", ".", "e", "1", "0", ":", "NaN", "",
            "\0", "=", "(", ")", "e9", "e308", "Units", "dt", "\u001B[",
        ];
        var text = header + string.Concat(Truth.Take(5).Select(values =>
            '\n' + string.Format(CultureInfo.InvariantCulture, row, [.. values.Select(value => (object)Math.Round(value, 4))])));
        var random = new Random(1);
        for (var round = 0; round < 500; round++)
        {
            var damaged = new StringBuilder(text);
            for (var edits = random.Next(8); edits >= 0; edits--)
            {
                var at = random.Next(damaged.Length);
                damaged.Remove(at, Math.Min(random.Next(3) == 0 ? random.Next(40) : 0, damaged.Length - at))
                    .Insert(at, pieces[random.Next(pieces.Length)]);
            }

            var failure = Record.Exception(() => Assert.NotEmpty(Read(damaged.ToString(), new() { Resample = round % 3 == 0 }).Rows));
            Assert.True(failure is null or LogException, $"{damaged}\n{failure}");
        }
    });
}
