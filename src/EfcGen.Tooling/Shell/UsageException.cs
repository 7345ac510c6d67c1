namespace EfcGen.Tooling.Shell;

/// <summary>Ends a command with <see cref="ExitStatus.Usage"/>. The message names the cause and the remedy.</summary>
internal sealed class UsageException(string message) : Exception(message);
