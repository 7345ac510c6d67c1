namespace EfcGen.Verification;

/// <summary>A log cannot be read. The message names the place, the cause and, where there is one, the option that settles it.</summary>
/// <param name="message">The message.</param>
/// <param name="cause">The failure behind it, if any.</param>
public sealed class LogException(string message, Exception? cause = null) : IOException(message, cause);
