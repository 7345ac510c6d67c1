using EfcGen.Compiler.Graph;
using EfcGen.Tooling.Emulation;
using EfcGen.Tooling.Loading;
using EfcGen.Tooling.Shell;

namespace EfcGen.Tooling.Exporting;

/// <summary><c>efcgen export</c>. Every path, symbol and format is null where it was not given.</summary>
internal sealed record ExportJob(string? Fmu, string? A2l, string? Elf, A2lSymbols Symbols, string? Format, bool Force)
{
    public ExitStatus Run(DesignSources sources, string? name, Terminal terminal)
    {
        CheckOptions();
        var outputs = new Outputs(Force, [Elf, .. sources.Trees.Select(tree => tree.FilePath)]);
        outputs.Claim("--fmu", Fmu, isOurs: FmuArchive.IsOurs);
        outputs.Claim("--a2l", A2l);
        var compiler = Fmu is null ? null : FmuArchive.FindCompiler();
        var firmware = Elf is null ? null : FirmwareImage.Read(Elf);

        NumberFormat[] asked = Format is null ? [] : [Enum.Parse<NumberFormat>(Format, ignoreCase: true)];
        var design = DesignLoader.LoadOne(sources with { ExtraFormats = asked }, name).Warn(terminal);
        var subjects = (asked.Length > 0 ? asked : design.Design.Formats).Select(format => Subject.Of(design, format)).ToList();
        var linked = subjects.Find(each => firmware is not null && each.Functions().Any(firmware.Has));
        var subject = linked ?? subjects[0];
        if (firmware is not null && linked is null)
        {
            terminal.Error.WriteLine(
                $"warning: {Elf} has no function {subject.Step}. Unless that was inlined, this is another design's firmware.");
        }

        // Both are made before either is written.
        var description = firmware is null ? null : new A2lFile(subject, firmware).Write(Symbols);
        if (compiler is not null)
        {
            outputs.Write(Fmu!, FmuArchive.Build(subject, compiler));
            terminal.Error.WriteLine($"Wrote {Fmu}, around {subject.Prefix}.c.");
        }

        if (description is not null)
        {
            outputs.Write(A2l!, description);
            terminal.Error.WriteLine($"Wrote {A2l}, for {subject.Prefix} in {Elf}.");
        }

        return ExitStatus.Fine;
    }

    void CheckOptions()
    {
        if (Fmu is null && A2l is null)
        {
            throw new UsageException("Say what to write: --fmu FILE, or --a2l FILE --elf FIRMWARE --instance SYMBOL.");
        }

        if (A2l is not null && (Elf is null || Symbols.Instance is null))
        {
            throw new UsageException("--a2l needs --elf FIRMWARE and --instance SYMBOL, the variable that holds the design's instance.");
        }

        if (A2l is null && (Elf is not null || Symbols != new A2lSymbols(null, null, null, null)))
        {
            throw new UsageException("--elf and the names of variables go with --a2l.");
        }
    }
}
