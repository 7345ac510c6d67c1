namespace EfcGen.Tooling.Shell;

/// <summary>
/// Marks a table of numbers as ours without changing what any program reads from it. A comment line would break scripts, so
/// the mark is the spelling of the first row's time: 0 is written as, say, 0.000e-173, where the zeros and the exponent
/// come from a checksum of the other cells. A trace that has been edited no longer matches, and is the user's.
/// </summary>
internal static class TraceSeal
{
    // The exponent stays within a double's, since some parsers refuse one beyond it even for 0.
    const uint Exponents = 280, Zeros = 16;

    // FNV-1a (Fowler, Noll and Vo)
    const uint Basis = 2166136261, Prime = 16777619;

    /// <param name="table">A line of names, and rows of which the first starts with 0.</param>
    public static string Apply(string table)
    {
        var start = table.IndexOf('\n', StringComparison.Ordinal) + 1;
        return table.AsSpan(start).StartsWith("0,")
            ? string.Concat(table.AsSpan(0, start), Seal(Hash(Hash(Basis, table.AsSpan(0, start)), table.AsSpan(start + 1))),
                table.AsSpan(start + 1))
            : table;
    }

    public static bool IsOn(string path)
    {
        using var reader = new StreamReader(new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite));
        var buffer = new char[1 << 16];
        var head = new string(buffer, 0, reader.ReadBlock(buffer));
        var start = head.IndexOf('\n', StringComparison.Ordinal) + 1;
        var end = head.IndexOf(',', start);
        if (end < 0 || !head.AsSpan(start..end).StartsWith("0.0") || !head.AsSpan(start..end).Contains('e'))
        {
            return false;
        }

        var hash = Hash(Hash(Basis, head.AsSpan(0, start)), head.AsSpan(end));
        for (int count; (count = reader.Read(buffer)) > 0;)
        {
            hash = Hash(hash, buffer.AsSpan(0, count));
        }

        return head[start..end] == Seal(hash);
    }

    static string Seal(uint hash) => $"0.{new string('0', (int)(1 + hash / Exponents % Zeros))}e-{10 + hash % Exponents}";

    // Git may change the line endings.
    static uint Hash(uint hash, ReadOnlySpan<char> text)
    {
        foreach (var character in text)
        {
            hash = character == '\r' ? hash : unchecked((hash ^ character) * Prime);
        }

        return hash;
    }
}
