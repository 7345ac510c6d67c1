namespace EfcGen.Verification.Logs;

/// <summary>What is wrong with a log, until <see cref="LogReader"/> adds the file's name.</summary>
internal sealed class LogFault(string message, long? line = null) : Exception(line is null ? message : $"line {line}: {message}")
{
    /// <summary>A piece of the file as a message shows it: short, and with nothing that a terminal would obey.</summary>
    public static string Quote(string text) =>
        $"'{string.Concat(text.Take(40).Select(c => char.IsControl(c) ? ' ' : c))}{(text.Length > 40 ? "..." : "")}'";
}
