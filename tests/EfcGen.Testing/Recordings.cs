namespace EfcGen.Testing;

/// <summary>
/// Logs of other simulators and of hardware, which are not ours to distribute. Tests that use them also run on signals of
/// their own. Where the folder is missing, <c>dotnet test</c> warns that they did only that.
/// </summary>
public static class Recordings
{
    static readonly string? Folder = AppContext.GetData("EfcGen.Recordings") as string;

    /// <summary>The path of a log, or nothing if there is no folder. A log that the folder lacks is a failure.</summary>
    public static IEnumerable<string> Named(string name)
    {
        var path = Path.Combine(Folder ?? throw new InvalidOperationException("The test project must set UsesRecordings."), name + ".csv");
        if (Directory.Exists(Folder))
        {
            yield return File.Exists(path) ? path : throw new FileNotFoundException($"{path} is missing.", path);
        }
    }
}
