using System.Buffers;
using System.Text;
using System.Text.RegularExpressions;
using System.Text.Unicode;

namespace EfcGen.Verification.Logs;

/// <param name="Number">Where it starts in the file, from 1.</param>
/// <param name="Text">Without its ending.</param>
/// <param name="IsEnded">Whether it has an ending, which only the last may lack.</param>
/// <param name="Stamp">The time in seconds that a terminal wrote before it.</param>
internal readonly record struct Line(long Number, string Text, bool IsEnded = true, double? Stamp = null);

/// <summary>The lines of a file, in whatever encoding and with whatever endings. It reads forwards only, so a pipe will do.</summary>
internal sealed partial class LogText
{
    public const int MaxLineLength = 65_536;
    const int MaxLinesInCell = 20;

    readonly Stream stream;
    readonly Decoder decoder;
    readonly byte[] bytes = new byte[65_536];
    readonly char[] chars = new char[MaxLineLength + 2 * 65_536];
    readonly List<Line> ahead = [];
    int start, end;
    long number;
    bool afterReturn;

    public LogText(Stream stream)
    {
        this.stream = stream;
        var first = bytes.AsSpan(0, stream.ReadAtLeast(bytes, bytes.Length, throwOnEndOfStream: false));
        decoder = Detect(first).GetDecoder();
        end = decoder.GetChars(first, chars, flush: false);

        // A tenth of all bytes are control characters that no text has. A terminal's capture may hold a few.
        var text = new string(chars, 0, end).Replace("\0", "");
        if (text.Count(c => c < ' ' && c is not ('\t' or '\r' or '\n' or '\u001A' or '\u001B')) * 20 > text.Length)
        {
            throw new LogFault("this is not a text file. Export the recording as CSV.");
        }
    }

    public IEnumerable<Line> Lines()
    {
        while (Read() is { } line)
        {
            yield return line;
        }
    }

    /// <summary>The next line, joined to those after it where a quoted cell holds a line break.</summary>
    Line? Read()
    {
        if (Take() is not { } line)
        {
            return null;
        }

        if (line.Text.AsSpan().Count('"') % 2 == 0 || !OpenCell().IsMatch(line.Text))
        {
            return line;
        }

        List<Line> following = [];
        while (following.Count < MaxLinesInCell && Take() is { } next)
        {
            following.Add(next);
            if (ClosesCell().IsMatch(next.Text))
            {
                return line with { Text = string.Join(' ', following.Select(part => part.Text).Prepend(line.Text)) };
            }

            if (next.Text.Contains('"'))
            {
                break;
            }
        }

        ahead.InsertRange(0, following);
        return line;
    }

    static Encoding Detect(ReadOnlySpan<byte> first) => first switch
    {
        [0xEF, 0xBB, 0xBF, ..] => Encoding.UTF8,
        [0xFF, 0xFE, 0, 0, ..] => Encoding.UTF32,
        [0, 0, 0xFE, 0xFF, ..] => new UTF32Encoding(bigEndian: true, byteOrderMark: false),
        [0xFF, 0xFE, ..] => Encoding.Unicode,
        [0xFE, 0xFF, ..] => Encoding.BigEndianUnicode,
        [0x50, 0x4B, 3, 4, ..] or [0xD0, 0xCF, 0x11, 0xE0, ..] =>
            throw new LogFault("this is a workbook or an archive, not text. Save the table as CSV."),
        [0x1F, 0x8B, ..] => throw new LogFault("this file is compressed. Unpack it first."),
        _ when MostlyZero(first, 1) && !MostlyZero(first, 0) => Encoding.Unicode,
        _ when MostlyZero(first, 0) && !MostlyZero(first, 1) => Encoding.BigEndianUnicode,
        _ when Utf8.ToUtf16(first, new char[first.Length], out _, out _, replaceInvalidSequences: false, isFinalBlock: false)
            != OperationStatus.InvalidData => Encoding.UTF8,
        _ => CodePagesEncodingProvider.Instance.GetEncoding(1252)!,
    };

    // Digits and separators in UTF-16 have a zero in every other byte.
    static bool MostlyZero(ReadOnlySpan<byte> first, int parity)
    {
        var zeros = 0;
        for (var i = parity; i < first.Length; i += 2)
        {
            zeros += first[i] == 0 ? 1 : 0;
        }

        return zeros > first.Length / 4;
    }

    Line? Take()
    {
        if (ahead.Count == 0)
        {
            return Scan();
        }

        var line = ahead[0];
        ahead.RemoveAt(0);
        return line;
    }

    Line? Scan()
    {
        while (true)
        {
            if (afterReturn && start < end)
            {
                start += chars[start] == '\n' ? 1 : 0;
                afterReturn = false;
            }

            var length = chars.AsSpan(start, end - start).IndexOfAny('\r', '\n');
            if ((length < 0 ? end - start : length) > MaxLineLength)
            {
                throw new LogFault($"the line is longer than the limit of {MaxLineLength} characters.", number + 1);
            }

            if (length >= 0)
            {
                afterReturn = chars[start + length] == '\r';
                return Cut(length, length + 1);
            }

            if (!Fill())
            {
                return start == end ? null : Cut(end - start, end - start);
            }
        }
    }

    Line Cut(int length, int consumed)
    {
        // A byte-order mark, DOS's end-of-file mark and the padding of a preallocated file are not part of any cell.
        var text = chars.AsSpan(start, length).TrimStart('\uFEFF').TrimEnd("\0\u001A").ToString();
        start += consumed;
        return new(++number, text, IsEnded: consumed > length);
    }

    bool Fill()
    {
        Array.Copy(chars, start, chars, 0, end - start);
        (start, end) = (0, end - start);
        var count = stream.Read(bytes);
        end += decoder.GetChars(bytes.AsSpan(0, count), chars.AsSpan(end), flush: count == 0);
        return count > 0;
    }

    [GeneratedRegex("""(^|[,;\t|]) *"([^"]|"")*$""", RegexOptions.NonBacktracking)]
    private static partial Regex OpenCell();

    [GeneratedRegex("""^([^"]|"")*" *($|[,;\t|])""", RegexOptions.NonBacktracking)]
    private static partial Regex ClosesCell();
}
