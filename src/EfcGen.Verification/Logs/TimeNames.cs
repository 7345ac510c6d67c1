using System.Text.RegularExpressions;

namespace EfcGen.Verification.Logs;

/// <summary>The names that instruments and loggers give to the time.</summary>
internal static partial class TimeNames
{
    /// <summary>Whole names, as <see cref="Column.KeyOf"/> spells them.</summary>
    public static readonly string[] Usual =
    [
        "t", "time", "timestamp", "zeit", "temps", "tiempo", "tempo", "tid", "tijd", "czas", "время", "时间", "時間",
        "elapsed", "elapsedtime", "reltime", "simtime", "tout", "second", "seconds", "sec", "millis", "micros", "ms",
        "timems", "timeus", "tms", "tus", "datetime", "xvalue", "xaxis", "mstoday",
    ];

    static readonly string[] Words =
    [
        "time", "times", "timestamp", "timestamps", "stamp", "uptime", "runtime", "elapsed", "epoch", "utc", "ts", "tick", "ticks",
        "systick", "clock", "zeit", "zeitstempel", "uhrzeit", "temps", "tiempo", "tempo", "aika", "時刻", "시간",
    ];

    /// <summary>Whether one of a title's words speaks of time, as in <c>time_boot_ms</c> or <c>SampleTimeFine</c>.</summary>
    public static bool MayBeIn(string title) => WordsOf(title).Any(Words.Contains) || UnitIn(title) is not null;

    /// <summary>The unit of time among a title's words: <c>ms</c> for <c>ms_today</c> and for <c>TimeMS</c>.</summary>
    public static string? UnitIn(string title) => WordsOf(title).Select(word => word switch
    {
        "second" or "seconds" or "sec" or "secs" => "s",
        "ms" or "msec" or "millis" or "milliseconds" or "timems" or "tms" => "ms",
        "us" or "µs" or "usec" or "micros" or "microseconds" or "timeus" or "tus" => "us",
        "ns" or "nsec" or "nanos" or "nanoseconds" => "ns",
        _ => null,
    }).FirstOrDefault(unit => unit is not null);

    static IEnumerable<string> WordsOf(string title) => WordEnd().Split(title).Select(word => word.ToLowerInvariant());

    [GeneratedRegex(@"\P{L}+|(?<=\p{Ll})(?=\p{Lu})")]
    private static partial Regex WordEnd();
}
