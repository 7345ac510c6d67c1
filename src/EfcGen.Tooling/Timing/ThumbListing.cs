using System.Globalization;
using System.Text.RegularExpressions;

namespace EfcGen.Tooling.Timing;

/// <summary>A function's bytes, from <paramref name="Start"/> up to <paramref name="End"/>.</summary>
internal sealed record ListedFunction(string Name, uint Start, uint End);

/// <summary>What <c>objdump -d</c> prints for a linked Cortex-M program.</summary>
internal sealed partial class ThumbListing
{
    readonly Dictionary<uint, ThumbInstruction> code = [];
    readonly Dictionary<uint, byte> data = [];
    readonly List<ListedFunction> functions = [];
    int leftInItBlock;

    public ThumbListing(string text)
    {
        foreach (var line in text.AsSpan().EnumerateLines())
        {
            var match = Line().Match(line.ToString());
            if (match.Groups["label"].Success)
            {
                var start = Hex(match.Groups["address"].Value);
                functions.Add(new(match.Groups["label"].Value, start, start));
            }
            else if (match.Success)
            {
                Add(Hex(match.Groups["address"].Value), match.Groups["bytes"].Value.Replace(" ", ""), match);
            }
        }
    }

    public IReadOnlyList<ListedFunction> Functions => functions;

    /// <summary>Null where no instruction starts at that address.</summary>
    public ThumbInstruction? At(uint address) => code.GetValueOrDefault(address);

    public ListedFunction Named(string name) => functions.First(function => function.Name == name);

    public ListedFunction Around(uint address) => functions.Last(function => function.Start <= address);

    /// <summary>A literal or an entry of a branch table among the code, or null where there is none.</summary>
    public uint? Constant(uint address, int width)
    {
        uint value = 0;
        for (var i = 0; i < width; i++)
        {
            if (!data.TryGetValue(address + (uint)i, out var part))
            {
                return null;
            }

            value |= (uint)part << (8 * i);
        }

        return value;
    }

    void Add(uint address, string digits, Match line)
    {
        var (mnemonic, size) = (line.Groups["mnemonic"].Value, digits.Length / 2);
        functions[^1] = functions[^1] with { End = address + (uint)size };
        if (mnemonic[0] == '.')
        {
            for (var i = 0; i < size; i++)
            {
                data[address + (uint)i] = (byte)(Hex(digits) >> (8 * i));
            }

            return;
        }

        var instruction = ThumbInstruction.Parse(address, size, mnemonic, line.Groups["operands"].Value, leftInItBlock > 0);
        leftInItBlock = instruction.Kind == ThumbKind.IfThen ? instruction.Name.Length - 1 : leftInItBlock - 1;
        code[address] = instruction;
    }

    static uint Hex(string digits) => uint.Parse(digits, NumberStyles.HexNumber, CultureInfo.InvariantCulture);

    // "00008000 <name>:", or "  8004:  f8d0 3004  ldr.w  r3, [r0, #4]  @ comment" with tabs between the columns.
    [GeneratedRegex(@"^ *(?<address>[0-9a-f]+)( <(?<label>.+)>:|:\t(?<bytes>[0-9a-f ]+)\t(?<mnemonic>[.a-z]\S*)\t?(?<operands>[^;@]*))")]
    private static partial Regex Line();
}
