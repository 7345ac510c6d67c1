using Microsoft.Build.Framework;

namespace EfcGen.Build;

/// <summary>
/// Makes the files that this project has generated be those of a parcel: writes them, and removes earlier ones. A build that
/// fails removes nothing.
/// </summary>
public sealed class WriteGeneratedFiles : Microsoft.Build.Utilities.Task
{
    const string GeneratorDidNotRun = "EFC0601";
    const int LockAttempts = 600;
    const int LockPauseMilliseconds = 50;

    /// <summary>What the paths below are relative to.</summary>
    [Required]
    public string ProjectFolder { get; set; } = "";

    /// <summary>Where the files go.</summary>
    [Required]
    public string OutputFolder { get; set; } = "";

    /// <summary>The list of the files written so far.</summary>
    [Required]
    public string Ledger { get; set; } = "";

    /// <summary>The generator's parcel. It is left out to remove every file on the list.</summary>
    public string? ParcelFile { get; set; }

    /// <summary>Whether files that EfcGen did not write may be replaced.</summary>
    public bool Force { get; set; }

    /// <summary>Whether the C# compiler was given the generator. A project may only use another's twins.</summary>
    public bool HasGenerator { get; set; }

    /// <summary>Whether to add the link for <c>efcgen live</c>.</summary>
    public bool Live { get; set; }

    /// <summary>Whether the C# compiler failed.</summary>
    public bool CompileFailed { get; set; }

    public override bool Execute()
    {
        try
        {
            var parcel = ParcelFile is null ? new([], []) : Parcel.Unwrap(Lines(ParcelFile));
            if (parcel is null)
            {
                ReportMissingParcel();
            }
            else if (parcel.Designs.Count > 0 || File.Exists(Full(Ledger)))
            {
                Update(parcel);
            }
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException or NotSupportedException)
        {
            Log.LogError($"EfcGen could not update the files in '{OutputFolder}': {error.Message} "
                + "Make that folder writable, or set EfcGenOutputPath.");
        }

        return !Log.HasLoggedErrors;
    }

    string Full(string path) => Path.GetFullPath(Path.Combine(ProjectFolder, path.Replace('\\', '/')));

    string[] Lines(string path) => File.Exists(Full(path)) ? File.ReadAllLines(Full(path)) : [];

    void ReportMissingParcel()
    {
        var hasManifests = Directory.Exists(Full(OutputFolder))
            && Directory.EnumerateFiles(Full(OutputFolder), "*_*.json").Any(Ownership.IsOurs);
        if (CompileFailed || !(HasGenerator || hasManifests))
        {
            return;
        }

        // Without this output the next build runs the compiler again, which may by then be mended.
        File.Delete(Full(ParcelFile!));
        Log.LogError(
            null, GeneratorDidNotRun, null, null, 0, 0, 0, 0,
            "The EfcGen generator did not run, so the C in '{0}' was left as it is and may be out of date. A warning CS8032, CS8784, "
                + "CS8785 or CS9057 above says why. It needs Visual Studio 17.8 or the .NET 8 SDK, or later, and a package reference "
                + "that does not exclude analyzers. 'efcgen generate' writes the same files.",
            OutputFolder);
    }

    void Update(Parcel parcel)
    {
        using var turn = TakeTurn();

        // The ledger keeps relative paths relative, so that a copy of a project never removes the original's files.
        var files = parcel.Files.Concat(Live ? LiveLink.FilesFor(parcel.Files) : [])
            .Select(file => (Path: Path.Combine(OutputFolder, file.Name), file.Text)).ToList();
        if (files.Select(file => Full(file.Path)).FirstOrDefault(path => !Force && !Ownership.MayReplace(path)) is { } theirs)
        {
            Log.LogError($"EfcGen would overwrite {theirs}, which it did not generate. "
                + "Move it, set EfcGenOutputPath, or replace it with -p:EfcGenForce=true.");
            return;
        }

        var paths = files.ConvertAll(file => file.Path);
        if (CompileFailed)
        {
            paths = [.. paths.Union(Lines(Ledger))];
        }
        else
        {
            RemoveAllBut(paths, parcel.Designs);
        }

        OutputFile.Write(Full(Ledger), string.Concat(paths.Select(path => path + "\n")));
        foreach (var (path, text) in files)
        {
            PortChanges.Of(Full(path), text)
                .ForEach(change => Log.LogWarning(null, PortChanges.Code, null, Full(path), 1, 1, 0, 0, "{0}", change));
        }

        var written = files.Count(file => OutputFile.Write(Full(file.Path), file.Text));
        if (written > 0)
        {
            Log.LogMessage(MessageImportance.High, $"EfcGen wrote {written} of {files.Count} files in {Full(OutputFolder)}");
        }
    }

    // A fresh checkout has no ledger, but may well have generated files.
    void RemoveAllBut(List<string> wanted, IReadOnlyList<string> designs) =>
        Lines(Ledger).Concat(designs.SelectMany(design => OutputFile.Of(design, Full(OutputFolder))))
            .Select(Full)
            .Except(wanted.Select(Full))
            .Where(path => File.Exists(path) && Ownership.IsOurs(path))
            .ToList()
            .ForEach(File.Delete);

    // A project with several target frameworks builds them at the same time.
    FileStream TakeTurn()
    {
        Directory.CreateDirectory(Path.GetDirectoryName(Full(Ledger)));
        for (var attempt = 1; ; attempt++)
        {
            try
            {
                return new FileStream(Full(Ledger) + ".lock", FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None);
            }
            catch (IOException) when (attempt < LockAttempts)
            {
                Thread.Sleep(LockPauseMilliseconds);
            }
        }
    }
}
