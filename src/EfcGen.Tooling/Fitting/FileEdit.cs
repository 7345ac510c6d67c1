using DiffPlex.Renderer;
using EfcGen.Tooling.Shell;
using Microsoft.CodeAnalysis.Text;

namespace EfcGen.Tooling.Fitting;

/// <summary>A source file before and after the proposals.</summary>
internal sealed record FileEdit(string Path, SourceText Before, SourceText After)
{
    /// <summary>In unified format.</summary>
    public string Diff => UnidiffRenderer.GenerateUnidiff(Before.ToString(), After.ToString(), Path, Path, ignoreWhitespace: false, contextLines: 2);

    /// <summary>Refuses a file that writing would harm, so that this can be known of all before any is written.</summary>
    public void CheckWritable()
    {
        if (new FileInfo(OutputFile.Resolve(Path)).IsReadOnly)
        {
            throw new UsageException($"{Path} is read-only, so nothing was written.");
        }

        if (!File.ReadAllBytes(Path).AsSpan().SequenceEqual(Bytes(Before)))
        {
            throw new UsageException($"{Path} has changed since it was read, or would not keep its encoding, so nothing was written.");
        }
    }

    public void Write() => OutputFile.Write(Path, Bytes(After));

    byte[] Bytes(SourceText text) => [.. Before.Encoding!.GetPreamble(), .. Before.Encoding.GetBytes(text.ToString())];
}
