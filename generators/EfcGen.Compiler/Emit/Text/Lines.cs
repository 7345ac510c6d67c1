namespace EfcGen.Compiler.Emit.Text;

internal static class Lines
{
    const int Width = 110;

    /// <summary>The items in order, with spaces between them, in lines of a width that a reviewer can read.</summary>
    public static IReadOnlyList<string> Fill(IEnumerable<string> items)
    {
        var lines = new List<string>();
        foreach (var item in items)
        {
            if (lines.Count > 0 && lines[lines.Count - 1].Length + item.Length < Width)
            {
                lines[lines.Count - 1] += " " + item;
            }
            else
            {
                lines.Add(item);
            }
        }

        return lines;
    }

    /// <summary>Any text as the lines of a comment, without its delimiters.</summary>
    public static IReadOnlyList<string> OfComment(string text) => Fill(Ascii.Comment(text).Split(' '));
}
