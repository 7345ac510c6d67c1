namespace EfcGen.Tooling.Shell;

/// <summary>A file that a command was asked to write.</summary>
internal static class OutputFile
{
    /// <summary>Writes all of the text or none of it, and makes the file's folder where there is none.</summary>
    public static void Write(string path, string text)
    {
        if (Directory.Exists(path) || Path.GetFileName(path).Length == 0)
        {
            throw new UsageException($"'{path}' is a folder. Give the name of a file.");
        }

        var file = new FileInfo(path);
        var draft = $"{file.FullName}.{Environment.ProcessId}.tmp";
        try
        {
            // Renaming would replace a link, or a device such as /dev/stdout; an empty file has nothing to lose.
            var inPlace = file.LinkTarget is not null || file is { Exists: true, Length: 0 };
            file.Directory!.Create();
            File.WriteAllText(inPlace ? path : draft, text);
            if (!inPlace)
            {
                File.Move(draft, path, overwrite: true);
            }
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            if (File.Exists(draft))
            {
                File.Delete(draft);
            }

            throw new UsageException($"{path} cannot be written. {failure.Message.Replace(draft, path)}");
        }
    }
}
