using System.Globalization;

namespace EfcGen.Tooling.Emulation;

/// <summary>
/// Counts instructions from QEMU's <c>-d in_asm,exec,nochain</c>, which lists a block of straight code once, when it is
/// translated, and then prints a line each time that it runs.
/// </summary>
internal static class QemuTrace
{
    /// <summary>For each call that <c>board_measure</c> made, the instructions run until it had control again.</summary>
    public static List<int> Calls(IEnumerable<string> lines)
    {
        var lengths = new Dictionary<ulong, int>();
        var calls = new List<int>();
        int? running = null;
        var listed = 0;
        foreach (var line in lines)
        {
            if (line.StartsWith("0x", StringComparison.Ordinal))
            {
                listed++;
            }
            else if (line.StartsWith("Trace", StringComparison.Ordinal))
            {
                // Trace 0: 0x7f2c54000100 [00000000/000100b0/00107600/00000200] pump_q15_step
                var rest = line.AsSpan(line.IndexOf('/', StringComparison.Ordinal) + 1);
                var address = ulong.Parse(rest[..rest.IndexOf('/')], NumberStyles.HexNumber, CultureInfo.InvariantCulture);
                if (listed > 0)
                {
                    (lengths[address], listed) = (listed, 0);
                }

                if (!line.EndsWith(" board_measure", StringComparison.Ordinal))
                {
                    running += lengths.GetValueOrDefault(address);
                }
                else if (running is { } count)
                {
                    calls.Add(count);
                    running = null;
                }
                else
                {
                    running = 0;
                }
            }
        }

        return calls;
    }
}
