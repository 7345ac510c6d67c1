using EfcGen.Tooling.Shell;
using ELFSharp;
using ELFSharp.ELF;
using ELFSharp.ELF.Sections;

namespace EfcGen.Tooling.Exporting;

/// <summary>A variable of the firmware.</summary>
internal sealed record Symbol(string Name, ulong Address, ulong Size)
{
    public bool Overlaps(Symbol other) => other.Address < Address + Size && Address < other.Address + other.Size;
}

/// <summary>What a linked ELF file says of where its variables lie.</summary>
internal sealed class FirmwareImage
{
    // GNU's tools put an AVR's RAM at this address, which the chip itself does not use.
    const ulong AvrData = 0x800000;

    // The numbers of e_machine in the System V ABI.
    const int Avr = 83, Msp430 = 105, Tms320C2000 = 141, Stm8 = 186;

    readonly string path;
    readonly List<Symbol> variables;
    readonly HashSet<string> names;

    FirmwareImage(string path, IELF elf)
    {
        this.path = path;
        if (elf.Type is not (FileType.Executable or FileType.SharedObject))
        {
            throw new UsageException($"{path} is not linked, so its variables have no addresses yet. Give the firmware's final ELF file.");
        }

        var machine = (int)elf.Machine;
        if (machine == Tms320C2000)
        {
            throw new UsageException(
                $"{path} is for a C2000, whose addresses count 16-bit words. Only chips with 8-bit bytes are supported.");
        }

        var entries = elf.GetSections<ISymbolTable>()
            .Where(table => table.Type == SectionType.SymbolTable).SelectMany(table => table.Entries).ToList();
        if (entries.Count == 0)
        {
            throw new UsageException($"{path} has been stripped of its symbols. Give the ELF file as the linker wrote it.");
        }

        IsBigEndian = elf.Endianess == Endianess.BigEndian;
        Alignment = machine switch { Avr or Stm8 => 1, Msp430 => 2, _ => sizeof(long) };
        names = [.. entries.Select(entry => entry.Name)];
        variables = [.. entries.Where(entry => entry.Type == SymbolType.Object).Select(entry => entry switch
        {
            SymbolEntry<uint> narrow => new Symbol(entry.Name, machine == Avr ? narrow.Value % AvrData : narrow.Value, narrow.Size),
            _ => new(entry.Name, ((SymbolEntry<ulong>)entry).Value, ((SymbolEntry<ulong>)entry).Size),
        })];
    }

    public bool IsBigEndian { get; }

    /// <summary>The most that a struct's member is aligned to, in bytes.</summary>
    public int Alignment { get; }

    public static FirmwareImage Read(string path)
    {
        if (!File.Exists(path))
        {
            throw new UsageException($"There is no file '{path}'.");
        }

        using var stream = File.OpenRead(path);
        try
        {
            return ELFReader.TryLoad(stream, shouldOwnStream: false, out var elf)
                ? new(path, elf)
                : throw new UsageException($"{path} is not an ELF file. Give the linker's output, not a .hex or .bin.");
        }
        catch (Exception failure) when (failure is not UsageException)
        {
            // The library reports a damaged file by whatever exception it happens to meet.
            throw new UsageException($"{path} is not a whole ELF file. {failure.Message}");
        }
    }

    public bool Has(string name) => names.Contains(name);

    /// <summary>The compiler gives a static variable in a function, or under link-time optimisation, an ending such as ".0".</summary>
    public Symbol Find(string name, string option)
    {
        var exact = variables.FindAll(each => each.Name == name);
        var found = exact.Count > 0 ? exact : variables.FindAll(each => each.Name.StartsWith($"{name}.", StringComparison.Ordinal));
        return found switch
        {
            [{ Address: <= uint.MaxValue } only] => only with { Name = name },
            [_] => throw new UsageException($"{option}: '{name}' lies beyond the 32-bit addresses of an A2L file."),
            [] => throw new UsageException(
                $"{option}: {path} has no variable '{name}'. It must be global or static, and used."
                + Spelling.Suggest(name, variables.Select(each => each.Name))),
            _ => throw new UsageException($"{option}: {path} has {found.Count} variables named '{name}'. Give one a name of its own."),
        };
    }
}
