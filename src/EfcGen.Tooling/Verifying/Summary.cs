using EfcGen.Tooling.Shell;

namespace EfcGen.Tooling.Verifying;

/// <summary>The findings on a terminal.</summary>
internal static class Summary
{
    const int SourcesShown = 3;
    const int ExpressionWidth = 72;
    const int TextWidth = 100;

    public static void Write(Findings findings, Terminal terminal)
    {
        var (wording, output) = (new Wording(findings), terminal.Out);
        void Section(string title, TextTable table)
        {
            if (table.Rows.Count > 0)
            {
                output.WriteLine();
                output.WriteLine(title);
                terminal.WriteTable(table.Header, table.Rows, table.Labels);
            }
        }

        Paragraph(output, "Design    ", findings.Design);
        Paragraph(output, "Stimulus  ", findings.Stimulus);
        for (var i = 0; i < findings.Conversions.Count; i++)
        {
            output.WriteLine((i == 0 ? "Columns   " : "          ") + findings.Conversions[i]);
        }

        Paragraph(output, "Samples   ", wording.Length);
        Section("Quantization error", wording.Errors);
        output.WriteLine();
        Paragraph(output, "", wording.Method);
        Section(
            $"Where it comes from: each equation's rounding alone, over {wording.SourceSamples} samples",
            wording.Sources(SourcesShown, ExpressionWidth));
        Section("Ranges used", wording.Ranges);
        output.WriteLine();
        var verdict = new Verdict(findings);
        output.WriteLine(verdict.Sentence);
        verdict.Misses.ToList().ForEach(miss => output.WriteLine("  " + miss));
    }

    static void Paragraph(TextWriter output, string label, string text)
    {
        var line = label;
        foreach (var word in text.Split(' '))
        {
            if (line.Length > label.Length && line.Length + word.Length > TextWidth)
            {
                output.WriteLine(line.TrimEnd());
                line = new(' ', label.Length);
            }

            line += word + " ";
        }

        output.WriteLine(line.TrimEnd());
    }
}
