using System.Text;

namespace EfcGen.Build;

/// <summary>Writes generated files the way that a firmware build needs them written.</summary>
internal static class OutputFile
{
    public static bool IsCurrent(string path, string text) => File.Exists(path) && File.ReadAllBytes(path).SequenceEqual(Encoding.UTF8.GetBytes(text));

    /// <summary>Replaces a file whole or not at all, and leaves one that is current untouched.</summary>
    /// <returns>Whether it was written.</returns>
    public static bool Write(string path, string text)
    {
        if (IsCurrent(path, text))
        {
            return false;
        }

        Directory.CreateDirectory(Path.GetDirectoryName(Path.GetFullPath(path))!);
        var draft = $"{path}.{Guid.NewGuid():N}.tmp";
        try
        {
            File.WriteAllBytes(draft, Encoding.UTF8.GetBytes(text));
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
}
