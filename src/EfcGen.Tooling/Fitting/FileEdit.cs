using System.Text.RegularExpressions;
using DiffPlex.Renderer;
using EfcGen.Tooling.Shell;
using Microsoft.CodeAnalysis.Text;

namespace EfcGen.Tooling.Fitting;

/// <summary>A source file before and after the proposals.</summary>
internal sealed record FileEdit(string Path, SourceText Before, SourceText After)
{
    /// <summary>In unified format. The file's own lines keep their ending, or else patch and git would not apply it.</summary>
    public string Diff
    {
        get
        {
            var before = Before.ToString();
            var diff = UnidiffRenderer.GenerateUnidiff(before, After.ToString(), Path, Path, ignoreWhitespace: false, contextLines: 2)
                .Replace("\r\n", "\n", StringComparison.Ordinal);
            return before.Contains("\r\n", StringComparison.Ordinal) ? Regex.Replace(diff, @"(?m)^(?!--- |\+\+\+ )[ +-].*", "$0\r") : diff;
        }
    }

    /// <summary>Refuses a file that writing would harm, so that this can be known of all before any is written.</summary>
    public void CheckWritable()
    {
        try
        {
            // The file is replaced by a rename, which the system would allow even where it forbids writing to the file itself.
            File.Open(Path, FileMode.Open, FileAccess.Write).Dispose();
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            throw new UsageException($"{Path} is read-only or in use, so nothing was written.");
        }

        if (!File.ReadAllBytes(Path).AsSpan().SequenceEqual(Bytes(Before)))
        {
            throw new UsageException($"{Path} has changed since it was read, or would not keep its encoding, so nothing was written.");
        }
    }

    /// <summary>The file keeps its permissions.</summary>
    public void Write()
    {
        if (OperatingSystem.IsWindows())
        {
            OutputFile.Write(Path, Bytes(After));
            return;
        }

        var mode = File.GetUnixFileMode(Path);
        OutputFile.Write(Path, Bytes(After));
        File.SetUnixFileMode(Path, mode);
    }

    byte[] Bytes(SourceText text) => [.. Before.Encoding!.GetPreamble(), .. Before.Encoding.GetBytes(text.ToString())];
}
