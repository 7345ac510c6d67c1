namespace EfcGen.Tooling.Verifying;

/// <summary>The findings in a sentence, with a line for each budget that was missed.</summary>
internal sealed class Verdict(Findings findings)
{
    readonly List<(string Format, OutputFindings Output)> outputs = [.. findings.ByOutput()];

    /// <summary><c>pass</c>, <c>warning</c> or <c>fail</c>.</summary>
    public string Outcome => !findings.Passed ? "fail" : outputs.Exists(each => each.Output.IsOff) ? "warning" : "pass";

    public string Sentence
    {
        get
        {
            if (Misses.Any())
            {
                return $"FAIL: {findings.Design} misses its budget.";
            }

            if (outputs.Exists(each => each.Output.IsOff))
            {
                var (format, worst) = outputs.Where(each => each.Output.IsOff).MaxBy(each => each.Output.ShareOfSpan);
                return $"{Outcome.ToUpperInvariant()}: {findings.Design} does not follow its C#. "
                    + $"In {format}, {worst.Name} is off by {Wording.Share(worst.ShareOfSpan)} of its span.";
            }

            if (!findings.Passed)
            {
                return $"FAIL: {findings.Design} draws a warning, which --strict does not allow.";
            }

            if (outputs.Exists(each => each.Output.Tolerance is not null))
            {
                return $"PASS: {findings.Design} stays within its budget in {Joined(findings.Formats.Select(each => each.Format))}.";
            }

            var shares =
                findings.Formats.Select(each => $"{Wording.Share(each.Outputs.Max(output => output.ShareOfSpan))} in {each.Format}");
            return $"PASS: {findings.Design} follows its C#. The largest error, as a share of an output's span, is {Joined(shares)}.";
        }
    }

    public IEnumerable<string> Misses => outputs.Where(each => !each.Output.Passed).Select(each =>
        $"{each.Format} {each.Output.Name}: the error reaches {Wording.Figure(each.Output.Max, each.Output.Unit)} "
        + $"{When(each.Output.MaxAtSample)}, over its tolerance of {Wording.Figure(each.Output.Tolerance, each.Output.Unit)}.");

    static string Joined(IEnumerable<string> parts) =>
        parts.ToArray() is [_, .., var last] all ? $"{string.Join(", ", all[..^1])} and {last}" : parts.First();

    string When(long sample) => $"at sample {sample}" + (findings.SampleRate is { } rate ? $" ({sample / rate:G5} s in)" : "");
}
