namespace EfcGen.Tooling.Shell;

/// <summary>A file that a command was asked to write.</summary>
internal static class OutputFile
{
    /// <summary>Refuses an option's file where that is one of the command's inputs.</summary>
    public static void Spare(string option, string? path, params string?[] inputs)
    {
        if (path is [_, ..] && Array.Exists(inputs, input => input is [_, ..] && Path.GetFullPath(input) == Path.GetFullPath(path)))
        {
            throw new UsageException($"{option} would overwrite {path}, which is being read.");
        }
    }

    /// <summary>Writes all of the text or none of it, and makes the file's folder where there is none.</summary>
    public static void Write(string path, string text)
    {
        if (Directory.Exists(path) || Path.GetFileName(path).Length == 0)
        {
            throw new UsageException($"'{path}' is a folder. Give the name of a file.");
        }

        try
        {
            // Replacing would remove a link, or a device such as /dev/stdout; an empty file has nothing to lose.
            if (new FileInfo(path) is { LinkTarget: not null } or { Exists: true, Length: 0 })
            {
                File.WriteAllText(path, text);
            }
            else
            {
                Build.OutputFile.Write(path, text);
            }
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            throw new UsageException($"{path} cannot be written. {failure.Message}");
        }
    }
}
