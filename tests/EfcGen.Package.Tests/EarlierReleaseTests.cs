using System.Text.Json.Nodes;
using System.Text.RegularExpressions;

namespace EfcGen.Package.Tests;

/// <summary>What release 0.1.0 made goes on working, once its project names the present version.</summary>
[Collection(nameof(Feed))]
public class EarlierReleaseTests(Feed feed)
{
    static readonly string Stored = Repository.PathOf("tests", "EfcGen.Package.Tests", "Release0.1");

    [SkippableFact]
    public void Its_project_programs_manifests_and_traces_work_unchanged()
    {
        foreach (var path in Directory.GetFiles(Stored, "*", SearchOption.AllDirectories))
        {
            var text = File.ReadAllText(path).Replace("Version=\"0.1.0\"", $"Version=\"{Feed.Version}\"", StringComparison.Ordinal);
            feed.Folder.Write(Path.Combine("earlier", Path.GetRelativePath(Stored, path)), text);
        }

        var home = feed.Folder.PathOf("earlier");
        string Run(string program, params string[] arguments) => Programs.Succeed(home, program, arguments);
        Run("dotnet", "build", "Fan", "-warnaserror", "-nodeReuse:false", "-o", "bin",
            "-p:EfcGenOutputPath=c;OutputType=Exe;UseAppHost=false;RestorePackagesPath=../../packages");

        foreach (var path in Directory.GetFiles(Path.Combine(Stored, "Fan", "c")))
        {
            Func<string, HashSet<string>> promised = Path.GetExtension(path) == ".h" ? NamesAndScales : Ports;
            var now = File.ReadAllText(Path.Combine(home, "Fan", "c", Path.GetFileName(path)));
            Assert.Superset(promised(File.ReadAllText(path)), promised(now));
        }

        Assert.Equal("4.00 6.00 4.00 True", Run("dotnet", "bin/Fan.dll", Path.Combine(Stored, "Fan", "c", "gauge_q15.json")));
        Assert.Contains("duty_a", Run(feed.Tool, "verify", "Fan/Fan.cs", "--trace", "trace.csv", "--format", "q15"));

        Programs.Require("gcc");
        Run("gcc", "-Wall", "-Werror", "-IFan/c", "firmware.c", "Fan/c/fan_q15.c", "Fan/c/gauge_q15.c", "-o", "firmware");
        Assert.Equal("4.00 1.00 1 0", Run(Path.Combine(home, "firmware")));
    }

    [Fact]
    public void Its_commands_still_take_every_option_and_choice_and_need_no_other()
    {
        var options = File.ReadLines(Path.Combine(Stored, "options.txt")).Select(line => line.Split(' ', 2));
        foreach (var command in options.GroupBy(line => line[0]))
        {
            var help = Programs.Succeed(Stored, feed.Tool, command.Key, "--help");
            var before = command.Select(line => Words(line[1])).ToList();
            var now = Regex.Matches(help, @"^  (-.*?)  ", RegexOptions.Multiline).Select(option => Words(option.Groups[1].Value)).ToList();

            Assert.All(before, option => Assert.Contains(now, option.Except(["required"]).ToHashSet().IsSubsetOf));
            Assert.All(now.Where(option => option.Contains("required")), option => Assert.Contains(before, option.SetEquals));
        }

        // The names and choices, without a placeholder such as DIR.
        static HashSet<string> Words(string option) =>
            [.. Regex.Matches(option.Replace("(REQUIRED)", "required"), @"(?<![\w-])[a-z-][a-z0-9-]*").Select(word => word.Value)];
    }

    // Each command's own tests hold its snapshot to what it prints today.
    [Fact]
    public void Each_commands_json_still_has_every_key_with_the_same_kind_of_value()
    {
        var now = Directory.GetFiles(Repository.PathOf("tests", "EfcGen.Tooling.Tests"), "*.verified.txt", SearchOption.AllDirectories)
            .Select(Keys).ToList();

        Assert.All(Directory.GetFiles(Path.Combine(Stored, "json")), path => Assert.Contains(now, Keys(path).IsSubsetOf));

        static HashSet<string> Keys(string shape) =>
        [
            .. from line in File.ReadLines(shape)
               let parts = line.TrimStart('$').Split(": ")
               from kind in parts[^1].Split(" or ")
               select $"{parts[0]} {kind}",
        ];
    }

    // The build's analyzers hold the packages to these lists, unless a line takes a member back. .ci/upgrade compares the binaries.
    [Theory]
    [InlineData("EfcGen", 404)]
    [InlineData("EfcGen.Verification", 110)]
    public void No_public_member_has_been_withdrawn(string package, int released)
    {
        Assert.InRange(File.ReadAllLines(Repository.PathOf("src", package, "PublicAPI.Shipped.txt")).Length, released, int.MaxValue);
        Assert.DoesNotContain("*REMOVED*", File.ReadAllText(Repository.PathOf("src", package, "PublicAPI.Unshipped.txt")));
    }

    // Every macro, type and function of a header, and the value of each port's scale.
    static HashSet<string> NamesAndScales(string header) =>
    [
        .. Regex.Matches(header, @"(?<=#define )\w+_LSB_\w+ \S+|(?<=#define )\w+|\w+(?=_t;)|^void .*;", RegexOptions.Multiline)
            .Select(match => match.Value),
    ];

    static HashSet<string> Ports(string manifest) =>
    [
        .. from kind in (string[])["inputs", "outputs", "tunables"]
           from port in JsonNode.Parse(manifest)![kind]!.AsArray()
           select $"{kind} {port.GetElementIndex()} {port["name"]} {port["type"]} {port["lsb"]} {port["wraps"]}",
    ];
}
