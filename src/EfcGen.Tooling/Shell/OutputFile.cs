using System.Text;

namespace EfcGen.Tooling.Shell;

/// <summary>Writes a file whole or not at all. Whether it may be written is for <see cref="Outputs"/> to say.</summary>
internal static class OutputFile
{
    // What Linux allows, so that a loop of links ends.
    const int MostLinks = 40;

    /// <summary>Whether a path stands for a stream, such as /dev/stdout, which holds nothing to lose.</summary>
    public static bool IsStream(string path) =>
        Path.GetFullPath(path) is var full
            && (full.StartsWith("/dev/fd/", StringComparison.Ordinal) || Path.GetDirectoryName(full) == "/dev");

    /// <summary>A file's full path with every link in it followed, so that two names for one file compare equal.</summary>
    public static string Resolve(string path) => Resolve(Path.GetFullPath(path), MostLinks);

    public static bool Write(string path, string text) => Write(path, Encoding.UTF8.GetBytes(text));

    /// <summary>Makes the file's folder where there is none, and leaves a file that is current untouched.</summary>
    /// <returns>Whether it was written.</returns>
    public static bool Write(string path, byte[] bytes)
    {
        try
        {
            // Replacing would remove a device or a named pipe, whose length is 0.
            if (IsStream(path) || new FileInfo(Resolve(path)) is { Exists: true, Length: 0 })
            {
                File.WriteAllBytes(path, bytes);
                return true;
            }

            return Build.OutputFile.Write(Resolve(path), bytes);
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            throw new UsageException($"{path} cannot be written. {failure.Message}");
        }
    }

    static string Resolve(string full, int links)
    {
        if (Path.GetDirectoryName(full) is not { } parent)
        {
            return full;
        }

        var folder = Resolve(parent, links);
        var file = Path.Combine(folder, Path.GetFileName(full));
        if (new FileInfo(file).LinkTarget is not { } target)
        {
            return file;
        }

        return links > 0 ? Resolve(Path.GetFullPath(target, folder), links - 1) : throw new UsageException($"{full} is a loop of links.");
    }
}
