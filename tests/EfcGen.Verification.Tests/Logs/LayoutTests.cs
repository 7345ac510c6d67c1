using System.Text;
using static EfcGen.Verification.Tests.Logs.Log;

namespace EfcGen.Verification.Tests.Logs;

public class LayoutTests
{
    const string WithUnits = "t [µs],Ialpha [mA],Ibeta [mA],u_alpha [V],u_beta [V]";

    static readonly Dictionary<string, string> Shapes = new()
    {
        ["old Mac endings"] = Clean.Replace('\n', '\r'),
        ["mixed endings"] = Clean.Edit(3, line => line + "\r").Edit(9, line => line + "\r\r"),
        ["no last ending"] = Clean.TrimEnd(),
        ["blank after each separator"] = Clean.Replace(",", ", "),
        ["aligned with blanks"] = Text("   t     i_alpha   i_beta  v_alpha v_beta", "   "),
        ["blanks, with units"] = Text("t [s] i_alpha [A] i_beta [A] v_alpha (V) v_beta (V)", " "),
        ["blanks, with names of two words"] = Text("time  i alpha  i beta  v alpha  v beta", " "),
        ["blanks and tabs"] = Text("t \ti_alpha \ti_beta \tv_alpha \tv_beta", " \t"),
        ["commas in the header alone"] = Text("# " + Titles, " "),
        ["blanks in the header alone"] = Text("# " + Titles.Replace(',', ' ')),
        ["quoted cells"] = string.Concat(Clean.TrimEnd().Split('\n').Select(line => $"\"{line.Replace(",", "\",\"")}\"\n")),
        ["quoted decimal commas"] = string.Concat(
            Clean.TrimEnd().Split('\n').Select(line => $"\"{line.Replace(",", "\",\"").Replace('.', ',')}\"\n")),
        ["a line break in a title"] = Text("t,\"i_alpha\n[A]\",i_beta,v_alpha,v_beta"),
        ["a line break in a note"] = Text(Titles + ",note", cells: (row, k) => [.. row, k == 3 ? "\"load on,\n5 Nm\"" : ""]),
        ["a stray quote in the title"] = "\"Fan, 5 inch\n" + Clean,
        ["Excel's separator line"] = "sep=;\n" + Clean.Replace(',', ';'),
        ["rows of bare separators"] = Clean.Edit(5, line => line + "\n,,,,\n  ") + ",,,,\n",
        ["comments among the rows"] = Clean.Edit(1, line => line + "\n# started").Edit(9, line => line + "\n# load on, 5, 6"),
        ["a header behind %"] = "% " + Clean,
        ["a code fence"] = $"```csv\n{Clean}```\n",
        ["the typographic minus"] = Clean.Replace('-', '\u2212'),
        ["a DOS end mark"] = Clean + "\u001A",
        ["an index with an empty name"] = Text("," + Titles, cells: (row, k) => [k, .. row]),
        ["an index with no name"] = Text(Titles, cells: (row, k) => [$"\"{k + 1}\"", .. row]),
        ["an index named #"] = Text("#," + Titles, cells: (row, k) => [k + 1, .. row]),
        ["an index named # among blanks"] = Text("# " + Titles.Replace(',', ' '), " ", (row, k) => [k + 1, .. row]),
        ["reversed columns"] = Text("v_beta,v_alpha,i_beta,i_alpha,t", cells: (row, _) => row.Reverse().Cast<object>()),
        ["extra columns"] = Text(
            "state,spare," + Titles + ",fault", cells: (row, k) => ["RUN", "", .. row, k % 2 == 0 ? "NaN" : "n/a"]),
        ["a row of groups"] = "Time,Currents,,Voltages,\n" + Clean,
        ["a rule below the header"] = Text(Titles + "\n---,---,---,---,---"),
        ["units in a row"] = Text(Titles + "\nms,mA,mA,V,V", cells: (r, _) => [r[0] * 1e3, r[1] * 1e3, r[2] * 1e3, r[3], r[4]]),
        ["units in a comment"] = Text(
            $"# {Titles}\n# [s],[A],[A],[kV],[kV]", cells: (r, _) => [r[0], r[1], r[2], r[3] / 1e3, r[4] / 1e3]),
        ["units above the names"] = Text("s,mA,mA,V,V\n" + Titles, cells: (r, _) => [r[0], r[1] * 1e3, r[2] * 1e3, r[3], r[4]]),
        ["units in a row with a gap"] = Text(Titles + ",n\ns,A,A,V,V,1", cells: (row, k) => [.. row, k]),
        ["the time of day"] = Text(Titles, cells: (r, k) => [$"2024-05-06T23:59:58.{k:0000}Z", .. r.Skip(1)]),
        ["numbers in the preamble"] = "Gain,1,1,1,1\nOffset,0,0,0,0\n1,2,3,4,5\n" + Clean,
    };

    public static TheoryData<string> ShapeNames => [.. Shapes.Keys];

    [Theory]
    [MemberData(nameof(ShapeNames))]
    public void A_log_gives_the_same_values_in_any_shape(string shape) => Read(Shapes[shape]).AssertClean();

    [Fact]
    public void Encodings_separators_preambles_and_spellings_combine_freely()
    {
        Encoding[] encodings =
        [
            new UTF8Encoding(false), Encoding.UTF8, Encoding.Unicode, Encoding.BigEndianUnicode, new UnicodeEncoding(false, false),
            new UnicodeEncoding(true, false), Encoding.UTF32, CodePagesEncodingProvider.Instance.GetEncoding(1252)!,
        ];
        var random = new Random(1);
        T Any<T>(params T[] choices) => choices[random.Next(choices.Length)];
        for (var round = 0; round < 400; round++)
        {
            var (encoding, separator, mark, index) = (Any(encodings), Any(",", ";", "\t", " ", "|"), Any("", "# "), Any(true, false));
            var names = Any<string[]>([WithUnits], ["Time,I_ALPHA,I_BETA,Ualpha,Ubeta", "µs,mA,mA,V,V"]);
            var text = Text(
                string.Join('\n', names.Select(line => mark + ((index ? "," : "") + line).Replace(",", separator))),
                separator,
                (r, k) => [.. index ? [k] : (object[])[], r[0] * 1e6, r[1] * 1e3, r[2] * 1e3, r[3], r[4]],
                Any("G10", "E9", "F7"));
            text = text.Replace('.', separator == "," ? '.' : Any('.', ',')).Replace("\n", Any("", separator) + Any("\n", "\n\n"));
            text = Any("", "Prüfstand 3, run 7; cold\n\n", "Model,X1\nRecord Length,40\nTime,12:30:00\n", "# 10 kHz\n#\n") + text;
            var bytes = encoding.GetBytes(text.Replace("\n", Any("\n", "\r\n", "\r")));
            var failure = Record.Exception(() => Read([.. encoding.Preamble, .. bytes]).AssertClean());
            Assert.True(failure is null, $"{encoding.WebName}\n{text[..300]}\n{failure?.Message}");
        }
    }

    [Fact]
    public void Rows_that_straddle_the_reader_s_buffers_are_read_whole()
    {
        var text = "x,µ\r\n" + string.Concat(Enumerable.Range(0, 60_000).Select(k => $"{k},é\r\n")) + "oops,é";
        AssertRefused(() => Read(text, signals: [new("x")]), "line 60002:", "'oops'");
        Assert.Equal(Enumerable.Range(0, 60_000), Read(text[..^6], signals: [new("x")]).Rows.Select(row => (int)row[0]));
    }

    [Theory]
    [InlineData("x\n0,5\n1,5\n", 0.5)]
    [InlineData("x;y\n1,234;0,5\n", 1.234)]
    [InlineData("x,y\n1.234,5\n", 1.234)]
    [InlineData("x;y\n1.234,5;2\n", 1234.5)]
    [InlineData("x,y\n\"1,234.5\",2\n", 1234.5)]
    [InlineData("x;y\n1\u00A0234,5;2\n", 1234.5)]
    [InlineData("x,y\nTRUE,2\n", 1)]
    public void A_number_with_one_reading_needs_no_option(string text, double expected) =>
        Assert.Equal(expected, Read(text, signals: [new("x")]).Rows[0][0]);

    [Theory]
    [InlineData("x;y\n1,234;7\n", 1.234, 1234)]
    [InlineData("x;y\n1.234;7\n", 1234, 1.234)]
    [InlineData("x\ty\n1,234\t7\n", 1.234, 1234)]
    public void A_mark_that_may_group_thousands_is_settled_by_an_option(string text, double withComma, double withPoint)
    {
        AssertRefused(() => Read(text, signals: [new("x")]), "line 2", "--decimal");
        Assert.Equal(withComma, Read(text, new() { DecimalMark = ',' }, [new("x")]).Rows[0][0]);
        Assert.Equal(withPoint, Read(text, new() { DecimalMark = '.' }, [new("x")]).Rows[0][0]);
    }

    [Fact]
    public void Text_after_the_last_row_is_reported_and_left_out() =>
        Assert.Contains("line 42", Assert.Single(Read(Clean + "End of capture\n").AssertTruth().Warnings));

    [Fact]
    public void Options_take_the_place_of_detection() =>
        Read(
            "t:i_alpha:i_beta:v_alpha:v_beta\n" + Text("a:b:c:d:e", ":"),
            Options("t=a i_alpha=b i_beta=c v_alpha=d v_beta=e") with { Separator = ':', HeaderLine = 2 })
            .AssertClean();
}
