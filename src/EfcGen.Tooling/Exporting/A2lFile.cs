using System.Globalization;
using System.Text.RegularExpressions;
using EfcGen.Tooling.Emulation;
using EfcGen.Tooling.Shell;
using EfcGen.Twins;
using EfcGen.Verification.Measuring;

namespace EfcGen.Tooling.Exporting;

/// <summary>The firmware's variables that hold a design's structs. Only the instance is needed.</summary>
internal sealed record A2lSymbols(string? Instance, string? Params, string? Inputs, string? Outputs);

/// <summary>An ASAP2 1.61 description of a design in one firmware.</summary>
internal sealed partial class A2lFile(Subject subject, FirmwareImage firmware)
{
    static readonly Dictionary<string, (string Name, int Size)> Types = new()
    {
        ["int8_t"] = ("SBYTE", 1),
        ["uint8_t"] = ("UBYTE", 1),
        ["int16_t"] = ("SWORD", 2),
        ["uint16_t"] = ("UWORD", 2),
        ["int32_t"] = ("SLONG", 4),
        ["uint32_t"] = ("ULONG", 4),
        ["int64_t"] = ("A_INT64", 8),
        ["float"] = ("FLOAT32_IEEE", 4),
    };

    readonly List<(string Option, Symbol Symbol)> used = [];

    public string Write(A2lSymbols symbols)
    {
        var manifest = subject.Manifest;
        if (symbols.Params is not null && manifest.Tunables.Count == 0)
        {
            throw new UsageException($"{manifest.Design} has no tunables, so there is no parameter block for --params to name.");
        }

        // Remainders, and what the setters derive, mean nothing to a user.
        var states = manifest.States;
        var instance = Place("--instance", symbols.Instance, "t", [.. states.Select(state => state.AsPort())])
            .Where((_, k) => states[k].Role is "state" or "watch" or "tunable");
        List<Item> measurements =
        [
            .. instance,
            .. Place("--inputs", symbols.Inputs, "in_t", manifest.Inputs),
            .. Place("--outputs", symbols.Outputs, "out_t", manifest.Outputs),
        ];
        var characteristics = Place("--params", symbols.Params, "params_t", manifest.Tunables);
        var text = TextTemplate.Render("templates/a2l/description.a2l.sbn", new
        {
            subject.Prefix,
            ByteOrder = firmware.IsBigEndian ? "MSB_FIRST" : "MSB_LAST",
            Word = Math.Min(2, firmware.Alignment),
            Long = Math.Min(4, firmware.Alignment),
            Layouts = characteristics.Select(item => item.Type).Distinct().ToList(),
            Measurements = measurements,
            Characteristics = characteristics,
            All = measurements.Concat(characteristics).ToList(),
        });

        // The standard takes a file with no byte order mark for Latin-1.
        return System.Text.Ascii.IsValid(text) ? text : "\uFEFF" + text;
    }

    static string Number(double value) => value.ToString("R", CultureInfo.InvariantCulture);

    // Enough decimals to show one count.
    static string Format(ManifestPort port)
    {
        const int MostDecimals = 12, FloatDecimals = 6;
        var decimals = port.IsFloat() ? FloatDecimals : (int)Math.Clamp(Math.Ceiling(-Math.Log10(Math.Abs(port.Lsb))), 0, MostDecimals);
        return $"%{decimals + 8}.{decimals}";
    }

    static string Quoted(string? text) =>
        $"\"{string.Concat((text ?? "").Select(each => char.IsControl(each) ? ' ' : each)).Replace("\\", "\\\\").Replace("\"", "\\\"")}\"";

    // Lays the struct out as the chip's C compiler does. The variable's size shows whether the firmware agrees.
    List<Item> Place(string option, string? name, string type, IReadOnlyList<ManifestPort> members)
    {
        if (name is null)
        {
            return [];
        }

        var symbol = firmware.Find(name, option);
        if (used.Find(other => other.Symbol.Overlaps(symbol)) is { Option: { } earlier })
        {
            throw new UsageException(
                $"{option} and {earlier} name the same memory. Each needs a variable of its own, here a {subject.Prefix}_{type}.");
        }

        used.Add((option, symbol));
        List<Item> items = [];
        var (offset, widest) = (0, 1);
        foreach (var member in members)
        {
            var (typeName, size) = Types[member.Type];
            var alignment = Math.Min(size, firmware.Alignment);
            (offset, widest) = (RoundUp(offset, alignment), Math.Max(widest, alignment));
            items.Add(new(
                $"{NotInNames().Replace(name, "_")}.{member.Name}", typeName, $"0x{symbol.Address + (ulong)offset:X}", Quoted(member.Unit),
                Format(member), Number(member.Lsb), Number(member.Offset), Number(member.Min), Number(member.Max)));
            offset += size;
        }

        // C has no empty struct, so the header gives one a 16-bit member.
        var expected = members.Count == 0 ? sizeof(ushort) : RoundUp(offset, widest);
        return symbol.Size == (ulong)expected ? items : throw new UsageException(
            $"{option}: '{name}' has {symbol.Size} bytes, and a {subject.Prefix}_{type} has {expected}. "
            + "It is another variable, or the firmware was built from another design, format or version of EfcGen.");
    }

    static int RoundUp(int offset, int alignment) => (offset + alignment - 1) / alignment * alignment;

    [GeneratedRegex("[^A-Za-z0-9_]")]
    private static partial Regex NotInNames();

    /// <summary>A measurement or a characteristic, with each field as the file spells it.</summary>
    internal sealed record Item(
        string Name, string Type, string Address, string Unit, string Format, string Factor, string Offset, string Min, string Max);
}
