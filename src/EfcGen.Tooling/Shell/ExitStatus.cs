namespace EfcGen.Tooling.Shell;

internal enum ExitStatus
{
    Fine = 0,

    /// <summary>The design has errors or misses its budget.</summary>
    Failed = 1,

    /// <summary>Wrong usage or unreadable input.</summary>
    Usage = 2,
}
