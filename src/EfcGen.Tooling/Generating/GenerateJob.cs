using EfcGen.Compiler.Emit;
using EfcGen.Compiler.Emit.Listings;
using EfcGen.Compiler.Emit.Text;
using EfcGen.Tooling.Loading;
using EfcGen.Tooling.Shell;

namespace EfcGen.Tooling.Generating;

/// <summary>
/// <c>efcgen generate</c>. Several calls may share a folder, so the only files that it
/// removes are those named for one of the designs in hand that also say, in their text, that they are ours.
/// A renamed design's old files look just like another call's, and are only pointed out. After an error it removes nothing.
/// </summary>
internal sealed record GenerateJob(string Folder, bool Check, bool Force = false)
{
    /// <summary>Where to write the compiler's programs as text, if anywhere.</summary>
    public string? DumpFolder { get; init; }

    /// <summary>Whether to add the link for <c>efcgen live</c>, whatever the project says.</summary>
    public bool Live { get; init; }

    public ExitStatus Run(DesignSources sources, string? name, Terminal terminal)
    {
        if (new[] { Folder, DumpFolder }.FirstOrDefault(folder => folder == "" || File.Exists(folder)) is { } wrong)
        {
            throw new UsageException($"'{wrong}' is not a folder.");
        }

        if (Check && DumpFolder is not null)
        {
            throw new UsageException("--check writes nothing, so it cannot be given with --dump.");
        }

        var classes = DesignClasses.In(sources, name);
        var loaded = DesignLoader.LoadEach(sources, classes);
        var remarks = loaded.Designs.SelectMany(design => design.Warnings.Concat(design.Messages));
        foreach (var line in remarks.Concat(Upgrade.Advice(sources)).Distinct())
        {
            terminal.Error.WriteLine(line);
        }

        List<GeneratedFile> files = [.. (Check ? loaded.OrThrow() : loaded.Designs).SelectMany(design => design.Compiled.Files)];
        if (Live || sources.WantsLiveLink)
        {
            var links = Build.LiveLink.FilesFor(files.Select(file => (file.Name, file.Text)));
            files = [.. files, .. links.Select(file => new GeneratedFile(file.Name, file.Text))];
        }

        var names = classes.ConvertAll(design => Identifiers.Snake(design.Identifier.ValueText));
        List<string> stale = loaded.Errors.Count > 0 ? [] : [.. names.SelectMany(FilesOf).Except(files.Select(PathOf))];
        var isNewHere = files.Count > 0 && names.Exists(design => !FilesOf(design).Any());
        if ((Check || isNewHere) && DesignsInFolder().Except(names).ToList() is [_, ..] others)
        {
            terminal.Error.WriteLine($"{Folder} also holds files generated for {string.Join(", ", others)}, which are left alone. "
                + "Remove them if that design has been renamed or is gone.");
        }

        if (!sources.Options.SpecificDiagnosticOptions.ContainsKey(Build.PortChanges.Code))
        {
            files.ForEach(file => Build.PortChanges.Of(PathOf(file), file.Text)
                .ForEach(change => terminal.Error.WriteLine($"{PathOf(file)}(1,1): warning {Build.PortChanges.Code}: {change}")));
        }

        if (Check)
        {
            return Compare(files, stale, terminal);
        }

        var outputs = new Outputs(Force);
        files.ForEach(file => outputs.Claim("generate", PathOf(file)));
        var listings = loaded.Designs.Where(_ => DumpFolder is not null).SelectMany(design => Dump.Of(
            design.Compiled.Ranged, design.Programs))
            .Select(file => (Path: Path.Combine(DumpFolder!, file.Name), file.Text)).ToList();
        listings.ForEach(file => outputs.Claim("--dump", file.Path));
        var origins = Origin.Claim(classes, Folder, Force);
        Update([.. files.Select(file => (PathOf(file), file.Text)), .. listings], stale, outputs, terminal);
        origins.ForEach(origin => origin.Record());
        loaded.OrThrow();
        return ExitStatus.Fine;
    }

    static void Update(List<(string Path, string Text)> files, List<string> stale, Outputs outputs, Terminal terminal)
    {
        foreach (var (path, text) in files)
        {
            var wrote = !Build.OutputFile.IsCurrent(path, text) && outputs.Write(path, text);
            terminal.Out.WriteLine($"{(wrote ? "wrote    " : "unchanged")} {path}");
        }

        foreach (var path in stale)
        {
            File.Delete(path);
            terminal.Out.WriteLine($"removed   {path}");
        }
    }

    ExitStatus Compare(List<GeneratedFile> files, List<string> stale, Terminal terminal)
    {
        List<string> faults =
        [
            .. files.Where(file => !Build.OutputFile.IsCurrent(PathOf(file), file.Text))
                .Select(file => $"{PathOf(file)} is {(File.Exists(PathOf(file)) ? "out of date" : "missing")}."),
            .. stale.Select(path => $"{path} is no longer generated."),
        ];
        faults.ForEach(terminal.Out.WriteLine);
        terminal.Error.WriteLine(
            faults.Count == 0 ? $"All {files.Count} files are up to date." : "Run the command again without --check.");
        return faults.Count == 0 ? ExitStatus.Fine : ExitStatus.Failed;
    }

    IEnumerable<string> DesignsInFolder() => (Directory.Exists(Folder) ? Directory.GetFiles(Folder, "*_*.h") : [])
        .Select(path => Path.GetFileName(path[..path.LastIndexOf('_')]))
        .Where(design => FilesOf(design).Any())
        .Order(StringComparer.Ordinal);

    IEnumerable<string> FilesOf(string design) => Build.OutputFile.Of(design, Folder);

    string PathOf(GeneratedFile file) => Path.Combine(Folder, file.Name);
}
