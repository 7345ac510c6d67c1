using System.Text.RegularExpressions;
using EfcGen.Twins;

namespace EfcGen.Tooling.Emulation;

/// <summary>What targets/harness/harness.c printed for one script.</summary>
/// <param name="Ticks">Of an empty call, then of each step.</param>
/// <param name="Outputs">Of each step.</param>
/// <param name="Stack">The deepest that a step wrote, in bytes.</param>
/// <param name="Instance">The instance's bytes at the end.</param>
/// <param name="Snapshots">Its bytes before each step that asked for them.</param>
internal sealed partial record Reply(List<uint> Ticks, List<int[]> Outputs, uint Stack, byte[] Instance, List<byte[]> Snapshots)
{
    /// <summary>In place of ticks or of a depth: the timer or the stack ran out.</summary>
    public const uint RanOut = uint.MaxValue;

    /// <summary>Null where the text ends early, because the program or the emulator failed.</summary>
    public static Reply? Read(string text, Manifest manifest, IEnumerable<Sample> samples)
    {
        var bytes = Convert.FromHexString(string.Concat(Line().Matches(text).Select(match => match.Groups[1].Value)));
        using var reader = new BinaryReader(new MemoryStream(bytes));
        try
        {
            List<uint> ticks = [reader.ReadUInt32()];
            List<int[]> outputs = [];
            List<byte[]> snapshots = [];
            foreach (var sample in samples)
            {
                if (sample.Snapshot)
                {
                    snapshots.Add(reader.ReadBytes((int)Math.Min(reader.ReadUInt32(), bytes.Length)));
                }

                ticks.Add(reader.ReadUInt32());
                outputs.Add([.. manifest.Outputs.Select(port => port.Cast(port.Bits() == 16 ? reader.ReadInt16() : reader.ReadInt32()))]);
            }

            var (stack, size) = (reader.ReadUInt32(), reader.ReadInt32());
            var left = bytes.Length - reader.BaseStream.Position;
            return size == left ? new(ticks, outputs, stack, reader.ReadBytes(size), snapshots) : null;
        }
        catch (EndOfStreamException)
        {
            return null;
        }
    }

    /// <summary>The emulator's own words among the harness's.</summary>
    public static string Remarks(string text) =>
        string.Join(' ', text.Split('\n').Where(line => !Line().IsMatch(line)).Select(line => line.Trim()).Take(5)).Trim();

    // Not anchored, since simavr puts colour codes around a line.
    [GeneratedRegex("@((?:[0-9a-f]{2})*)")]
    private static partial Regex Line();
}
