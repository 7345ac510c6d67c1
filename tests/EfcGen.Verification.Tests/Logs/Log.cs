using System.Globalization;
using System.Text;
using EfcGen.Verification.Logs;

namespace EfcGen.Verification.Tests.Logs;

sealed record Outcome(List<double[]> Rows, IReadOnlyList<string> Warnings, double? SampleRate);

/// <summary>A short recording of a motor at 10 kHz, which tests write in many shapes and read back.</summary>
static class Log
{
    public const string Titles = "t,i_alpha,i_beta,v_alpha,v_beta";

    public static readonly LogSignal[] Motor = [new("i_alpha", "A"), new("i_beta", "A"), new("v_alpha", "V"), new("v_beta", "V")];

    /// <summary>The time, and then <see cref="Motor"/>.</summary>
    public static readonly double[][] Truth =
    [
        .. Enumerable.Range(0, 40).Select(k =>
            new[] { k / 1e4, 5 * Math.Cos(0.2 * k + 1), 5 * Math.Sin(0.2 * k + 1), 120 * Math.Cos(0.2 * k + 2), 120 * Math.Sin(0.2 * k + 2) }),
    ];

    public static string Clean => Text(Titles);

    /// <summary>A header above the rows. <paramref name="cells"/> makes a row's cells from its truth and its number.</summary>
    public static string Text(
        string header, string separator = ",", Func<double[], int, IEnumerable<object>>? cells = null, string format = "G10") =>
        string.Concat(Truth
            .Select((row, k) => (cells?.Invoke(row, k) ?? row.Cast<object>())
                .Select(cell => cell is double number ? number.ToString(format, CultureInfo.InvariantCulture) : cell.ToString()))
            .Select(row => string.Join(separator, row)).Prepend(header).Where(line => line != "").Select(line => line + "\n"));

    /// <summary>The three phases of a vector, each raised by a common part.</summary>
    public static object[] Phases(double alpha, double beta, double common = 0) =>
    [
        .. Enumerable.Range(0, 3)
            .Select(n => (object)(common + alpha * Math.Cos(n * Math.Tau / 3) + beta * Math.Sin(n * Math.Tau / 3))),
    ];

    /// <summary>The text with one line, numbered from 1, changed.</summary>
    public static string Edit(this string text, int line, Func<string, string> change) =>
        string.Join('\n', text.Split('\n').Select((each, index) => index + 1 == line ? change(each) : each));

    /// <summary>Options from pairs such as <c>i_a=CH1 i_b=CH2</c>.</summary>
    public static LogOptions Options(string map = "", string scale = "", string offset = "")
    {
        static Dictionary<string, T> Pairs<T>(string text)
            where T : IParsable<T> => text.Split(' ', StringSplitOptions.RemoveEmptyEntries).Select(pair => pair.Split('='))
                .ToDictionary(pair => pair[0], pair => T.Parse(pair[1], CultureInfo.InvariantCulture));
        return new() { Map = Pairs<string>(map), Scale = Pairs<double>(scale), Offset = Pairs<double>(offset) };
    }

    public static Outcome Read(string text, LogOptions? options = null, LogSignal[]? signals = null, double? rate = 10_000) =>
        Read(Encoding.UTF8.GetBytes(text), options, signals, rate);

    public static Outcome Read(byte[] bytes, LogOptions? options = null, LogSignal[]? signals = null, double? rate = 10_000)
    {
        using var folder = new TempFolder();
        File.WriteAllBytes(folder.PathOf("run.csv"), bytes);
        signals ??= Motor;
        using var reader = LogReader.Open(folder.PathOf("run.csv"), signals, options ?? new(), rate);
        List<double[]> rows = [];
        for (var row = new double[signals.Length]; reader.Read(row);)
        {
            rows.Add([.. row]);
        }

        return new(rows, reader.Warnings, reader.SampleRate);
    }

    public static Outcome AssertTruth(this Outcome reading, double tolerance = 1e-6)
    {
        Assert.Equal(Truth.Length, reading.Rows.Count);
        Assert.All(
            Truth.SelectMany(row => row.Skip(1)).Zip(reading.Rows.SelectMany(row => row)),
            pair => Assert.Equal(pair.First, pair.Second, tolerance));
        return reading;
    }

    /// <summary>Also that the time was found, and that nothing had to be assumed.</summary>
    public static void AssertClean(this Outcome reading)
    {
        Assert.Empty(reading.AssertTruth().Warnings);
        Assert.Equal(10_000, reading.SampleRate!.Value, 1e-3);
    }

    public static void AssertRefused(Func<Outcome> read, params string[] parts)
    {
        var message = Assert.Throws<LogException>(read).Message;
        Assert.All(parts, part => Assert.Contains(part, message));
    }
}
