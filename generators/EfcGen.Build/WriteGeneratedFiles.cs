using Microsoft.Build.Framework;

namespace EfcGen.Build;

/// <summary>Makes the files that this project has generated be those of a parcel: writes them, and removes earlier ones.</summary>
public sealed class WriteGeneratedFiles : Microsoft.Build.Utilities.Task
{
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

    /// <summary>The generator's parcel. Where there is none, no file is current.</summary>
    public string? ParcelFile { get; set; }

    /// <summary>Whether files that EfcGen did not write may be replaced.</summary>
    public bool Force { get; set; }

    public override bool Execute()
    {
        try
        {
            var parcel = Parcel.Unwrap(
                ParcelFile is not null && File.Exists(Full(ParcelFile)) ? File.ReadLines(Full(ParcelFile)) : []);
            if (parcel.Designs.Count > 0 || File.Exists(Full(Ledger)))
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

    void Update(Parcel parcel)
    {
        using var turn = TakeTurn();

        // The ledger keeps relative paths relative, so that a copy of a project never removes the original's files.
        var files = parcel.Files.Select(file => (Path: Path.Combine(OutputFolder, file.Name), file.Text)).ToList();
        var wanted = new HashSet<string>(files.Select(file => Full(file.Path)));
        foreach (var own in wanted.Where(path => !Force && !Ownership.MayReplace(path)))
        {
            Log.LogError($"EfcGen would overwrite {own}, which it did not generate. "
                + "Move it, set EfcGenOutputPath, or replace it with -p:EfcGenForce=true.");
        }

        if (Log.HasLoggedErrors)
        {
            return;
        }

        // A fresh checkout has no ledger, but may well have generated files.
        var earlier = (File.Exists(Full(Ledger)) ? File.ReadAllLines(Full(Ledger)) : [])
            .Concat(parcel.Designs.SelectMany(design => OutputFile.Of(design, Full(OutputFolder))));
        foreach (var stale in earlier.Select(Full).Where(path => !wanted.Contains(path) && File.Exists(path) && Ownership.IsOurs(path)))
        {
            File.Delete(stale);
        }

        OutputFile.Write(Full(Ledger), string.Concat(files.Select(file => file.Path + "\n")));
        var written = files.Count(file => OutputFile.Write(Full(file.Path), file.Text));
        if (written > 0)
        {
            Log.LogMessage(MessageImportance.High, $"EfcGen wrote {written} of {files.Count} files in {Full(OutputFolder)}");
        }
    }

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
