using EfcGen.Tooling.Shell;

namespace EfcGen.Tooling.Emulation;

/// <summary>An emulated chip, with the text of each file in its family's folder.</summary>
internal sealed record Target(Chip Chip, Family Family, IReadOnlyDictionary<string, string> Files)
{
    /// <summary>Those under targets/, 32-bit chips first.</summary>
    public static IReadOnlyList<Target> BuiltIn { get; } =
    [
        .. Resources.Folders("targets")
            .Select(folder => (Folder: folder, Files: Resources.Files(folder)))
            .Where(each => each.Files.ContainsKey(Family.FileName))
            .SelectMany(each => Of(each.Files, each.Folder))
            .OrderByDescending(target => target.Family.Unit, StringComparer.Ordinal),
    ];

    public string Name => Chip.Name;

    /// <summary>What is missing for a run, with the package that brings it, or null.</summary>
    public string? Missing => Array.FindAll(Programs, each => ExternalProgram.Find(each.Program) is null) is [_, ..] missing
        ? $"{string.Join(" and ", missing.Select(each => each.Program))} {(missing.Length > 1 ? "are" : "is")} not on the PATH. "
            + $"On Debian or Ubuntu: apt install {string.Join(' ', missing.Select(each => each.Package))}"
        : null;

    Installable[] Programs => [Family.Compiler, Family.Emulator];

    public static Target Named(string name) => BuiltIn.Single(target => target.Name == name);

    /// <summary>The chips of a user's own family.</summary>
    public static IEnumerable<Target> InFolder(string folder) => File.Exists(Path.Combine(folder, Family.FileName))
        ? Of(Directory.GetFiles(folder).ToDictionary(file => Path.GetFileName(file), File.ReadAllText), folder)
        : throw new UsageException($"There is no {Family.FileName} in '{folder}'.");

    /// <summary>A program of the compiler's binutils: for <c>size</c>, <c>avr-size</c> beside <c>avr-gcc</c>.</summary>
    public string Binutil(string name) => Family.Compiler.Program[..(Family.Compiler.Program.LastIndexOf('-') + 1)] + name;

    static IEnumerable<Target> Of(Dictionary<string, string> files, string folder)
    {
        var family = Family.Parse(files[Family.FileName], folder);
        return family.Chips.Select(chip => new Target(chip, family, files));
    }
}
