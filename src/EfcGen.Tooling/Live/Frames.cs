using System.Buffers.Binary;

namespace EfcGen.Tooling.Live;

/// <summary>Puts bytes into the frames of docs/live-protocol.md, and finds them again in a stream.</summary>
internal sealed class Frames
{
    const byte End = 0xC0, Escape = 0xDB, EscapedEnd = 0xDC, EscapedEscape = 0xDD;
    const int ChecksumBytes = 4, Longest = 256;
    const uint Polynomial = 0xEDB88320;

    readonly List<byte> frame = [];
    bool isEscaped;

    public static byte[] Wrap(ReadOnlySpan<byte> content)
    {
        var checksum = new byte[ChecksumBytes];
        BinaryPrimitives.WriteUInt32LittleEndian(checksum, Checksum(content));
        byte[] whole = [.. content, .. checksum];
        return [End, .. whole.SelectMany(Escaped), End];
    }

    /// <summary>The content of the frame that this byte ends, or null if it ends none that is whole.</summary>
    public byte[]? Take(byte next)
    {
        if (next == End)
        {
            byte[] whole = [.. frame];
            frame.Clear();
            var isWhole = whole.Length > ChecksumBytes
                && Checksum(whole.AsSpan(..^ChecksumBytes)) == BinaryPrimitives.ReadUInt32LittleEndian(whole.AsSpan(^ChecksumBytes));
            isEscaped = false;
            return isWhole ? whole[..^ChecksumBytes] : null;
        }

        if (next != Escape && frame.Count < Longest)
        {
            var unescaped = next == EscapedEnd ? End : Escape;
            frame.Add(isEscaped ? unescaped : next);
        }

        isEscaped = next == Escape;
        return null;
    }

    static byte[] Escaped(byte value) => value switch
    {
        End => [Escape, EscapedEnd],
        Escape => [Escape, EscapedEscape],
        _ => [value],
    };

    static uint Checksum(ReadOnlySpan<byte> bytes)
    {
        var crc = uint.MaxValue;
        foreach (var each in bytes)
        {
            crc ^= each;
            for (var bit = 0; bit < 8; bit++)
            {
                crc = (crc >> 1) ^ ((crc & 1) * Polynomial);
            }
        }

        return ~crc;
    }
}
