using System.Globalization;

namespace EfcGen.Tooling.Timing;

/// <summary>Lays the cycle model over QEMU's <c>-d cpu</c>, which prints the registers before each instruction that it steps.</summary>
internal static class RegisterTrace
{
    /// <summary>For each call that <paramref name="caller"/> made to <paramref name="entry"/>, its instructions and cycles.</summary>
    public static IEnumerable<(int Instructions, int Cycles)> Calls(
        IEnumerable<string> lines, ThumbListing listing, ListedFunction caller, uint entry, CycleModel model)
    {
        var (instructions, cycles) = (0, 0);
        ThumbInstruction? ran = null;
        foreach (var (registers, flags) in States(lines))
        {
            var address = registers[ThumbInstruction.Pc];
            var inCall = (instructions > 0 || address == entry) && (address < caller.Start || address >= caller.End);
            var now = inCall ? listing.At(address) : null;
            cycles += ran is not null && ran.Next != address ? model.Refill(ran, now) : 0;
            if (now is not null)
            {
                var runs = now.Condition is null || flags.Meet(now.Condition);
                instructions++;
                cycles += runs ? model.Run(now, ran, registers) : CycleModel.Skipped;
                ran = runs ? now : null;
            }
            else if (instructions > 0)
            {
                yield return (instructions, cycles);
                (instructions, cycles, ran) = (0, 0, null);
            }
        }
    }

    // Four lines such as "R00=20000000 R01=20000010 R02=00000000 R03=00000101", then "XPSR=21000000 --C- T priv-thread".
    static IEnumerable<(uint[] Registers, Flags Flags)> States(IEnumerable<string> lines)
    {
        const int Column = 13, Digits = 8;
        var registers = new uint[16];
        uint? last = null;
        foreach (var line in lines)
        {
            uint Hex(int start) => uint.Parse(line.AsSpan(start, Digits), NumberStyles.HexNumber, CultureInfo.InvariantCulture);

            if (line is ['R', _, _, '=', ..])
            {
                var first = int.Parse(line.AsSpan(1, 2), CultureInfo.InvariantCulture);
                for (var i = 0; i < 4; i++)
                {
                    registers[first + i] = Hex(i * Column + "R00=".Length);
                }
            }
            else if (line.StartsWith("XPSR=", StringComparison.Ordinal) && last != registers[ThumbInstruction.Pc])
            {
                // An instruction is printed again if QEMU had to leave it for a timer of its own.
                last = registers[ThumbInstruction.Pc];
                yield return (registers, Flags.OfStatus(Hex("XPSR=".Length)));
            }
        }
    }
}
