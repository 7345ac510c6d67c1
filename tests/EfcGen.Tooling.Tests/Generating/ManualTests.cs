using System.Text.RegularExpressions;

namespace EfcGen.Tooling.Tests.Generating;

public class ManualTests
{
    const string Tracker = """
        [EfcGen.FixedPoint]
        public partial class Tracker
        {
            [EfcGen.Tunable(50, 500)] public double Bandwidth = 200;
            public double Step(EfcGen.Angle error) => Bandwidth * error.Radians;
        }
        """;

    [Fact]
    public void Every_link_leads_to_a_file_and_its_heading_and_the_readme_leads_to_every_page()
    {
        var (readme, pages) = (Repository.PathOf("README.md"), Directory.GetFiles(Repository.PathOf("docs"), "*.md"));
        var links = (
            from page in pages.Append(readme)
            from Match link in Regex.Matches(File.ReadAllText(page), @"\]\((?!https?:)([\w./-]*)(?:#([\w-]+))?\)")
            let file = link.Groups[1].Value
            select (Page: page, Target: file == "" ? page : Path.GetFullPath(file, Path.GetDirectoryName(page)!), Anchor: link.Groups[2].Value)).ToList();
        static IEnumerable<string> Anchors(string page) => File.ReadLines(page).Where(line => line.StartsWith('#'))
            .Select(heading => Regex.Replace(heading.ToLowerInvariant(), @"[^\w -]", "").Trim().Replace(' ', '-'));

        Assert.All(links, link =>
            Assert.True(Path.Exists(link.Target) && (link.Anchor == "" || Anchors(link.Target).Contains(link.Anchor))));
        Assert.Empty(pages.Except(links.Where(link => link.Page == readme).Select(link => link.Target)));
    }

    [SkippableFact]
    public void The_manuals_first_command_works_and_its_C_compiles_against_the_generated_headers()
    {
        Programs.Require("gcc");
        using var folder = new TempFolder();
        string[] pages = ["getting-started.md", "firmware.md", "live.md"];
        var manual = string.Concat(pages.Select(page => File.ReadAllText(Repository.PathOf("docs", page))));

        CommandLine.Succeed(["new", folder.PathOf("Fan"), .. Regex.Match(manual, "efcgen new Fan (.*)").Groups[1].Value.Split(' ')]);
        CommandLine.Succeed("generate", folder.PathOf("Fan/Fan.cs"), "-o", folder.Path, "--live");
        CommandLine.Succeed("generate", folder.Write("Tracker.cs", Tracker), "-o", folder.Path);
        var samples = Regex.Matches(manual, "```c\n(.*?)```", RegexOptions.Singleline)
            .Select((match, i) => folder.Write($"sample{i}.c", match.Groups[1].Value));

        Assert.NotEmpty(samples);
        Programs.Succeed(folder.Path, "gcc", ["-fsyntax-only", "-Wall", "-Wextra", "-Wconversion", "-Werror", .. samples]);
    }
}
