using System.IO.Compression;
using System.Text;
using EfcGen.Tooling.Emulation;
using EfcGen.Tooling.Shell;

namespace EfcGen.Tooling.Exporting;

/// <summary>The zip file of an FMU: its description, its sources, and a library that the host's C compiler builds from them.</summary>
internal static class FmuArchive
{
    const string DescriptionName = "modelDescription.xml";

    static readonly string[] Compilers = ["cc", "gcc", "clang"];

    // No clock gets into the file, so that it changes only when the design does.
    static readonly DateTimeOffset Epoch = new(1980, 1, 1, 0, 0, 0, TimeSpan.Zero);

    /// <summary>The one that the variable CC names, or else the first that is installed.</summary>
    public static string FindCompiler() => Environment.GetEnvironmentVariable("CC") is { Length: > 0 } named
        ? ExternalProgram.Find(named) ?? throw new UsageException($"CC names the C compiler '{named}', which is not on the PATH.")
        : Compilers.Select(ExternalProgram.Find).FirstOrDefault(path => path is not null) ?? throw new UsageException(
            "An FMU needs a C compiler for this machine, and none of cc, gcc and clang is on the PATH. Install one, or name it in CC.");

    public static byte[] Build(Subject subject, string compiler)
    {
        var model = new FmuModel(subject);
        List<(string Name, string Text)> sources =
            [(FmuModel.WrapperName, model.Wrapper()), .. subject.Files.Select(file => (file.Name, file.Text))];
        var (platform, ending) = Host();
        using var bytes = new MemoryStream();
        using (var archive = new ZipArchive(bytes, ZipArchiveMode.Create))
        {
            Add(archive, DescriptionName, Encoding.UTF8.GetBytes(model.Description()));
            Add(archive, $"binaries/{platform}/{subject.Prefix}.{ending}", Compile(sources, compiler));
            sources.ForEach(file => Add(archive, $"sources/{file.Name}", Encoding.UTF8.GetBytes(file.Text)));
        }

        return bytes.ToArray();
    }

    public static bool IsOurs(string path)
    {
        try
        {
            using var archive = ZipFile.OpenRead(path);
            using var reader = new StreamReader(archive.GetEntry(DescriptionName)?.Open() ?? Stream.Null);
            var head = new char[1024];
            return new string(head, 0, reader.ReadBlock(head)).Contains($"generationTool=\"{FmuModel.Tool} ", StringComparison.Ordinal);
        }
        catch (InvalidDataException)
        {
            return false;
        }
    }

    static (string Platform, string Ending) Host()
    {
        var bits = Environment.Is64BitOperatingSystem ? 64 : 32;
        if (OperatingSystem.IsWindows())
        {
            return ($"win{bits}", "dll");
        }

        return OperatingSystem.IsMacOS() ? ($"darwin{bits}", "dylib") : ($"linux{bits}", "so");
    }

    static byte[] Compile(List<(string Name, string Text)> sources, string compiler)
    {
        var folder = Directory.CreateTempSubdirectory("efcgen-");
        try
        {
            sources.ForEach(file => File.WriteAllText(Path.Combine(folder.FullName, file.Name), file.Text));
            string[] arguments =
            [
                "-std=c99", "-O2", "-shared", "-ffp-contract=off",
                .. OperatingSystem.IsWindows() ? [] : new[] { "-fPIC", "-fvisibility=hidden" },
                .. sources.Select(file => file.Name).Where(name => Path.GetExtension(name) == ".c"), "-o", "unit.bin", "-lm",
            ];
            var result = ExternalProgram.Run(compiler, arguments, folder.FullName, TimeSpan.FromMinutes(5));
            var library = Path.Combine(folder.FullName, "unit.bin");
            return result.ExitCode == 0 && File.Exists(library)
                ? File.ReadAllBytes(library)
                : throw new UsageException(
                    $"{compiler} could not build the FMU's library.\n{string.Join('\n', result.Error.Split('\n').Take(10))}".Trim());
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }

    static void Add(ZipArchive archive, string name, byte[] content)
    {
        var entry = archive.CreateEntry(name);
        entry.LastWriteTime = Epoch;
        using var stream = entry.Open();
        stream.Write(content);
    }
}
