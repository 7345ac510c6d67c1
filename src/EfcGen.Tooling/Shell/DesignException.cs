namespace EfcGen.Tooling.Shell;

/// <summary>Ends a command with <see cref="ExitStatus.Failed"/>. Each error is printed as it stands, on its own line.</summary>
internal sealed class DesignException(IReadOnlyList<string> errors) : Exception(string.Join('\n', errors))
{
    public IReadOnlyList<string> Errors { get; } = errors;
}
