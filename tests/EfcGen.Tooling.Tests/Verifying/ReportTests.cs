using System.Net;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;

namespace EfcGen.Tooling.Tests.Verifying;

public sealed partial class ReportTests : IDisposable
{
    const string Unit = "<script>V&</script>";

    // Added to a copy of the page, to ask the browser what it made of it.
    const string Probe = """
        <script>
        const all = selector => [...document.querySelectorAll(selector)];
        const inked = canvas => canvas.getContext('2d').getImageData(0, 0, canvas.width, canvas.height).data
            .filter((byte, k, all) => k % 4 == 2 && byte > all[k - 2] + 100).length;
        setTimeout(() => document.title = JSON.stringify({
            verdict: all('#verdict.fail')[0].innerText,
            firstOutput: all('#errors td')[0].innerText,
            scripts: all('script').length - 1,
            fetched: performance.getEntriesByType('resource').length,
            overflows: document.documentElement.scrollWidth > innerWidth,
            sharedIds: all('[id]').length - new Set(all('[id]').map(each => each.id)).size,
            errorPlots: all('.error canvas').filter(canvas => inked(canvas) > 500).length,
            histograms: all('.histogram svg').filter(plot => plot.querySelectorAll('rect, polygon').length > 3).length,
            formats: all('#formats tbody tr').length,
        }));
        </script>
        """;

    readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [SkippableFact]
    public void A_browser_shows_the_verdict_the_plots_and_the_user_s_text_as_text()
    {
        Programs.Require("chromium");
        var report = folder.PathOf("new/report.html");
        Assert.Equal(1, CommandLine.Run("verify", folder.Write("Lag.cs", Designs.Lag("1e-5", Unit)), "--report", report).ExitCode);
        var page = folder.Write("probed.html", File.ReadAllText(report).Replace("</body>", Probe + "</body>"));
        var dom = Programs.Succeed(
            folder.Path, "chromium", "--headless", "--no-sandbox", "--disable-gpu", "--disable-background-networking",
            $"--user-data-dir={folder.PathOf("profile")}", "--virtual-time-budget=2000", "--dump-dom", new Uri(page).AbsoluteUri);

        var seen = JsonNode.Parse(WebUtility.HtmlDecode(Title().Match(dom).Groups[1].Value))!;
        Assert.StartsWith("FAIL: Lag misses its budget.", (string)seen["verdict"]!);
        Assert.Equal($"level ({Unit})", (string)seen["firstOutput"]!);
        Assert.Equal(
            (1, 0, 0, false), (seen.Number("scripts"), seen.Number("fetched"), seen.Number("sharedIds"), (bool)seen["overflows"]!));
        Assert.Equal((4, 4, 6), (seen.Number("errorPlots"), seen.Number("histograms"), seen.Number("formats")));
    }

    [Fact]
    public void A_long_run_makes_a_small_page_and_an_unreadable_log_leaves_the_last_one()
    {
        var (design, report) = (folder.Write("Lag.cs", Designs.Lag()), folder.PathOf("report.html"));
        CommandLine.Succeed("verify", design, "--samples", "200000", "--report", report);
        var page = File.ReadAllText(report);
        Assert.InRange(page.Length, 50_000, 1_500_000);

        var log = folder.Write("bad.csv", "x,enable\n1,1\n?,1\n");
        Assert.Equal(2, CommandLine.Run("verify", design, "--trace", log, "--report", report).ExitCode);
        Assert.Equal(page, File.ReadAllText(report));
    }

    [GeneratedRegex("<title>(.*?)</title>")]
    private static partial Regex Title();
}
