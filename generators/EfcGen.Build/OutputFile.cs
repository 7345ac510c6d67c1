using System.Text;

namespace EfcGen.Build;

/// <summary>Writes generated files the way that a firmware build needs them written.</summary>
internal static class OutputFile
{
    static readonly string[] Formats = ["q15", "q31", "float32"];

    static readonly string[] Endings = [".h", ".c", ".json", "_live.h", "_live.c"];

    /// <summary>The files in a folder that are named for a design, such as <c>pump</c>, and that say they were generated.</summary>
    public static IEnumerable<string> Of(string design, string folder) =>
        from format in Formats
        from ending in Endings
        let path = Path.Combine(folder, $"{design}_{format}{ending}")
        where File.Exists(path) && Ownership.IsOurs(path)
        select path;

    /// <summary>Whether the file holds the text, with LF or with the CRLF that git may have given it.</summary>
    public static bool IsCurrent(string path, string text) =>
        IsCurrent(path, Encoding.UTF8.GetBytes(text)) || IsCurrent(path, Encoding.UTF8.GetBytes(text.Replace("\n", "\r\n")));

    public static bool Write(string path, string text) => !IsCurrent(path, text) && Write(path, Encoding.UTF8.GetBytes(text));

    /// <summary>Replaces a file whole or not at all, and leaves one that is current untouched.</summary>
    /// <returns>Whether it was written.</returns>
    public static bool Write(string path, byte[] bytes)
    {
        if (IsCurrent(path, bytes))
        {
            return false;
        }

        Directory.CreateDirectory(Path.GetDirectoryName(Path.GetFullPath(path))!);
        var draft = $"{path}.{Guid.NewGuid():N}.tmp";
        try
        {
            File.WriteAllBytes(draft, bytes);
            if (File.Exists(path))
            {
                File.Replace(draft, path, destinationBackupFileName: null);
            }
            else
            {
                File.Move(draft, path);
            }

            return true;
        }
        finally
        {
            File.Delete(draft);
        }
    }

    static bool IsCurrent(string path, byte[] bytes) =>
        File.Exists(path) && new FileInfo(path).Length == bytes.Length && File.ReadAllBytes(path).SequenceEqual(bytes);
}
