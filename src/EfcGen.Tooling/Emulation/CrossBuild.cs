using System.Globalization;
using EfcGen.Tooling.Shell;

namespace EfcGen.Tooling.Emulation;

/// <summary>Builds a subject and the harness for one chip, in a folder of their own.</summary>
internal sealed class CrossBuild(Target target, Subject subject, string folder)
{
    /// <summary>The subject linked on its own, and with the harness.</summary>
    public const string Alone = "alone.elf", Bench = "bench.elf";

    static readonly TimeSpan Limit = TimeSpan.FromMinutes(5);

    readonly string[] sources =
        ["harness.c", .. target.Files.Keys.Where(name => Path.GetExtension(name) is ".c" or ".S").Order(StringComparer.Ordinal)];

    public Target Target => target;

    public Subject Subject => subject;

    public string Folder => folder;

    string Object => subject.Prefix + ".o";

    public void Compile()
    {
        Directory.CreateDirectory(folder);
        var files = Resources.Files("targets/harness").Concat(target.Files).Select(file => (Name: file.Key, Text: file.Value))
            .Concat(subject.Files.Select(file => (file.Name, file.Text)))
            .Append((Name: "subject.h", Text: subject.Adapter()));
        foreach (var (name, text) in files)
        {
            File.WriteAllText(Path.Combine(folder, name), text);
        }

        string[] options = ["-ffunction-sections", "-fdata-sections", "-c"];
        Gcc([.. options, .. sources]);
        Gcc([.. options, .. subject.Flags, subject.Prefix + ".c"]);
    }

    /// <summary>The bytes that the subject adds to a program: code, tables and the library routines that it calls.</summary>
    public (int Flash, int Ram) Footprint()
    {
        Link(Alone, ["-nostartfiles", $"-Wl,--entry={subject.Step}", .. subject.Functions().Select(name => $"-Wl,-u,{name}")]);

        // "text data bss dec hex filename", then the figures.
        var sizes = Run(target.Binutil("size"), ["-B", Alone]).Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries)[6..9]
            .Select(figure => int.Parse(figure, CultureInfo.InvariantCulture)).ToArray();
        return (sizes[0] + sizes[1], sizes[1] + sizes[2]);
    }

    /// <summary>Makes bench.elf, which plays <paramref name="script"/>.</summary>
    public void LinkHarness(byte[] script)
    {
        File.WriteAllBytes(Path.Combine(folder, "script.bin"), script);
        Gcc(["-c", "script.S"]);
        Link(Bench, [.. sources.Select(name => Path.ChangeExtension(name, ".o")), "script.o"]);
    }

    /// <summary>Writes the subject's disassembly, library routines included, beside its source.</summary>
    public void Disassemble() =>
        File.WriteAllText(
            Path.Combine(folder, subject.Prefix + ".lst"), Run(target.Binutil("objdump"), ["-d", "--no-show-raw-insn", Alone]));

    /// <summary>The disassembly of a program, with each instruction's bytes.</summary>
    public string Listing(string program) => Run(target.Binutil("objdump"), ["-d", "-z", program]);

    public RunFailureException UnreadableTrace() =>
        new($"The trace of this {target.Family.Emulator.Program} is in a form that efcgen cannot count.");

    void Link(string output, string[] inputs) => Gcc(
    [
        $"-Wl,--gc-sections,--defsym=flash_bytes={target.Chip.Flash},--defsym=ram_bytes={target.Chip.Ram}",
        "-o", output, .. inputs, Object, .. target.Family.Link,
    ]);

    void Gcc(string[] arguments) =>
        Run(target.Family.Compiler.Program, [.. target.Chip.Compile, .. target.Family.Compile, .. arguments]);

    string Run(string program, string[] arguments)
    {
        var result = ExternalProgram.Run(program, arguments, folder, Limit);
        if (result.ExitCode == 0)
        {
            return result.Out;
        }

        string[] tooLarge = ["overflowed", "will not fit", "is not within region"];
        throw tooLarge.Any(words => result.Error.Contains(words, StringComparison.Ordinal))
            ? Emulator.DoesNotFit(target)
            : new RunFailureException(
                $"{program} failed (its libraries come with {target.Family.Compiler.Package}):\n"
                + string.Join('\n', result.Error.Split('\n').Take(10)).Trim());
    }
}
