namespace EfcGen.Testing;

/// <summary>The checkout that the tests were built from.</summary>
public static class Repository
{
    public static string Root { get; } = FindRoot();

    public static string PathOf(params string[] parts) => Path.Combine([Root, .. parts]);

    static string FindRoot()
    {
        var folder = new DirectoryInfo(AppContext.BaseDirectory);
        while (!File.Exists(Path.Combine(folder.FullName, "EfcGen.sln")))
        {
            folder = folder.Parent ?? throw new DirectoryNotFoundException("EfcGen.sln is in no folder above the tests.");
        }

        return folder.FullName;
    }
}
